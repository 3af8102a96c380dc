import { resolve } from 'node:path'
import { originFinder } from '../../checkout/locate.js'
import { repositoryPath } from '../../checkout/paths.js'
import { BlobCollector } from '../../model/blobs.js'
import { fullName } from '../../model/id.js'
import { groupBy, withRemarks } from '../../model/results.js'
import type { Problem, TestResult } from '../../model/types.js'
import { withRetries } from '../../run/retry.js'
import { readSnapshots, rewritesSince, withRewrites } from '../../run/rewritten.js'
import { shareOf, type Timing } from '../../run/shard.js'
import { commandLine } from '../../text/shell.js'
import { count, some } from '../../text/words.js'
import type { Context, Request, RunnerResults } from '../context.js'
import { orphanNotes } from './orphans.js'
import { withPipeCrashes } from './pipe-crash.js'
import { putBackOwnWrites } from './put-back.js'
import type { Plan, SnapshotTest } from './test.js'
import { snapshotPathsOf, usesOf } from './uses.js'

/** One pass over some tests. A test that never reported has no result, and then there is a problem. */
export interface Pass {
  results: Map<SnapshotTest, TestResult>
  problems: Problem[]
}

/** Why the tests run. Their heading in the log says so. */
export type Purpose = 'Run' | 'Retry' | 'Confirm'

export function headingOf(purpose: Purpose, amount: number, runner = ''): string {
  const tests = count(amount, 'test') + runner
  return purpose === 'Confirm' ? `Check that the new output of ${tests} is the same each time` : `${purpose} ${tests}`
}

type ExecutePass = (tests: SnapshotTest[], purpose: Purpose, collector: BlobCollector) => Promise<Pass>

/** What the two snapshot runners share: choosing, sharding, retries, and the record of snapshots. */
export async function runSnapshotSuite(
  whole: Plan,
  request: Request,
  context: Context,
  execute: ExecutePass,
): Promise<RunnerResults> {
  const plan = withOnlyWanted(whole, context)
  const isNarrowed = context.only !== undefined
  // By file, so that the environments which share its snapshot run side by side.
  const share = shareOf(plan.tests, (test) => test.path, request.shard, request.shard && (await timingOf(context)))
  const { warnings = [] } = plan
  const isPartial = isNarrowed || request.shard !== undefined || request.envs.length > 0
  const notes = [...(plan.notes ?? []), ...(isPartial ? [] : orphanNotes(plan, context))]
  for (const warning of context.isTrial ? [] : warnings) context.log.warn(warning)
  const run = async (): Promise<RunnerResults> => {
    const collector = new BlobCollector()
    const purpose = context.isTrial ? 'Confirm' : 'Run'
    const first: Pass =
      share.items.length > 0 ? await execute(share.items, purpose, collector) : { results: new Map(), problems: [] }
    const problems = [...plan.problems, ...first.problems]
    const retries = first.problems.length > 0 ? 0 : request.retries
    const reported = [...first.results.keys()]
    const results = await withRetries([...first.results.values()], retries, context.signal, async (_, indices) => {
      const failed = indices.map((index) => reported[index] as SnapshotTest)
      const again = await execute(failed, 'Retry', collector)
      problems.push(...again.problems)
      return failed.map((test) => again.results.get(test))
    })
    const found = reported.map((test, index) => ({ test, result: results[index] as TestResult }))
    const ran = await withPipeCrashes(found, collector.blobs, request, context)
    const idle = plan.idle.concat(plan.tests.filter((test) => !first.results.has(test)))
    const originOf = originFinder(context.root)
    return {
      tests: ran.map(({ test, result }) => {
        if (!result.command) return result
        const origin = result.output && !result.diffs ? originOf(result.output, test.directory) : undefined
        return { ...result, origin, reproduce: rerunLine(test, request) }
      }),
      problems,
      notes: notes.length + warnings.length > 0 ? [...warnings, ...notes] : undefined,
      snapshots: usesOf(ran, idle, context),
      blobs: collector.blobs,
      plan: share.plan,
      hasFileTests: true,
      recipe: problems.length === plan.problems.length ? { runner: 'outputs' } : undefined,
      isNarrowed,
    }
  }
  const paths = share.items.flatMap((test) => snapshotPathsOf(test, context))
  const seen = readSnapshots(context.root, paths)
  const results = await run()
  const rewrites = rewritesSince(seen, context.root, paths)
  const undone = await putBackOwnWrites(rewrites, share.items, request, context)
  const failed = withRewrites(results, rewrites, context.root, 'Have the command write its output to another file')
  return withRemarks(failed, { notes: undone.length > 0 ? [`Put back as before the run: ${some(undone, 10)}.`] : [] })
}

function withOnlyWanted(plan: Plan, { only, root, cwd }: Context): Plan {
  if (!only) return plan
  const wanted = new Set(only.map(fullName))
  const byWanted = groupBy(plan.tests, ({ path, env }) =>
    wanted.has(fullName({ name: repositoryPath(root, resolve(cwd, path)), suite: env })),
  )
  return { ...plan, tests: byWanted.get(true) ?? [], idle: plan.idle.concat(byWanted.get(false) ?? []) }
}

/** It names goldgate, since the reader may have neither Turnt nor Runt. */
function rerunLine({ rerun }: SnapshotTest, { runner, runnerVersion, timeout }: Request): string {
  const flags = [
    runner === 'auto' ? [] : `--runner=${runner}`,
    runnerVersion ? `--runner-version=${runnerVersion}` : [],
    timeout === undefined ? [] : `--timeout=${timeout}`,
  ]
  return commandLine(['goldgate', 'run', ...flags.flat(), ...rerun()])
}

/** By a test's path from the working directory. */
export async function timingOf({ root, cwd, durations }: Context): Promise<Timing> {
  const known = await durations?.()
  return (path) => (known?.size ? known.get(repositoryPath(root, resolve(cwd, path))) : undefined)
}
