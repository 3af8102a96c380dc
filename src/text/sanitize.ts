import { type Fields, mapTexts, REPORT_SHAPE } from '../model/shape.js'
import { diffsIn } from '../model/snapshots.js'
import type { Clues, Diff, Results, TestResult } from '../model/types.js'
import { stripAnsi } from './ansi.js'
import { clip, clipMiddle, trimLines } from './clip.js'
import type { Redact } from './secrets.js'
import { count } from './words.js'

const MAX_NAME = 4096
const NAMES_AT_ONCE = 256
const MAX_TEXT = 64 * 1024
const NO_CLUES = 'A diff holds a secret, so the review names no missed places, and guesses no causes.'
const MAX_PATCH = 1024 * 1024

const [TEST_SHAPE] = REPORT_SHAPE.tests
/** Every other field is one line, such as a name or a path. */
const PROSE = ['message', 'output', 'command', 'notes', 'stoppedEarly', 'doubts']
/** Commands, and what the review finds again in a patch. Tidied or cut short, they would mean something else. */
const EXACT = ['reproduce', 'acceptCommand', 'patch', 'content', 'was', 'now', 'edit']

/**
 * Redacts, then bounds, every text of the results. In that order, since half a secret cannot be recognised.
 * What is not stored is dropped, since nothing would redact it.
 */
export function sanitize(results: Results, redact: Redact): Results {
  const name = (value: string): string => clip(redact(stripAnsi(value)), MAX_NAME)
  const cleanText = (value: string, key: string): string => {
    if (EXACT.includes(key)) return redact(value)
    return PROSE.includes(key) ? clipMiddle(trimLines(redact(stripAnsi(value))), MAX_TEXT) : name(value)
  }
  const clean = <Value>(value: Value, shape: Fields): Value => mapTexts(value, shape, cleanText)
  let cleanFile: string | undefined
  // With a mask in it, a place would lead nowhere.
  const place = ({ file }: { file?: string }): object | undefined => {
    if (file !== undefined && file !== cleanFile && redact(file) !== file) return { file: undefined, line: undefined }
    cleanFile = file ?? cleanFile
    return undefined
  }
  // Tests come suite by suite, so remembering the last one is enough.
  let cleanSuite: string | undefined
  const isSuiteClean = ({ suite }: TestResult): boolean => {
    if (suite !== cleanSuite && suite !== undefined && name(suite) !== suite) return false
    cleanSuite = suite
    return true
  }
  const cleanTest = (test: TestResult, isNameClean: boolean): TestResult => {
    // Most tests have nothing to change, and a copy of each would double the memory.
    if (isNameClean && isPlain(test) && isSuiteClean(test) && !place(test)) return test
    const own = { ...clean(test, TEST_SHAPE), ...place(test) }
    if (test.origin && place(test.origin)) own.origin = undefined
    return {
      ...own,
      message: own.message || undefined,
      output: own.output || undefined,
      diffs: own.diffs?.map(bounded),
    }
  }
  const cleanTests = (tests: TestResult[]): TestResult[] => {
    const all = tests.slice()
    const cleanBatch = (start: number, end: number): void => {
      const isNameClean = areNamesClean(tests, start, end, redact)
      for (let index = start; index < end; index++) all[index] = cleanTest(tests[index] as TestResult, isNameClean)
    }
    for (let start = 0; start < tests.length; start += NAMES_AT_ONCE)
      cleanBatch(start, Math.min(tests.length, start + NAMES_AT_ONCE))
    return all
  }
  // Clues are scraps of the diffs, and a scrap of a secret cannot be recognised.
  let areCluesWithheld = false
  const unlessSecret = (clues: Clues | undefined, diffs: () => Pick<Diff, 'patch'>[]): Clues | undefined => {
    const hasSecret = clues !== undefined && diffs().some(({ patch }) => redact(patch) !== patch)
    areCluesWithheld ||= hasSecret
    return hasSecret ? undefined : clues
  }
  const clues = unlessSecret(results.clues, () => [...diffsIn(results), ...(results.clues?.accepted ?? [])])
  const changes = results.changes && {
    ...results.changes,
    clues: unlessSecret(results.changes.clues, () => [
      ...(results.changes?.files ?? []),
      ...(results.changes?.clues?.accepted ?? []),
    ]),
  }
  const problems = results.problems.map((problem) => ({ ...problem, ...place(problem) }))
  const notes = areCluesWithheld ? [...(results.notes ?? []), NO_CLUES] : results.notes
  const rest = clean({ ...results, tests: [], unowned: undefined, problems, notes, clues, changes }, REPORT_SHAPE)
  return {
    ...rest,
    tests: cleanTests(results.tests),
    unowned: results.unowned && cleanTests(results.unowned),
    changes: rest.changes && { ...rest.changes, files: rest.changes.files.map(bounded) },
  }
}

/** It has no text but its name, its suite and its file. */
function isPlain(test: TestResult): boolean {
  for (const key in test) {
    const isChecked = key === 'name' || key === 'status' || key === 'suite' || key === 'file'
    if (!isChecked && TEST_SHAPE[key] !== 'exact' && test[key as keyof TestResult] !== undefined) return false
  }
  return true
}

function bounded<Own extends Diff>(diff: Own): Own {
  return diff.patch.length > MAX_PATCH ? { ...diff, patch: clipPatch(diff.patch), shortened: true } : diff
}

/** One search through many names for each secret takes a fraction of the time of a search through each name. */
function areNamesClean(tests: TestResult[], start: number, end: number, redact: Redact): boolean {
  const names: string[] = []
  for (let index = start; index < end; index++) {
    const { name } = tests[index] as TestResult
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
