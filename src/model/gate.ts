import { countTests, withRemarks } from './results.js'
import { storedFields } from './shape.js'
import type { Problem, Report, Results, TestResult } from './types.js'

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

export const DEFAULT_NAME = 'Tests'
const IF_EXPECTED = 'If that is expected, set allow-empty.'
export const NO_TESTS = `No tests ran. ${IF_EXPECTED}`

const REVISION = 1

const stoppedProblem = (message: string): Problem => ({ code: 'stopped-early', message })

/** Counts the results and gives the verdict. */
export function gate(results: Results, options: GateOptions = {}): Report {
  const { name = DEFAULT_NAME, failOn = ['failed'], allowEmpty = false } = options
  const { tests, stoppedEarly, reviewOnly } = results
  // Any other problem already says why nothing ran.
  const unexplainedEmpty = tests.length === 0 && results.problems.length === 0 && !allowEmpty && !reviewOnly
  const blocked = tests.some((test) => blocks(test, failOn))
  // In a run that is red anyway, stopping early is no news. In any other it may hide a failure.
  const isRed = blocked || results.problems.length > 0
  // A stored report has already said so.
  const isSaid = results.problems.some(({ code }) => code === 'stopped-early')
  const stops = isSaid ? [] : (stoppedEarly ?? [])
  const { problems, notes } = withRemarks(results, {
    problems: [...(unexplainedEmpty ? [{ message: NO_TESTS }] : []), ...(isRed ? [] : stops.map(stoppedProblem))],
    notes: isRed ? stops.filter((stop) => !results.notes?.includes(stop)) : [],
  })
  const verdict = {
    version: 1,
    name,
    conclusion: blocked || (problems.length > 0 && !failOn.includes('nothing')) ? 'failure' : 'success',
    complete: isComplete({ problems, stoppedEarly }),
    revision: REVISION,
    counts: countTests(tests),
    problems,
    notes,
  } as const
  // The verdict stands first in results.json, and replaces any that the results have.
  return { ...verdict, ...storedFields(results), ...verdict }
}

/** Whether there are tests, and each has skipped itself. */
export function areAllSkipped(tests: readonly TestResult[]): boolean {
  const isSkipped = ({ status }: TestResult): boolean => status === 'skipped'
  // As `test.todo('title')`, which has no body to run.
  const isPlaceholder = ({ status, file, message, durationMs }: TestResult): boolean =>
    status === 'todo' && file !== undefined && message === undefined && durationMs === undefined
  return tests.every((test) => isSkipped(test) || isPlaceholder(test)) && tests.some(isSkipped)
}

export function allSkippedProblem(tests: readonly TestResult[]): Problem {
  const reason = tests.find(({ message }) => message)?.message?.split('\n', 1)[0]
  return { message: `No tests ran, since every one was skipped${reason ? ` (${reason})` : ''}. ${IF_EXPECTED}` }
}

/** Whether every test is known to have run to its end. */
export function isComplete({ problems, stoppedEarly = [] }: Pick<Results, 'problems' | 'stoppedEarly'>): boolean {
  return stoppedEarly.length === 0 && problems.every(({ testsRan }) => testsRan)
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
