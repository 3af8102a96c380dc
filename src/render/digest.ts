import type { Report, Status, TestResult } from '../report/model.js'

export type SuiteTotals = Record<Status, number> & { ms: number }

/** All that most renderers need from the tests, gathered in one pass. */
export interface Digest {
  /** Every test but the plain passes. */
  remarkable: TestResult[]
  /** Suites with failures come first. */
  suites: [name: string, totals: SuiteTotals][]
}

export function isRemarkable({ status, todoPassed, flaky, bench, change }: TestResult): boolean {
  return Boolean(status !== 'passed' || todoPassed || flaky || bench || change)
}

const kept = new WeakMap<TestResult[], Digest>()

/** Declares that the tests will not change again, so that the several renderers can share one pass over them. */
export function keepDigest(report: Report): void {
  kept.set(report.tests, digestOf(report))
}

export function digestOf({ tests }: Report): Digest {
  const known = kept.get(tests)
  if (known) return known
  const remarkable: TestResult[] = []
  const suites = new Map<string, SuiteTotals>()
  for (const test of tests) {
    const { suite = '', status, durationMs = 0 } = test
    let totals = suites.get(suite)
    if (!totals) {
      totals = { passed: 0, failed: 0, todo: 0, skipped: 0, ms: 0 }
      suites.set(suite, totals)
    }
    totals[status]++
    totals.ms += durationMs
    if (isRemarkable(test)) remarkable.push(test)
  }
  return { remarkable, suites: [...suites].sort(([, a], [, b]) => Math.sign(b.failed) - Math.sign(a.failed)) }
}
