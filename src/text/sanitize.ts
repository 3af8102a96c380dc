import type { Finding } from '../model/findings.js'
import { diffsIn } from '../model/snapshots.js'
import type { Clues, Diff, Results, TestResult } from '../model/types.js'
import { stripAnsi } from './ansi.js'
import { clip, clipMiddle, trimLines } from './clip.js'
import type { Redact } from './secrets.js'
import { count } from './words.js'

const MAX_NAME = 4096
const NAMES_AT_ONCE = 256
const MAX_TEXT = 64 * 1024
const HASH_KEYS = ['before', 'after', 'outcome']
const NO_CLUES = 'A diff holds a secret, so the review names no missed places and no likely sources.'
const MAX_PATCH = 1024 * 1024

/** Redacts, then bounds, every text of the results. In that order, since half a secret cannot be recognised. */
export function sanitize(results: Results, redact: Redact): Results {
  const name = (value: string): string => clip(redact(stripAnsi(value)), MAX_NAME)
  const text = (value: string): string => clipMiddle(trimLines(redact(stripAnsi(value))), MAX_TEXT)
  let cleanFile: string | undefined
  const place = ({ file }: { file?: string }): object | undefined => {
    if (file !== undefined && file !== cleanFile && redact(file) !== file) return { file: undefined, line: undefined }
    cleanFile = file ?? cleanFile
    return undefined
  }
  const cleanDiff = <Own extends Diff>(diff: Own): Own => {
    const patch = redact(diff.patch)
    const { path, entry, note, withheld } = diff
    if (
      patch === diff.patch &&
      patch.length <= MAX_PATCH &&
      !note &&
      !withheld &&
      !entry &&
      (!path || name(path) === path)
    )
      return diff
    return {
      ...diff,
      ...(patch.length > MAX_PATCH ? { patch: clipPatch(patch), shortened: true } : { patch }),
      path: path && name(path),
      entry: entry && name(entry),
      twin: diff.twin && name(diff.twin),
      note: note && name(note),
      withheld: withheld && name(withheld),
    }
  }
  // Tests come suite by suite, so remembering the last one is enough.
  let suite: { raw?: string; clean?: string } = {}
  const cleanTest = (test: Finding, isNameClean: boolean): TestResult => {
    if (test.suite !== suite.raw) suite = { raw: test.suite, clean: test.suite && name(test.suite) }
    const { message, output, diffs, legs, reproduce, acceptCommand, clue, snapshot, values } = test
    const cleanName = isNameClean ? test.name : name(test.name)
    const cleanDiffs = diffs?.map(cleanDiff)
    const sameDiffs = !diffs || diffs.every((diff, index) => diff === cleanDiffs?.[index])
    const hasText =
      message !== undefined ||
      output !== undefined ||
      !sameDiffs ||
      legs ||
      reproduce ||
      acceptCommand ||
      test.command ||
      test.origin ||
      test.parents
    // Most tests have nothing to change, and a copy of each would double the memory.
    if (
      !hasText &&
      !clue &&
      !snapshot &&
      !values &&
      cleanName === test.name &&
      suite.clean === suite.raw &&
      !place(test)
    )
      return test
    const clean: Finding = {
      ...test,
      ...place(test),
      name: cleanName,
      suite: suite.clean,
      message: (message && text(message)) || undefined,
      output: (output && text(output)) || undefined,
      diffs: cleanDiffs,
    }
    if (test.parents) clean.parents = test.parents.map(name)
    if (legs) clean.legs = legs.map(name)
    if (test.command) clean.command = text(test.command)
    if (test.origin && place(test.origin)) clean.origin = undefined
    if (reproduce) clean.reproduce = redact(reproduce)
    if (acceptCommand) clean.acceptCommand = redact(acceptCommand)
    // These served to find places and snapshots. Nothing redacts them, so they must not be stored.
    return clue || snapshot || values
      ? ({ ...clean, clue: undefined, snapshot: undefined, values: undefined } as TestResult)
      : clean
  }
  const cleanTests = (tests: Finding[]): TestResult[] => {
    const clean: TestResult[] = tests.slice()
    const cleanBatch = (start: number, end: number): void => {
      const isNameClean = areNamesClean(tests, start, end, redact)
      for (let index = start; index < end; index++) clean[index] = cleanTest(tests[index] as Finding, isNameClean)
    }
    for (let start = 0; start < tests.length; start += NAMES_AT_ONCE)
      cleanBatch(start, Math.min(tests.length, start + NAMES_AT_ONCE))
    return clean
  }
  const named = <Item extends object>(item: Item): Item =>
    Object.fromEntries(
      Object.entries(item).map(([key, value]) => [
        key,
        typeof value === 'string' && !HASH_KEYS.includes(key) ? name(value) : value,
      ]),
    ) as Item
  // Clues are scraps of the diffs, and a scrap of a secret cannot be recognised.
  let areCluesWithheld = false
  const cleanClues = (clues: Clues | undefined, diffs: () => Pick<Diff, 'patch'>[]): Clues | undefined => {
    if (!clues) return undefined
    if (diffs().some(({ patch }) => redact(patch) !== patch)) {
      areCluesWithheld = true
      return undefined
    }
    const leftovers = clues.leftovers?.map((one) => ({ ...one, places: one.places.map(named) }))
    return { ...clues, leftovers, sources: clues.sources?.map(named) }
  }
  const failureClues = cleanClues(results.clues, () => diffsIn(results))
  const changeClues = cleanClues(results.changes?.clues, () => results.changes?.files ?? [])
  return {
    tests: cleanTests(results.tests),
    unowned: results.unowned && cleanTests(results.unowned),
    problems: results.problems.map((problem) => ({ ...problem, ...place(problem), message: text(problem.message) })),
    notes: areCluesWithheld ? [...(results.notes ?? []).map(text), NO_CLUES] : results.notes?.map(text),
    snapshots: results.snapshots?.map(({ path, uses }) => ({ path: name(path), uses: uses.map(named) })),
    legs: results.legs?.map(named),
    changes: results.changes && {
      since: results.changes.since && name(results.changes.since),
      saved: results.changes.saved,
      clues: changeClues,
      files: results.changes.files.map((file) => ({
        ...cleanDiff(file),
        from: file.from && name(file.from),
        entries: file.entries?.map(named),
      })),
    },
    coverage: results.coverage && {
      ...results.coverage,
      // A file whose name holds a secret still counts, or the gate would pass without its lines.
      files: results.coverage.files.map((file) => ({ ...file, path: redact(file.path) })),
      doubts: results.coverage.doubts?.map(text),
      unmentioned: results.coverage.unmentioned?.map((file) => ({ ...file, path: redact(file.path) })),
    },
    clues: failureClues,
    reviewOnly: results.reviewOnly,
    exitCode: results.exitCode,
    stoppedEarly: results.stoppedEarly?.map(text),
    selection: results.selection,
  }
}

/** One search through many names for each secret takes a fraction of the time of a search through each name. */
function areNamesClean(tests: Finding[], start: number, end: number, redact: Redact): boolean {
  const names: string[] = []
  for (let index = start; index < end; index++) {
    const { name } = tests[index] as Finding
    if (name.length > MAX_NAME) return false
    names.push(name)
  }
  const joined = names.join('\n')
  return !joined.includes('\x1b') && redact(joined) === joined
}

function clipPatch(patch: string): string {
  // One huge line must not push out the line that replaces it.
  const lines = patch.split('\n').map((line) => clip(line, MAX_TEXT))
  let size = 0
  const kept = lines.findIndex((line) => {
    size += line.length + 1
    return size > MAX_PATCH - 100
  })
  if (kept < 0) return lines.join('\n')
  return `${lines.slice(0, kept).join('\n')}\n\\ ${count(lines.length - 1 - kept, 'more line')} left out\n`
}
