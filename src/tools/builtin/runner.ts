import { contentOf } from '../../checkout/paths.js'
import type { BlobCollector } from '../../model/blobs.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { jobCount } from '../../process/pool.js'
import { longestFirst } from '../../run/shard.js'
import { visible, visibleLine } from '../../text/visible.js'
import { count, number, some } from '../../text/words.js'
import type { Context, Request, RunnerResults } from '../context.js'
import { customDiff } from '../turnt/verdict.js'
import type { Execution } from './engine/engine.js'
import { executeTests } from './engine/execute.js'
import { observe } from './observe.js'
import { resultOf } from './result.js'
import { headingOf, type Pass, runSnapshotSuite, timingOf } from './suite.js'
import { type Plan, type SnapshotTest, turntLabel } from './test.js'

/** Runs a plan on the built-in engine. */
export function runBuiltin(plan: Plan, request: Request, context: Context): Promise<RunnerResults> {
  // A spare worker keeps the processors busy while another waits for its next command.
  const jobs = jobCount(request.jobs ?? 1, 1)
  return runSnapshotSuite(plan, request, context, (tests, purpose, collector) =>
    context.log.group(headingOf(purpose, tests.length), () => execute(tests, jobs, request, collector, context)),
  )
}

async function execute(
  all: SnapshotTest[],
  jobs: number,
  { timeout, verbose }: Request,
  collector: BlobCollector,
  context: Context,
): Promise<Pass> {
  const byPath = groupBy(
    all.filter((test) => !test.skip),
    ({ path }) => path,
  )
  // Started last, a long test would run on alone.
  const timed = jobs > 1 ? longestFirst([...byPath.keys()], await timingOf(context)) : undefined
  const tests = timed?.flatMap(([path]) => byPath.get(path) ?? []) ?? all.filter((test) => !test.skip)
  const { log } = context
  log.progress?.({ kind: 'planned', total: tests.length })
  const prepare = (index: number): void =>
    log.progress?.({ kind: 'began', name: turntLabel(tests[index] as SnapshotTest) })
  const inspect = (test: SnapshotTest, execution: Execution): TestResult => {
    const seen = observe(test, execution, context.cwd)
    const result = resultOf(test, seen, context, collector)
    // The project's own diff command may make sense of output that a line diff cannot.
    if (test.diffCommand && result.diffs)
      result.output = customDiff(test, seen.mismatches, execution, context.cwd, context.env) + (result.output ?? '')
    if (verbose) log.output(visible(String(contentOf(execution.stderr) ?? '')))
    if (log.progress) log.progress({ kind: 'ended', name: turntLabel(test), hasFailed: result.status === 'failed' })
    else if (verbose || (result.status === 'failed' && !context.isTrial))
      log.output(`${result.status} ${visibleLine(turntLabel(test))}\n`)
    return result
  }
  const running: string[] = []
  const onStopped = (test: SnapshotTest): number => running.push(turntLabel(test))
  const outcomes = await executeTests(tests, { jobs, timeout, prepare, inspect, onStopped }, context)
  const executed = new Map(tests.map((test, index) => [test, outcomes[index]]))
  const results = new Map<SnapshotTest, TestResult>()
  for (const test of all) {
    const result = test.skip ? resultOf(test, { mismatches: [] }, context, collector) : executed.get(test)
    if (result) results.set(test, result)
  }
  const missing = all.length - results.size
  const during = running.length > 0 ? ` while running ${some(running, 8)}` : ''
  const message = `The run was cancelled${during}. ${number(missing)} of ${count(all.length, 'test')} never reported.`
  return { results, problems: missing > 0 ? [{ message }] : [] }
}
