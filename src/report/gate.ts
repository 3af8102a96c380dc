import type { Report, Results, TestResult } from './model.js'
import { countTests } from './results.js'

export const FAIL_ON = ['failed', 'new', 'flaky', 'todo-passed', 'slower', 'nothing'] as const
export type FailOn = (typeof FAIL_ON)[number]

export interface GateOptions {
  /** The report's title. Default: `Tests`. */
  name?: string
  /** Default: `['failed']`. */
  failOn?: readonly FailOn[]
  /** Whether a run with no tests may pass. Default: false. */
  allowEmpty?: boolean
}

const NO_TESTS = 'No tests ran. If that is expected, set allow-empty.'

/** Counts the results and gives the verdict. */
export function gate(results: Results, options: GateOptions = {}): Report {
  const { name = 'Tests', failOn = ['failed'], allowEmpty = false } = options
  const { tests, notes, baseline } = results
  // Any other problem already says why nothing ran.
  const unexplainedEmpty = tests.length === 0 && results.problems.length === 0 && !allowEmpty
  const problems = unexplainedEmpty ? [{ message: NO_TESTS }] : results.problems
  const red = !failOn.includes('nothing') && (problems.length > 0 || tests.some((test) => blocks(test, failOn)))
  return {
    version: 1,
    name,
    conclusion: red ? 'failure' : 'success',
    counts: countTests(tests),
    problems,
    notes,
    baseline,
    tests,
  }
}

/** Whether this test alone turns the gate red. */
export function blocks(test: TestResult, failOn: readonly FailOn[]): boolean {
  if (failOn.includes('nothing')) return false
  // The other values ask for a stricter gate, so only `new` lets any failure through.
  if (test.status === 'failed')
    return test.change !== 'still-failing' || !failOn.includes('new') || failOn.includes('failed')
  return Boolean(
    (test.todoPassed && failOn.includes('todo-passed')) ||
      (test.flaky && failOn.includes('flaky')) ||
      (test.slower && failOn.includes('slower')),
  )
}

/** Without a baseline, every failure is new. */
export function isNewFailure(test: TestResult): boolean {
  return test.status === 'failed' && test.change !== 'still-failing'
}
