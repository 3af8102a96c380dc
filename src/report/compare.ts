import { changedLines, identityOf } from './identity.js'
import type { Bench, Report, Results, TestResult } from './model.js'
import { groupBy } from './results.js'

export interface Baseline {
  report: Report
  /** Which report it is, in words. */
  source: string
}

interface CompareOptions {
  /** Percent. Unset, a bench is slower when it is so by more than its noise. */
  slowerBy?: number
  /** A shard has only some of the tests, so it cannot tell which were removed. */
  partial: boolean
}

/** Marks each test with what became of it since the baseline. */
export function compare(results: Results, { report, source }: Baseline, { slowerBy, partial }: CompareOptions): void {
  const earlier = groupBy(report.tests, identityOf)
  const removed: TestResult[][] = []
  for (const [identity, tests] of groupBy(results.tests, identityOf)) {
    const { pairs, unpaired } = pairUp(tests, earlier.get(identity) ?? [])
    earlier.delete(identity)
    if (unpaired.length > 0) removed.push(unpaired)
    for (const test of tests) mark(test, pairs.get(test), slowerBy)
  }
  const gone = partial ? [] : [...removed, ...earlier.values()].flat()
  results.baseline = { source, removed: gone.map(({ name, suite }) => ({ name, suite })) }
}

/** Tests of one identity are paired by outcome first, so that their order does not matter. */
function pairUp(
  tests: TestResult[],
  earlier: TestResult[],
): { pairs: Map<TestResult, TestResult>; unpaired: TestResult[] } {
  const pairs = new Map<TestResult, TestResult>()
  if (tests.length === 1 && earlier.length === 1)
    return { pairs: pairs.set(tests[0] as TestResult, earlier[0] as TestResult), unpaired: [] }
  let unpaired = earlier
  for (const keyOf of [
    (test: TestResult) => test.status + changedLines(test),
    (test: TestResult) => test.status,
    () => '',
  ]) {
    const candidates = groupBy(unpaired, keyOf)
    for (const test of tests) {
      const match = pairs.has(test) ? undefined : candidates.get(keyOf(test))?.pop()
      if (match) pairs.set(test, match)
    }
    unpaired = [...candidates.values()].flat()
  }
  return { pairs, unpaired }
}

function mark(test: TestResult, before: TestResult | undefined, slowerBy: number | undefined): void {
  if (test.status === 'failed') {
    const onNewLeg = before?.legs !== undefined && test.legs?.some((leg) => !before.legs?.includes(leg))
    test.change = before?.status === 'failed' && !onNewLeg ? 'still-failing' : 'new-failure'
    if (before && test.change === 'still-failing' && changedLines(test) !== changedLines(before))
      test.failsDifferently = true
  } else if (!before) test.change = 'added'
  else if (test.status === 'passed' && (before.status === 'failed' || before.status === 'todo')) test.change = 'fixed'
  if (before && strictness(test) < strictness(before)) test.was = before.status
  if (test.bench && before?.bench) {
    test.bench.baselineNs = before.bench.ns
    if (isSlower(test.bench, before.bench, slowerBy)) test.slower = true
  }
}

/** How much of a test the gate looks at. */
function strictness({ status, todoPassed }: TestResult): number {
  return status === 'skipped' ? 0 : status === 'todo' || todoPassed ? 1 : 2
}

function isSlower(now: Bench, before: Bench, percent: number | undefined): boolean {
  return (
    now.ns - before.ns >
    (percent === undefined ? Math.max(now.deviationNs, before.deviationNs) : (before.ns * percent) / 100)
  )
}
