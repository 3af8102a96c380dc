import type { Counts, Results, TestResult } from './model.js'

export function noResults(): Results {
  return { tests: [], problems: [] }
}

export function onlyProblem(message: string): Results {
  return { tests: [], problems: [{ message }] }
}

export function joinResults(parts: Results[]): Results {
  const notes = parts.flatMap((part) => part.notes ?? [])
  // Usually one part has all the tests, and they need no copy.
  const filled = parts.map((part) => part.tests).filter((tests) => tests.length > 0)
  const problems = parts.flatMap((part) => part.problems)
  return {
    tests: filled.length === 1 ? (filled[0] as TestResult[]) : filled.flat(),
    problems,
    notes: notes.length > 0 ? notes : undefined,
  }
}

export function countTests(tests: TestResult[]): Counts {
  const counts: Counts = { total: tests.length, passed: 0, failed: 0, skipped: 0, todo: 0, flaky: 0 }
  for (const test of tests) {
    counts[test.status]++
    if (test.flaky) counts.flaky++
  }
  return counts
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

export function addNote(results: Results, note: string): void {
  results.notes ??= []
  results.notes.push(note)
}

export const MAX_TESTS = 5_000_000

/** Bounded, or deep nesting would multiply a long name. The bound is past where names are cut after redaction. */
export function nestedName(outer: string | undefined, inner: string | undefined): string {
  return (outer && inner ? `${outer} > ${inner}` : outer || inner || '').slice(0, 16_384)
}
