import { joinCoverage } from './coverage.js'
import { REPORT_SHAPE } from './shape.js'
import type { ChangedFile, Clues, CodedNote, Counts, Results, Selection, TestResult } from './types.js'

export function noResults(): Results {
  return { tests: [], problems: [] }
}

export function onlyProblem(message: string): Results {
  return { tests: [], problems: [{ message }] }
}

/** Each is of one report, and a join has none. */
const OWN_FIELDS = ['version', 'revision', 'name', 'conclusion', 'complete', 'counts', 'part', 'baseline', 'history']
const JOINED_FIELDS = Object.keys(REPORT_SHAPE).filter((name) => !OWN_FIELDS.includes(name)) as (keyof Results)[]

/** Lists follow each other, and of any other field the first counts. */
function joinedPlainly(parts: Results[], field: keyof Results): unknown {
  const values = parts
    .map((part) => part[field])
    .filter((value) => (Array.isArray(value) ? value.length > 0 : value !== undefined))
  // Usually one part has them all, and they need no copy.
  return values.length > 1 && Array.isArray(values[0]) ? values.flat() : values[0]
}

export function joinResults(parts: Results[]): Results {
  const plain: Partial<Results> = Object.fromEntries(JOINED_FIELDS.map((field) => [field, joinedPlainly(parts, field)]))
  const changes = parts.flatMap((part) => part.changes ?? [])
  const filled = parts.filter((part) => part.reviewOnly || part.tests.length > 0)
  return {
    ...plain,
    changes: changes[0] && {
      ...changes[0],
      clues: joinClues(changes),
      files: oneOfEach(changes.flatMap((own) => own.files)),
    },
    clues: joinClues(parts),
    coverage: joinCoverage(parts.flatMap((part) => part.coverage ?? [])),
    reviewOnly: (filled.length > 0 && filled.every(({ reviewOnly }) => reviewOnly)) || undefined,
    tests: plain.tests ?? [],
    problems: parts.flatMap(({ problems }) => problems),
    selection: joinSelections(parts),
    exitCode: parts.find(({ exitCode }) => exitCode)?.exitCode ?? parts[0]?.exitCode,
  }
}

/** Every leg reports the same files. */
function oneOfEach(files: ChangedFile[]): ChangedFile[] {
  return [...new Map(files.map((file) => [file.path, file])).values()].sort((a, b) => (a.path < b.path ? -1 : 1))
}

/** The whole has announced only what each part with tests has. */
export function joinSelections(parts: readonly Results[]): Selection | undefined {
  const keys = parts.flatMap(({ selection }) => selection?.keys ?? [])
  if (keys.length === 0) return undefined
  const all = new Set(parts.filter(({ tests }) => tests.length > 0).map(({ selection }) => selection?.announced))
  const announced = all.has('files') ? 'files' : 'tests'
  return { keys: [...new Set(keys)].sort(), announced: all.has(undefined) ? undefined : announced }
}

/** Legs find the same clues, and each is kept once. */
function joinClues(parts: { clues?: Clues }[]): Clues | undefined {
  const all = parts.flatMap(({ clues }) => clues ?? [])
  if (all.length <= 1) return all[0]
  const leftovers = new Map(all.flatMap((own) => own.leftovers ?? []).map((one) => [JSON.stringify(one.places), one]))
  const sources = groupBy(
    all.flatMap((own) => own.sources ?? []),
    ({ file, line }) => `${file}:${line}`,
  )
  const accepted = all.flatMap((own) => own.accepted ?? [])
  return {
    partial: all.find(({ partial }) => partial)?.partial,
    texts: all.some(({ texts }) => texts) ? all.flatMap(({ texts = [] }) => texts) : undefined,
    accepted: accepted.length > 0 ? oneOfEach(accepted) : undefined,
    leftovers: [...leftovers.values()],
    sources: [...sources.values()].flatMap(([first, ...others]) =>
      first ? { ...first, words: [...new Set([first, ...others].flatMap(({ words }) => words))] } : [],
    ),
  }
}

/** The results with these problems and notes after their own. */
export function withRemarks<Own extends Results>(
  results: Own,
  more: Partial<Pick<Results, 'problems' | 'notes'>>,
): Own {
  const notes = [...(results.notes ?? []), ...(more.notes ?? [])]
  return {
    ...results,
    problems: [...results.problems, ...(more.problems ?? [])],
    notes: notes.length > 0 ? notes : undefined,
  }
}

// Loops over every test count by index. In a loop that runs once, V8 takes three times as long over `of` or `filter`.

export function countTests(tests: TestResult[]): Counts {
  const counts: Counts = { total: tests.length, passed: 0, failed: 0, skipped: 0, todo: 0, flaky: 0 }
  for (let index = 0; index < tests.length; index++) {
    const { status, flaky } = tests[index] as TestResult
    if (status === 'passed') counts.passed++
    else counts[status]++
    if (flaky) counts.flaky++
  }
  return counts
}

/** Skipped, or allowed to fail. */
export const isExcused = ({ status, todoPassed }: TestResult): boolean =>
  status === 'skipped' || status === 'todo' || todoPassed === true

export function failedAmong<Test extends TestResult>(tests: readonly Test[]): Test[] {
  const failed: Test[] = []
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as Test
    if (test.status === 'failed') failed.push(test)
  }
  return failed
}

/**
 * By their files, with `9` before `10`, and else as they ran. The way that a run was sharded then does not show.
 * Those without a file come last.
 */
export function inFileOrder(tests: TestResult[]): TestResult[] {
  const keyOf = (file = '\uffff'): string => `${file.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${file}`
  return Array.from(
    groupBy(tests, ({ file }) => file),
    ([file, own]) => ({ key: keyOf(file), own }),
  )
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ own }) => own)
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** For a reader, on the results that it is still building. */
export function addNote(results: Results, message: string, code?: CodedNote['code']): void {
  results.notes ??= []
  results.notes.push(message)
  if (code) results.codedNotes = [...(results.codedNotes ?? []), { code, message }]
}

export function withoutNotes<Own extends Results>(results: Own, unwanted: CodedNote['code']): Own {
  const byWanted = groupBy(results.codedNotes ?? [], ({ code }) => code !== unwanted)
  const messages = new Set(byWanted.get(false)?.map(({ message }) => message))
  return { ...results, notes: results.notes?.filter((note) => !messages.has(note)), codedNotes: byWanted.get(true) }
}

export const MAX_TESTS = 5_000_000

/** Bounded, or deep nesting would multiply a long name. The bound is past where names are cut after redaction. */
export function nestedName(outer: string | undefined, inner: string | undefined): string {
  return (outer && inner ? `${outer} > ${inner}` : outer || inner || '').slice(0, 16_384)
}

export function onlyOne<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined
}

/** To the microsecond, so that a decimal fraction gains no tail of digits. */
export function inMilliseconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1000
}
