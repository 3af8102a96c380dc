import { posix } from 'node:path'
import { groupBy, onlyOne } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { definitionsIn } from '../../text/outline.js'
import { prefixesOf } from '../../tools/entries.js'

const FUNCTIONS = ['fn', 'def', 'func']
// test.only('adds tax'
const CALL = /\b(?:test|it)(?:\.\w+)*\s*\(\s*(['"`])(.*?)\1/
// test.each(cases)(title
const UNNAMED_CALL = /^\s*(?:test|it)(?:\.\w+)*\s*[(`]/
// Snapshot `cart > adds tax 1` mismatched
const QUOTED_KEY = /`(.{1,2000} \d+)`/g
// test_nav[nested/a.yml] and TestFormat/compact/a.graphql
const FILE_IN_NAME = /(?<=[[/])[^[/]+\.\w+(?=\]?$)/
/** What a tool adds to a test's name in a file's name: `shop__total-2` and `total@euros` are of `total`. */
const AFFIXES = /^.*__|-\d+$|@.*$/g

const squeezed = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '')
const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []
const leafOf = ({ name }: TestResult): string => (name.split(/ > |::/).at(-1) as string).replace(/\[.*\]$/, '')
const stemOf = (path: string): string => posix.basename(path).replace(/(?<=.)\..*$/, '')
/** `Till.prints.approved`, `Till.prints` and `Till`, for Till.prints.approved.txt. */
const dottedStemsOf = (path: string): string[] =>
  prefixesOf(posix.basename(path).replace(/(?<=.)\.\w+$/, ''), /(?<=.)(?=\.)/)

/** A snapshot is in or below its test's folder, or at the test's path in a folder for all snapshots. */
const isNearOrMirrored = (path: string, file: string): boolean =>
  path.startsWith(posix.dirname(file).replace(/^\.$/, '')) || path.includes(`/${file}`)

/** As `__snapshots__/cart.test.js.snap` and `cart/total.json` are after cart.test.js. */
const isNamedAfter = (path: string, file: string): boolean => stemsIn(path).includes(stemOf(file))
const stemsIn = (path: string): string[] => [stemOf(path), stemOf(posix.dirname(path))]

export const isNamedAfterTest = (path: string, test: TestResult): boolean =>
  squeezed(posix.basename(path)).includes(squeezed(leafOf(test)).replace(/^test/, ''))

/** The tests around a line of source. */
export interface LineOwners {
  owners: TestResult[]
  /** The line is in their own declaration, which no test that passes shares. */
  isOwn?: boolean
}

/** Works out which test a snapshot belongs to. No answer is better than a wrong one. */
export class Owners {
  private readonly byName: Map<string, TestResult[]>
  private readonly byLeaf: Map<string, TestResult[]>
  private readonly byMention = new Map<string, TestResult[]>()
  private readonly byStem: Map<string, TestResult[]>
  private readonly byFileInName: Map<string, TestResult[]>
  private readonly failed: TestResult[]
  private readonly failedByName: Map<string, TestResult[]>
  private readonly subtestsByStem: Map<string, TestResult[]>

  constructor(private readonly tests: readonly TestResult[]) {
    this.byStem = groupBy(tests, ({ file }) => stemOf(file ?? ''))
    this.byFileInName = groupBy(tests, ({ name }) => FILE_IN_NAME.exec(name)?.[0] ?? '')
    this.failed = tests.filter(({ status }) => status === 'failed')
    this.failedByName = groupBy(this.failed, ({ name, file }) => `${file}\0${name}`)
    this.subtestsByStem = groupBy(
      this.failed.filter(({ name }) => name.includes('/')),
      ({ name }) => squeezed(stemOf(name)),
    )
    const spellings = tests.flatMap((test) => {
      // Some tools put a test's groups, or its class, in the suite.
      const names = [test.name, `${test.suite} ${test.name}`, `${test.suite?.split('.').at(-1)} ${test.name}`]
      return [...new Set(names.map(squeezed))].map((key) => ({ key, test }))
    })
    this.byName = new Map(
      Array.from(
        groupBy(spellings, ({ key }) => key),
        ([key, own]) => [key, own.map(({ test }) => test)],
      ),
    )
    this.byLeaf = groupBy(tests, (test) =>
      squeezed(/\.\w{1,8}(?: \S+)?$/.test(test.name) ? stemOf(test.name) : leafOf(test)),
    )
    for (const test of this.failed) {
      const text = [test.name, test.message, test.output, ...(test.diffs ?? []).map(({ path }) => path)].join('\n')
      const keys = Array.from(text.matchAll(QUOTED_KEY), ([, key]) => key as string)
      for (const name of new Set([...(text.match(/[^\s/\\'"`:,()<>]+\.\w+/g) ?? []), ...keys]))
        if (!this.byMention.get(name)?.push(test)) this.byMention.set(name, [test])
    }
  }

  /** Of an entry in a file of many. `names` are those that its key suggests, the likeliest first. */
  ofEntry(path: string, key: string, names: string[]): TestResult[] {
    const candidates = names.map((name) => this.byName.get(squeezed(name)) ?? [])
    const isHere = ({ file }: TestResult): boolean =>
      !file || (stemOf(file) === stemOf(path) && isNearOrMirrored(path, file))
    // The key of a test that runs beside others may have one of their names, but its failure quotes it.
    const quoting = this.byMention.get(key) ?? []
    const quoter =
      onlyOne(quoting.filter(isHere)) ?? onlyOne(quoting.filter(({ file = '' }) => isNamedAfter(path, file)))
    if (quoter && (isHere(quoter) || !candidates.flat().some(isHere))) return this.inEverySuite(quoter)
    // Names that differ only in punctuation are told apart by the key as it is.
    const [own = []] = candidates.map((some) => some.filter(isHere)).filter(({ length }) => length > 0)
    const exact = own.filter((test) => key.includes(test.name.split(' > ').at(-1) as string))
    const likely = exact.length > 0 ? exact : own
    return this.inEverySuite(likely.find(({ status }) => status === 'failed') ?? likely[0])
  }

  /** Of each line of a source file. */
  ofLines(path: string, lines: readonly string[]): LineOwners[] {
    const failedHere = this.failed.filter(({ file, origin }) => file === path || origin?.file === path)
    const failedAt = groupBy(failedHere, ({ line }) => line)
    let namesakes: TestResult[] = []
    let failedAbove: TestResult[] = []
    let current: LineOwners = { owners: [] }
    return lines.map((text, index) => {
      const name = this.nameDeclaredOn(text)
      const startsTest = name !== undefined || UNNAMED_CALL.test(text)
      if (startsTest) namesakes = this.byLeaf.get(squeezed(name ?? '')) ?? []
      if (startsTest || index === 0) failedAbove = [...(failedAt.get(index + 1) ?? [])]
      // A failure may be placed on the line below, where its call ends.
      const arriving = failedAt.get(index + 2) ?? []
      failedAbove.push(...arriving)
      if (startsTest || index === 0 || arriving.length > 0) current = this.among(namesakes, failedAbove, path)
      return current
    })
  }

  private nameDeclaredOn(text: string): string | undefined {
    // A compiler's snapshot has functions of its own, which no test is named after.
    const defined = definitionsIn(text).find(
      ({ keyword, name }) => FUNCTIONS.includes(keyword) && this.byLeaf.has(squeezed(name)),
    )
    return CALL.exec(text)?.[2] ?? defined?.name
  }

  /** `namesakes` have the name of the declaration above a line, and `failedAbove` have failed since that. */
  private among(namesakes: TestResult[], failedAbove: TestResult[], path: string): LineOwners {
    const failed = namesakes.filter(({ status }) => status === 'failed')
    const unfailed = namesakes.find(({ status, file }) => status !== 'failed' && file === path)
    const placed = failed.find((test) => failedAbove.includes(test))
    // Of two tests of one name, a failed one that is known to be elsewhere is not this one.
    const isElsewhere = (test: TestResult): boolean => unfailed !== undefined && test.line !== undefined
    const declared = placed ?? onlyOne(failed.filter((test) => !isElsewhere(test)))
    return { owners: this.inEverySuite(declared ?? failedAbove.at(-1) ?? unfailed), isOwn: declared && !unfailed }
  }

  /** A file may run in several projects, or for several targets, which then share its snapshots. */
  private inEverySuite(test: TestResult | undefined): TestResult[] {
    if (!test?.file || test.status !== 'failed') return test ? [test] : []
    const namesakes = this.failedByName.get(`${test.file}\0${test.name}`) ?? []
    // Classes and groups are suites too, but their tests are declared on other lines.
    return [test, ...namesakes.filter(({ suite, line }) => suite !== test.suite && line === test.line)]
  }

  /** The tests that a snapshot file may serve: those of the file that it is named after, or else all. */
  around(path: string): TestResult[] {
    const named = [...new Set(stemsIn(path))].flatMap((stem) => (stem && this.byStem.get(stem)) || [])
    return named.length > 0 ? [...named, ...(this.byStem.get('') ?? [])] : [...this.tests]
  }

  /** Of the tests that are named after a file of this name, the one whose name has least that the path lacks. */
  private caseOf(path: string): TestResult[] {
    const inPath = new Set(wordsOf(path))
    const cases = this.byFileInName.get(posix.basename(path)) ?? []
    const byDistance = groupBy(cases, ({ name }) => wordsOf(name).filter((word) => !inPath.has(word)).length)
    const nearest = byDistance.get(Math.min(...byDistance.keys())) ?? []
    return nearest.length === 1 ? nearest : []
  }

  /** Of a file that is one snapshot. */
  ofFile(path: string): TestResult[] {
    const mentioning = this.byMention.get(posix.basename(path)) ?? []
    const named = [...dottedStemsOf(path), stemOf(path).replace(AFFIXES, '')].flatMap((stem) => {
      const keys = [`${posix.basename(posix.dirname(path))}${stem}`, stem, `test${stem}`].map(squeezed)
      const subtests = this.subtestsByStem.get(squeezed(stem)) ?? []
      return [...keys.map((key) => this.byName.get(key) ?? []), this.byLeaf.get(squeezed(stem)) ?? [], subtests]
    })
    const isNear = ({ file, name }: TestResult): boolean =>
      path.startsWith(`${posix.dirname(file ?? name)}/`) || name === path
    const spelledOut = mentioning.filter((test) =>
      `${test.message} ${test.output} ${test.diffs?.map((diff) => diff.path)}`.includes(path),
    )
    for (const candidates of [spelledOut, this.caseOf(path), mentioning, ...named]) {
      const failed = candidates.filter(({ status }) => status === 'failed')
      const found = onlyOne(failed) ?? onlyOne(failed.filter(isNear)) ?? onlyOne(candidates)
      if (found) return this.inEverySuite(found)
      // Tests of one name that all speak of this file are one test, on several targets.
      const areNamesakes = !named.includes(candidates) && failed.every(({ name }) => name === failed[0]?.name)
      const isOneTest = failed.length > 0 && (areNamesakes || this.inEverySuite(failed[0]).length === failed.length)
      if (isOneTest) return failed
    }
    return []
  }
}
