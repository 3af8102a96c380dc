import type { Report, Results, TestResult } from './model.js'
import { countTests } from './results.js'

export const FAIL_ON = ['failed', 'todo-passed', 'nothing'] as const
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
  const { tests, notes } = results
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
    tests,
  }
}

/** Whether this test alone turns the gate red. */
export function blocks(test: TestResult, failOn: readonly FailOn[]): boolean {
  if (failOn.includes('nothing')) return false
  // `fail-on: todo-passed` asks for a stricter gate, so it must not let real failures through.
  if (test.status === 'failed') return true
  return test.todoPassed === true && failOn.includes('todo-passed')
}
