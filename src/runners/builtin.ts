import { availableParallelism } from 'node:os'
import type { Context } from '../context.js'
import { UsageError } from '../errors.js'
import type { Results, TestResult } from '../report/model.js'
import type { Settings } from '../settings.js'
import { type Execution, executeTests } from '../snapshot/engine/engine.js'
import { suiteKind } from '../snapshot/kind.js'
import { observe } from '../snapshot/observe.js'
import { resultOf } from '../snapshot/result.js'
import { planRunt } from '../snapshot/runt-plan.js'
import { markDisagreements } from '../snapshot/shared.js'
import { type Plan, type SnapshotTest, turntLabel } from '../snapshot/test.js'
import { turntOptionsOf } from '../snapshot/turnt-options.js'
import { planTurnt } from '../snapshot/turnt-plan.js'
import { customDiff } from '../snapshot/turnt-verdict.js'
import { visibleLine } from '../text/visible.js'
import { count, number } from '../text/words.js'

export async function runBuiltin(settings: Settings, context: Context): Promise<Results> {
  const options = turntOptionsOf(settings)
  const isRunt = suiteKind(settings, context.cwd) === 'runt'
  if (isRunt && settings.args.length > 0) throw new UsageError('args has no effect on a runt.toml suite. Remove it.')
  const plan: Plan = isRunt ? planRunt(settings, context) : planTurnt(options, ['goldgate', 'turnt'], context)
  const jobs = settings.jobs ?? (options.parallel ? availableParallelism() : 1)
  const results = await execute(plan.tests, jobs, settings.timeout, context)
  const ran = plan.tests.flatMap((test, index) => (results[index] ? { test, result: results[index] } : []))
  markDisagreements(ran, context)
  const missing = plan.tests.length - ran.length
  const cancelled =
    missing > 0
      ? [
          {
            message: `The run was cancelled. ${number(missing)} of ${count(plan.tests.length, 'test')} never reported.`,
          },
        ]
      : []
  return {
    tests: ran.map(({ result }) => result),
    problems: [...plan.problems, ...cancelled],
    notes: plan.notes?.length ? plan.notes : undefined,
  }
}

async function execute(
  all: SnapshotTest[],
  jobs: number,
  timeout: number | undefined,
  context: Context,
): Promise<(TestResult | undefined)[]> {
  const tests = all.filter((test) => !test.skip)
  let done = 0
  const inspect = (test: SnapshotTest, execution: Execution): TestResult => {
    const seen = observe(test, execution, context.cwd)
    const result = resultOf(test, seen, context)
    // The project's own diff command may make sense of output that a line diff cannot.
    if (test.diffCommand && result.diffs)
      result.output = customDiff(test, seen.mismatches, execution, context.cwd, context.env) + (result.output ?? '')
    context.log.progress(++done, tests.length, `${result.status} ${visibleLine(turntLabel(test))}\n`)
    return result
  }
  const results =
    tests.length === 0
      ? []
      : await context.log.group(`Run ${count(tests.length, 'test')}`, () =>
          executeTests(tests, { jobs, timeout, inspect }, context),
        )
  let next = 0
  return all.map((test) => (test.skip ? resultOf(test, { mismatches: [] }, context) : results[next++]))
}
