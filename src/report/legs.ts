import { withhold } from './acceptance.js'
import type { Diff, Status, TestResult } from './model.js'
import { groupBy } from './results.js'

interface OnLeg {
  leg: string
  test: TestResult
}

const WORST_FIRST: Status[] = ['failed', 'todo', 'passed', 'skipped']

/** One result for each test that several legs ran. Within a leg, two tests of one name stay two. */
export function mergeLegs(legs: Map<string, TestResult[]>): TestResult[] {
  const rows = new Map<string, OnLeg[]>()
  for (const [leg, tests] of legs) {
    const copies = new Map<string, number>()
    for (const test of tests) {
      // Times on different machines cannot be merged.
      if (test.bench) test.suite = [test.suite, `[${leg}]`].filter(Boolean).join(' ')
      const identity = `${test.suite ?? ''}\0${test.name}`
      const copy = (copies.get(identity) ?? 0) + 1
      copies.set(identity, copy)
      const key = `${copy}\0${identity}`
      if (!rows.get(key)?.push({ leg, test })) rows.set(key, [{ leg, test }])
    }
  }
  return Array.from(rows.values(), mergeRow)
}

function mergeRow(row: OnLeg[]): TestResult {
  const status = WORST_FIRST.find((candidate) => row.some(({ test }) => test.status === candidate))
  const alike = row.filter(({ test }) => test.status === status)
  const shown = status === 'passed' ? alike.filter(({ test }) => test.flaky) : status === 'skipped' ? [] : alike
  const { test: first } = (shown[0] ?? alike.find(({ test }) => !test.todoPassed) ?? alike[0]) as OnLeg
  if (shown.length === 0) return first

  const variants = [...groupBy(shown, ({ test }) => test.message ?? '').values()]
  const labelled = (key: 'message' | 'output'): string | undefined =>
    variants.length === 1
      ? first[key]
      : variants
          .flatMap((same) =>
            same[0]?.test[key] ? `${same.map(({ leg }) => leg).join('; ')}: ${same[0].test[key]}` : [],
          )
          .join('\n')
  const diffs = mergeDiffs(shown, status === 'failed' && row.some(({ test }) => test.status === 'passed'))
  return {
    ...first,
    legs: shown.map(({ leg }) => leg),
    message: labelled('message'),
    output: labelled('output'),
    diffs: diffs.length > 0 ? diffs : undefined,
  }
}

function mergeDiffs(shown: OnLeg[], passedElsewhere: boolean): Diff[] {
  const all = shown.flatMap(({ leg, test }) => (test.diffs ?? []).map((diff) => ({ leg, diff })))
  const distinct = groupBy(all, ({ diff }) => JSON.stringify([diff.path, diff.patch, diff.accept, diff.withheld]))
  const compared = shown.filter(({ test }) => test.diffs).length
  return [...distinct.values()].map((same) => {
    const diff = { ...same[0]?.diff } as Diff
    if (same.length < shown.length)
      diff.note = [`on ${same.map(({ leg }) => leg).join('; ')}`, diff.note].filter(Boolean).join('; ')
    // The snapshot is shared, so accepting one leg's output would break another's.
    if (diff.accept && (passedElsewhere || same.length < compared)) withhold(diff, 'matrix legs disagree')
    return diff
  })
}
