import type { Context } from '../context.js'
import type { Problem, TestResult } from '../report/model.js'
import type { Settings } from '../settings.js'
import { markDisagreements } from '../snapshot/shared.js'
import type { Plan, SnapshotTest } from '../snapshot/test.js'
import { retryFailed } from './retry.js'
import { shareOf } from './shard.js'
import type { RunnerResults } from './table.js'

/** One pass over some tests. A test that never reported has no result, and then there is a problem. */
export interface Pass {
  results: Map<SnapshotTest, TestResult>
  problems: Problem[]
}

/** What the two snapshot runners share: sharding, retries, and comparing environments. */
export async function runSnapshotSuite(
  plan: Plan,
  settings: Settings,
  context: Context,
  execute: (tests: SnapshotTest[], isRetry: boolean) => Promise<Pass>,
): Promise<RunnerResults> {
  // By file, so that the environments which share its snapshot run side by side.
  const share = shareOf(plan.tests, (test) => test.path, settings.shard)
  const first =
    share.items.length > 0
      ? await execute(share.items, false)
      : { results: new Map<SnapshotTest, TestResult>(), problems: [] }
  const ran = [...first.results].map(([test, result]) => ({ test, result }))
  const problems = [...plan.problems, ...first.problems]
  await retryFailed(ran, first.problems.length > 0 ? 0 : settings.retries, context.signal, async (failed) => {
    const again = await execute(
      failed.map(({ test }) => test),
      true,
    )
    problems.push(...again.problems)
    return failed.map(({ test }) => again.results.get(test))
  })
  markDisagreements(ran, context)
  return {
    tests: ran.map(({ result }) => result),
    problems,
    notes: plan.notes?.length ? plan.notes : undefined,
    plan: share.plan,
  }
}
