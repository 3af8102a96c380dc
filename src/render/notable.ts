import { isNewFailure } from '../report/gate.js'
import type { Report, TestResult } from '../report/model.js'
import { digestOf } from './digest.js'

const KINDS = {
  /** New failures first, then those that fail in a new way. */
  failed: (test) => isNewFailure(test) || test.failsDifferently,
  stillFailing: (test) => test.change === 'still-failing' && !test.failsDifferently,
  todo: (test) => test.status === 'todo',
  todoPassed: (test) => test.todoPassed,
  flaky: (test) => test.flaky,
  skipped: (test) => test.status === 'skipped',
  benches: (test) => test.bench,
  fixed: (test) => test.change === 'fixed',
  weakened: (test) => test.was,
} satisfies Record<string, (test: TestResult) => unknown>

/** The tests that a report lists by name, by what became of them. */
export function notableTests(report: Report): Record<keyof typeof KINDS, TestResult[]> {
  const candidates = digestOf(report).remarkable
  const lists = Object.entries(KINDS).map(([kind, matches]) => [kind, candidates.filter(matches)])
  const notable = Object.fromEntries(lists) as Record<keyof typeof KINDS, TestResult[]>
  notable.failed.sort((a, b) => Number(isNewFailure(b)) - Number(isNewFailure(a)))
  return notable
}
