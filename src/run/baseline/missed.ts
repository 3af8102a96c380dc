import { isComplete } from '../../model/gate.js'
import { stableName } from '../../model/id.js'
import type { Problem, Report, Results, TestResult } from '../../model/types.js'
import { count, some, someOf } from '../../text/words.js'
import { NO_STOPPING } from '../ending.js'
import { type Absent, suiteOf } from './absent.js'

// Under `fail-on: new` a known failure explains the exit code, and so could hide that the run ended at that failure.

export interface Comparison {
  results: Results
  baseline: Report
  /** This run was asked for the same tests as the baseline's. */
  isSameSelection: boolean
  needsProof: boolean
  /** A bench that gave no time may be a slower one. */
  needsBenches: boolean
  /** The `run` input. */
  run?: string
}

/** A problem for the absent tests that should have run, and a note for those that were only not selected. */
export function remarksOnAbsent(absent: Absent[], comparison: Comparison): Pick<Results, 'problems' | 'notes'> {
  const { needsProof, needsBenches, results } = comparison
  const unreached = new Set(needsProof ? unreachedSteps(absent, comparison) : [])
  const others = absent.filter((own) => !unreached.has(own))
  const missed = new Set(needsProof && isComplete(results) ? missedTests(others, comparison) : [])
  const rest = others.filter((own) => !missed.has(own))
  const untimed = new Set(
    rest.filter(({ test, isFromStartedSuite }) => needsBenches && test.bench && isFromStartedSuite),
  )
  const unselected = rest.filter((own) => !untimed.has(own))

  const messages = needsProof ? oddExitCode(comparison) : []
  if (unreached.size > 0) {
    const suites = new Set([...unreached].map(({ test }) => suiteOf(test) || test.name))
    messages.push(
      `The command failed without running ${some([...suites])}, which the baseline ran and the checkout still has. A shell stops at the first command that fails, so give each suite a step of its own.`,
    )
  }
  if (missed.size > 0) {
    messages.push(
      `${didNotRun([...missed])} ${NO_STOPPING} If a test is meant not to run, mark it as skipped, or take the baseline from the same command.`,
    )
  }
  if (untimed.size > 0)
    messages.push(`${didNotRun([...untimed])} A bench without a time cannot pass fail-on: slower. See its output.`)
  return {
    problems: messages.map((message): Problem => ({ message })),
    notes: unselected.length > 0 ? [didNotRun(unselected)] : [],
  }
}

function didNotRun(absent: Absent[]): string {
  const names = someOf(absent, ({ test }) => test.name)
  const them = absent.length === 1 ? 'it' : 'them'
  return `${count(absent.length, 'test')} of the baseline did not run, though the checkout still has ${them}: ${names}.`
}

/** The tests of the suites that a failed command never started, as in the second half of `suite1; suite2`. */
function unreachedSteps(absent: Absent[], { results, isSameSelection, run = '' }: Comparison): Absent[] {
  const hasSeveralSteps = /;|&&|\n/.test(run.trim())
  const mayHideSteps = isSameSelection && !results.selection?.announced
  if (!results.exitCode || !(hasSeveralSteps || mayHideSteps)) return []
  // Tests with neither a suite nor a file cannot be told apart by where they come from.
  return absent.filter(({ test, isFromStartedSuite }) => !isFromStartedSuite || suiteOf(test) === '')
}

/** The tests that the run was asked for, and that nothing but an early end explains. */
function missedTests(absent: Absent[], { results, baseline, isSameSelection }: Comparison): Absent[] {
  const { tests, selection } = results
  // The tool itself said which tests it chose, and all of those ended.
  if (selection?.announced === 'tests') return []
  const last = tests.findLast(({ status }) => status !== 'skipped')
  const looksLikeBail = !selection?.announced && last?.status === 'failed'
  // Another command may select other tests, or may have gained a flag that stops it.
  if (!isSameSelection) return looksLikeBail && comeAfter(last, absent, baseline) ? absent : []

  const hasFailures = tests.some(({ status }) => status === 'failed')
  return absent.filter(({ isFromStartedSuite, isDoubtful }) => {
    if (!isFromStartedSuite) return looksLikeBail && !isDoubtful
    // Result files may come from a narrower command, which goldgate never saw.
    return isDoubtful ? looksLikeBail : selection !== undefined || hasFailures
  })
}

/** Whether the baseline ran every absent test later than this one. */
function comeAfter(test: TestResult, absent: Absent[], baseline: Report): boolean {
  const later = testsAfter(test, baseline)
  return absent.every((own) => later.has(own.test))
}

export function testsAfter(test: TestResult, { tests }: Report): Set<TestResult> {
  const name = stableName(test)
  return new Set(tests.slice(tests.findIndex((own) => stableName(own) === name) + 1))
}

function oddExitCode({ results, baseline }: Comparison): string[] {
  const { exitCode, tests } = results
  const failures = tests.filter(({ status }) => status === 'failed').length
  const failuresGaveOne = baseline.exitCode === 1 && baseline.counts.failed > 0
  const isOdd = exitCode && exitCode !== 1 && exitCode !== failures
  return failuresGaveOne && isOdd && isComplete(results)
    ? [`The command exited with code ${exitCode}, where in the baseline failed tests gave 1.`]
    : []
}
