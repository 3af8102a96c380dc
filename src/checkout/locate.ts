import { resolve } from 'node:path'
import type { Clue, Finding, Findings, FoundProblem } from '../model/findings.js'
import { remembered } from '../model/once.js'
import { projectOf, suiteIn } from '../model/projects.js'
import { groupBy } from '../model/results.js'
import type { Diff, Place } from '../model/types.js'
import { stripAnsi } from '../text/ansi.js'
import { languageOf } from '../text/languages.js'
import { bareCode, type Definition, definitionsIn } from '../text/outline.js'
import { CheckoutFiles, type FileIndex, fileIndex } from './files.js'
import { framesIn, innermostFirst } from './frames.js'
import { statOf, textIn } from './paths.js'

const MAX_SOURCE_BYTES = 8 * 1024 * 1024

/** Places the findings of any number of files, and lists the checkout at most once. */
export class Locators {
  private readonly byFolder = new Map<string | undefined, Locator>()
  private readonly index: FileIndex

  constructor(
    readonly root: string,
    readonly base: string,
  ) {
    this.index = fileIndex(root)
  }

  /** Relative paths start at `near` or a folder above it, or else at the base. */
  locate(findings: Findings, near?: string): Findings {
    const locator =
      this.byFolder.get(near) ?? new Locator(this.root, new CheckoutFiles(this.root, this.base, this.index, near))
    this.byFolder.set(near, locator)
    return locateWith(findings, locator)
  }
}

/** Gives each result a place in the checkout, or none: afterwards every `file` exists. Relative paths start at `base`. */
export function locate(findings: Findings, root: string, base: string): Findings {
  return new Locators(root, base).locate(findings)
}

const hasFailed = ({ status, flaky }: Finding): boolean => status === 'failed' || status === 'todo' || flaky === true

function locateWith(findings: Findings, locator: Locator): Findings {
  // Tests come file by file, so one that is named as the checkout names it is looked up once.
  let settledFile: string | undefined
  const locateTest = (test: Finding): Finding => {
    const failed = hasFailed(test)
    const mayStay = !failed && test.line === lineOf(test)
    if (mayStay && test.file === settledFile) return test
    const place = failed ? locator.ofFailure(test) : locator.known(test)
    if (mayStay && place?.file === test.file) {
      settledFile = test.file
      return test
    }
    const moved = movedTo(test, place)
    // Some tools name a suite by its absolute path, which differs between machines.
    const project = projectOf(test)
    if (test.file && moved.file && (test.suite === test.file || project)) moved.suite = suiteIn(moved.file, project)
    if (test.status === 'failed' && !test.diffs && test.output) {
      const origin = locator.first(innermostFirst(stripAnsi(test.output)))
      if (origin && origin.file !== moved.file) moved.origin = { file: origin.file, line: lineOf(origin) }
    }
    if (test.diffs)
      moved.diffs = test.diffs.map((diff) => (diff.line ? { ...diff, ...locator.ofSnapshot(diff) } : diff))
    return moved
  }
  const tests = findings.tests.slice()
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as Finding
    if (test.file !== undefined || hasFailed(test)) tests[index] = locateTest(test)
  }
  return {
    ...findings,
    tests,
    problems: findings.problems.map((problem) =>
      movedTo(problem, locator.known(problem) ?? locator.first(problem.clue?.places ?? [])),
    ),
  }
}

/** Finds the innermost frame in the repository of what a command printed, having run in `folder`. */
export function originFinder(root: string): (output: string, folder: string) => Place | undefined {
  const locators = new Map<string, Locator>()
  const index = fileIndex(root)
  return (output, folder) => {
    const locator = locators.get(folder) ?? new Locator(root, new CheckoutFiles(root, folder, index))
    locators.set(folder, locator)
    const origin = locator.first(innermostFirst(stripAnsi(output)))
    return origin && { file: origin.file, line: lineOf(origin) }
  }
}

function lineOf(place: Partial<Place> | undefined): number | undefined {
  return place?.line && Number.isSafeInteger(place.line) && place.line > 0 ? place.line : undefined
}

function movedTo<Item extends FoundProblem | Finding>(item: Item, place: Place | undefined): Item {
  const moved = { ...item, file: place?.file, line: lineOf(place) }
  return item.clue ? { ...moved, clue: undefined } : moved
}

class Locator {
  constructor(
    private readonly root: string,
    private readonly files: CheckoutFiles,
  ) {}

  known({ file, line }: Partial<Place>): Place | undefined {
    const found = file ? this.files.find(file) : undefined
    return found ? { file: found, line } : undefined
  }

  first(places: Iterable<Place>, within?: string): Place | undefined {
    for (const candidate of places) {
      const place = this.known(candidate)
      if (place && (!within || place.file === within)) return place
    }
    return undefined
  }

  /** A diff's header may name a temporary file, or the program's output rather than a golden file. */
  ofSnapshot({ path, line }: Diff): Pick<Diff, 'path' | 'line'> {
    const file = path && (this.files.find(path) ?? (path.startsWith('a/') ? this.files.find(path.slice(2)) : undefined))
    return { path: file, line: file ? line : undefined }
  }

  ofFailure(test: Finding): Place | undefined {
    const declared = this.known(test)
    if (declared?.line) return declared
    const frames = test.clue?.places ?? framesIn(stripAnsi(`${test.message ?? ''}\n${test.output ?? ''}`))
    return this.first(frames, declared?.file) ?? this.declaration(test.clue?.guess?.() ?? test.clue ?? {}, declared)
  }

  private declaration({ sources = [], symbols = [] }: Clue, declared: Place | undefined): Place | undefined {
    const files = declared ? [declared.file] : sources.flatMap((source) => this.files.find(source) ?? [])
    for (const file of files) {
      const linesOf = (symbol = ''): number[] =>
        this.definitionsOf(file)
          .get(symbol)
          ?.map(({ line }) => line) ?? []
      let line = 0
      // The outer symbols only narrow the search: a module that is a file of its own is not declared in it.
      for (const symbol of symbols.slice(0, -1)) line = linesOf(symbol).find((other) => other > line) ?? line
      const found = linesOf(symbols.at(-1))
      if (found.length > 0) return { file, line: found.find((other) => other >= line) ?? found[0] }
    }
    return files[0] ? { file: files[0] } : undefined
  }

  /** Where each function, class and module is defined, by its name. */
  private readonly definitionsOf = remembered((file: string): Map<string, Definition[]> => {
    const path = resolve(this.root, file)
    const source = (statOf(path)?.size ?? 0) > MAX_SOURCE_BYTES ? '' : textIn(path)
    return groupBy(definitionsIn(bareCode(source, languageOf(file))), ({ name }) => name)
  })
}
