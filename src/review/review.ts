import { type AcceptPlan, planAcceptance } from '../accept/plan.js'
import { type CoverageFigures, figuresOf } from '../model/coverage.js'
import { isNewFailure } from '../model/gate.js'
import { inFileOrder } from '../model/results.js'
import type { Report, Status, TestResult } from '../model/types.js'
import { type Choice, choicesOf } from './choices.js'
import { type CommittedReading, editedIn, readCommitted } from './committed.js'
import { explainAll } from './explained.js'
import { readFailures } from './failures.js'
import { identified, keepApart } from './ids.js'
import type { Change, Reading, SwitchedOff } from './types.js'
import { switchedOffAmong } from './warnings.js'

export type SuiteTotals = Record<Status, number> & { ms: number }

const SLOWEST = 10

const NOTABLE = {
  /** New failures first, then those that fail in a new way. */
  failed: (test) => isNewFailure(test) || test.failsDifferently,
  stillFailing: (test) => test.change === 'still-failing' && !test.failsDifferently,
  todo: (test) => test.status === 'todo',
  todoPassed: (test) => test.todoPassed,
  flaky: (test) => test.flaky,
  skipped: (test) => test.status === 'skipped',
  benches: (test) => test.bench,
  fixed: (test) => test.change === 'fixed',
  weakened: (test) => test.was && !test.switchedOff,
} satisfies Record<string, (test: TestResult) => unknown>

/** What a reader needs of a report, worked out once for every renderer. */
export interface Review {
  report: Report
  /** Every test but the plain passes. */
  remarkable: TestResult[]
  /** The tests that are listed by name, by what became of them. */
  notable: Record<keyof typeof NOTABLE, TestResult[]>
  /** Suites with failures come first. */
  suites: [name: string, totals: SuiteTotals][]
  switchedOff: (SwitchedOff & Change)[]
  /** The failures that are new or different, and those that the baseline has. */
  fresh: Reading
  old: Reading
  committed?: CommittedReading
  plan: AcceptPlan
  /** The changes of `fresh` and `old`, with what accepting each would write. */
  choices: Choice[]
  coverage?: CoverageFigures
  slowest: TestResult[]
}

export function isRemarkable({ status, todoPassed, flaky, bench, change, switchedOff }: TestResult): boolean {
  return Boolean(status !== 'passed' || todoPassed || flaky || bench || change || switchedOff)
}

/** All that takes a look at every test. */
function surveyOf(tests: readonly TestResult[]): Pick<Review, 'remarkable' | 'suites' | 'slowest'> {
  const remarkable: TestResult[] = []
  const suites = new Map<string, SuiteTotals>()
  let slowest: TestResult[] = []
  let slowEnough = 0
  // Tests come suite by suite, so most need no look-up.
  let lastSuite = ''
  let totals: SuiteTotals | undefined
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as TestResult
    const { suite = '', status, durationMs = 0 } = test
    if (!totals || suite !== lastSuite) {
      totals = suites.get(suite) ?? { passed: 0, failed: 0, todo: 0, skipped: 0, ms: 0 }
      suites.set(suite, totals)
      lastSuite = suite
    }
    if (status === 'passed') totals.passed++
    else totals[status]++
    totals.ms += durationMs
    if (isRemarkable(test)) remarkable.push(test)
    if (durationMs > slowEnough) {
      slowest = [...slowest, test].sort((a, b) => (b.durationMs ?? 0) - (a.durationMs ?? 0)).slice(0, SLOWEST)
      slowEnough = slowest[SLOWEST - 1]?.durationMs ?? 0
    }
  }
  const failedFirst = [...suites].sort(([, a], [, b]) => Math.sign(b.failed) - Math.sign(a.failed))
  return { remarkable: inFileOrder(remarkable), suites: failedFirst, slowest }
}

export function reviewOf(report: Report): Review {
  const { remarkable, suites, slowest } = surveyOf(report.tests)
  const lists = Object.entries(NOTABLE).map(([kind, matches]) => [kind, remarkable.filter(matches)])
  const notable = Object.fromEntries(lists) as Review['notable']
  notable.failed.sort((a, b) => Number(isNewFailure(b)) - Number(isNewFailure(a)))
  const { changes, clues, unowned = [] } = report
  const failed = notable.failed.concat(unowned)
  const accepted = failed.length > 0 ? editedIn(changes?.files ?? clues?.accepted ?? []) : []
  const fresh = readFailures(failed, clues, accepted)
  const old = readFailures(notable.stillFailing)
  const committed = changes && readCommitted(changes)
  const switchedOff = identified(switchedOffAmong(remarkable)) as Review['switchedOff']
  keepApart([fresh.items, old.items, committed?.items ?? []])
  if (report.explanations) explainAll([fresh, old, committed ?? []].flat(), report.explanations)
  const plan = planAcceptance({ ...report, tests: remarkable })
  return {
    report,
    remarkable,
    notable,
    suites,
    switchedOff,
    fresh,
    old,
    committed,
    coverage: report.coverage && figuresOf(report.coverage),
    slowest,
    plan,
    choices: choicesOf([...fresh.items, ...old.items], plan),
  }
}
