import { locate } from '../../checkout/locate.js'
import { withoutInventedPasses } from '../../formats/libtest/manifest.js'
import { addCargoLog } from '../../formats/libtest/reader.js'
import { filterFor } from '../../formats/libtest/rerun.js'
import { withoutKind } from '../../formats/libtest/suite.js'
import type { TargetRun } from '../../formats/libtest/target-run.js'
import type { Findings } from '../../model/findings.js'
import { fullName } from '../../model/id.js'
import { groupBy, noResults } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { jobCount } from '../../process/pool.js'
import { withEnding } from '../../run/ending.js'
import { withRetries } from '../../run/retry.js'
import { type Context, joinRuns, type Request, type RunnerResults } from '../context.js'
import { type CargoArgs, cargoArgsOf, enablingOptions, exactly, hasFilter, withoutFilters } from './args.js'
import { findCulprit } from './culprit.js'
import { cargoTest, type Invoked } from './invoke.js'
import { collectingPending, type Pending } from './pending.js'
import { shardRuns } from './shard.js'
import { withSnapshots } from './snapshots.js'
import { cargoRecipe } from './update.js'
import { wantedRuns } from './wanted.js'
import { readWorkspace, rerunPrefix, type Workspace } from './workspace.js'

interface CargoSession {
  args: CargoArgs
  workspace: Workspace
  timeout: number | undefined
  context: Context
}

interface CargoRun extends RunnerResults {
  runs: TargetRun[]
}

export async function runCargo(request: Request, outer: Context): Promise<RunnerResults> {
  const args = cargoArgsOf(request)
  // A variable rather than --test-threads, which a harness of the project's own may refuse.
  const context = request.jobs
    ? { ...outer, env: { ...outer.env, RUST_TEST_THREADS: String(jobCount(request.jobs)) } }
    : outer
  const session: CargoSession = {
    args,
    workspace: await readWorkspace(args, context),
    timeout: request.timeout,
    context,
  }
  const wanted = context.only && wantedRuns(context.only, args, session.workspace)
  const share = request.shard
    ? await shardRuns(args, request.shard, (own, quiet) => cargoTest(own, session.timeout, context, quiet))
    : { items: wanted ?? [args] }
  if ('exit' in share) return resultsOf(share, new Map(), session)

  const attempts: CargoRun[] = []
  for (const own of share.items) attempts.push(await attempt(own, session))
  const joined = joinRuns(attempts)
  const runs = attempts.flatMap((own) => own.runs)
  // A harness of the project's own may ignore the filter, and must not hide that it matched nothing.
  const filtered = !request.shard && hasFilter(args)
  const matchedNothing =
    filtered &&
    runs.some((run) => run.suites.length > 0) &&
    runs.every((run) => run.suites.every((suite) => suite.announced === 0))
  const first = joined.tests.filter((test) => !matchedNothing || test.status === 'failed')
  const tests = await withRetries(first, request.retries, context.signal, (failed) => rerun(failed, runs, session))
  const recipe = cargoRecipe(tests, args, session.workspace)
  return { ...joined, tests, recipe, plan: share.plan, isNarrowed: wanted !== undefined }
}

function attempt(args: CargoArgs, session: CargoSession): Promise<CargoRun> {
  return collectingPending(session.workspace.root, session.context, async (context, collect) => {
    const invoked = await cargoTest(args, session.timeout, context)
    if (invoked.exit.kind === 'exited')
      for (const run of invoked.log.runs) await findCulprit(run, args, session.timeout, context)
    return resultsOf(invoked, collect(), session)
  })
}

function resultsOf(
  { log, exit, output, printed }: Invoked,
  pending: Pending,
  { args, workspace, context }: CargoSession,
): CargoRun {
  const findings: Findings = noResults()
  addCargoLog(findings, log, "cargo's output", {
    cargo: rerunPrefix(['test'], args, context),
    harness: enablingOptions(args),
  })
  const checked = withoutInventedPasses({ ...findings, failureCodes: [101] }, context.root)
  const ended =
    checked.problems.length === 0 || exit.kind !== 'exited' ? withEnding(checked, 'cargo', { exit, output }) : checked
  const evidence = { root: context.root, workspaceRoot: workspace.root, pending, printed }
  return { ...withSnapshots(locate(ended, context.root, workspace.root), evidence), runs: log.runs }
}

/** The package selection stays as it was, since another would change the features that cargo builds with. */
async function rerun(
  failed: TestResult[],
  runs: TargetRun[],
  session: CargoSession,
): Promise<(TestResult | undefined)[]> {
  const again = new Map<string, TestResult>()
  for (const [suite, tests] of groupBy(failed, (test) => test.suite)) {
    const { target, suites = [] } = runs.find((run) => run.target?.suite === suite) ?? {}
    if (!target) continue
    const names = [...new Set(tests.flatMap(({ name, parents }) => parents ?? withoutKind(name)))]
    const filters = target.isDoc
      ? names.map((name) =>
          filterFor(
            name,
            suites.flatMap((own) => own.tests),
          ),
        )
      : exactly(names)
    for (const args of suites.length === 0
      ? [session.args]
      : filters.map((filter) => withoutFilters(session.args, filter))) {
      const { tests: results, problems } = await attempt({ ...args, targets: target.selector }, session)
      // A pass that comes with a leak or a crash is no pass.
      for (const result of problems.length === 0 ? results : [])
        if (result.suite === suite) again.set(fullName(result), result)
    }
  }
  return failed.map((test) => again.get(fullName(test)))
}
