import type { Finding, FoundProblem } from '../../model/findings.js'
import { groupBy } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { lastLines } from '../../text/clip.js'
import { count } from '../../text/words.js'
import { benchesIn } from '../bench/rust.js'
import { kindIn } from '../failure-kind.js'
import { withCases } from '../rust/cases.js'
import { crashIn } from '../rust/crash.js'
import { explainRustFailure } from '../rust/failure.js'
import { declarationClue, doctestPlace, type Target } from '../rust/target.js'
import type { LibtestSuite } from './suite.js'

/** What the log says of one test binary, from cargo's heading to the next. */
export interface TargetRun {
  /** Unknown in a log without cargo's stderr. */
  target?: Target
  /** cargo-hack's feature flags. */
  features: string[]
  /** None for a `harness = false` target, and two for edition 2024's doctests. */
  suites: LibtestSuite[]
  /** What came after the last suite, or instead of any. */
  after: string
  /** cargo's words for rerunning it, which it prints when the binary fails. */
  failedAs?: string[]
  /** Whether the log shows that the binary ended. */
  ended: boolean
}

export function testsOf(run: TargetRun): Finding[] {
  const benches = benchesIn(run.after).map((test) => ({ ...test, suite: run.target?.suite }))
  const own = libtestsOf(run)
  // Benches stand for the binary that printed them, unless that failed.
  return benches.length === 0
    ? own
    : [...own.filter(({ bareTarget, status }) => !bareTarget || status === 'failed'), ...benches]
}

function libtestsOf(run: TargetRun): Finding[] {
  const { target, suites } = run
  if (suites.length === 0)
    return target && !target.isDoc && (run.ended || run.failedAs) ? [wholeBinary(run, target)] : []
  return suites.flatMap((suite) => {
    const culprits = culpritsOf(suite)
    const crash = culprits.length > 0 ? crashOf(suite, run) : undefined
    const dead = new Set(crash && culprits.map((name) => ({ ...crash, name })))
    const tests = crash ? [...suite.tests, ...dead] : suite.tests
    const panics = suite.tests.some((test) => test.status === 'failed') ? uncapturedPanics(suite) : undefined
    for (const test of tests) {
      if (target) test.suite = target.suite
      if (test.status !== 'failed') continue
      test.clue = { ...declarationClue(test.name, target), ...test.clue }
      if (!dead.has(test)) {
        const printed = suite.printed.get(test.name) ?? ''
        const uncaptured = printed.includes(`thread '${test.name}'`) ? undefined : panics?.get(test.name)?.join('')
        explainRustFailure(test, uncaptured ?? printed, target?.packageDir)
        if (!test.message && !suite.finished) test.message = 'failed, and the test binary ended before it printed why'
      }
      test.kind ??= kindIn(test)
      // A doctest's panic is in a temporary file, or on the wrong line.
      Object.assign(test, doctestPlace(test.name))
    }
    return withCases(tests, suite.untangled ?? suite.loose, target?.packageDir)
  })
}

/** The tests that were running when the binary died. Pretty output names them only if they ran one at a time. */
export function culpritsOf(suite: LibtestSuite): string[] {
  if (suite.finished) return []
  const overflowed = /^thread '(.{1,1000}?)' (?:\(\d+\) )?has overflowed its stack/m.exec(suite.loose)?.[1]
  return overflowed && overflowed !== 'main' ? [overflowed] : [...suite.running]
}

function causeOf(text: string): string {
  return (
    /^ {0,4}process didn't exit successfully: .*\(((?:signal|exit \w+): [^()]{1,100})\)$/m.exec(
      lastLines(text, 200),
    )?.[1] ?? ''
  )
}

function crashOf(suite: LibtestSuite, { target, after, failedAs, ended }: TargetRun): Finding {
  const text = suite.loose + after
  const test: Finding = { name: '', status: 'failed' }
  const own = text.split(/^Caused by:$|error: test failed, to rerun pass/m)[0] ?? ''
  explainRustFailure(test, crashIn(own) ? own : lastLines(own, 200), target?.packageDir)
  test.kind = ended || failedAs || crashIn(own) ? 'crash' : 'interrupted'
  if (crashIn(own)) return test
  const cause = causeOf(text) || (ended && !failedAs ? 'it exited with code 0' : '')
  const detail = test.message ? `: ${test.message}` : ''
  return { ...test, message: `the test binary ended while this test was running${cause && ` (${cause})`}${detail}` }
}

/** Under --nocapture with several threads, a panic is known only by its thread's name. */
function uncapturedPanics({ loose }: LibtestSuite): Map<string | undefined, string[]> {
  return groupBy(
    loose.replace(/^(?:ok|FAILED)$/gm, '').split(/^(?=thread ')/m),
    (piece) => /^thread '(.{1,1000}?)' /.exec(piece)?.[1],
  )
}

function wholeBinary({ after, failedAs }: TargetRun, target: Target): Finding {
  const test: Finding = {
    name: target.selector[1] ?? target.suite,
    suite: target.suite,
    status: failedAs ? 'failed' : 'passed',
    bareTarget: target,
  }
  if (!failedAs) return test
  test.message = `its own harness failed${causeOf(after) && ` (${causeOf(after)})`}`
  test.kind = causeOf(after).startsWith('signal') ? 'crash' : 'exit-code'
  test.clue = { sources: target.source ? [target.source] : [], symbols: ['main'] }
  explainRustFailure(test, after.split('error: test failed, to rerun pass')[0] ?? '', target.packageDir)
  return test
}

export function problemsOf(run: TargetRun, tests: Finding[], source: string): Problem[] {
  const subject = run.target?.suite ?? source
  const unfinished = run.suites.filter((suite) => !suite.finished)
  const problems: Problem[] = unfinished.map((suite) => {
    const culprits = culpritsOf(suite).length
    const missing = Math.max(0, suite.announced - suite.tests.length - culprits)
    const cause = causeOf(suite.loose + run.after)
    const sentence = `${subject} ended before its summary${cause && ` (${cause})`}: ${count(missing, 'test')} of ${suite.announced} never ${culprits ? 'ran' : 'reported'}.`
    return culprits > 0 ? { message: sentence } : crashProblem(sentence, suite.loose + run.after)
  })
  const anyFailed = tests.some((test) => test.status === 'failed')
  if (run.suites.length === 0 && run.target && !run.ended && !run.failedAs && tests.length === 0) {
    problems.push({
      message: `${source} ends inside ${subject}. If that target has its own harness, let goldgate run the command, so that it sees the exit code.`,
    })
  } else if (unfinished.length === 0 && run.suites.length > 0 && crashIn(run.after)) {
    problems.push({ ...crashProblem(`${subject} failed after its tests had finished.`, run.after), testsRan: true })
  } else if (unfinished.length === 0 && run.failedAs && !anyFailed) {
    problems.push(
      crashProblem(
        `${subject} failed, though none of its tests did.`,
        run.suites.map((suite) => suite.loose).join('\n') + run.after,
      ),
    )
  }
  return problems
}

function crashProblem(sentence: string, text: string): FoundProblem {
  const crash = crashIn(text)
  if (!crash) return { message: `${sentence}\n${lastLines(text, 30)}` }
  return { message: `${sentence} ${crash.message}\n${crash.report}`, clue: { places: crash.places } }
}
