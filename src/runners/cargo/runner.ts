import { locate } from '../../checkout/locate.js'
import type { Context } from '../../context.js'
import { addCargoLog } from '../../formats/libtest/reader.js'
import { filterFor } from '../../formats/libtest/rerun.js'
import type { TargetRun } from '../../formats/libtest/target-run.js'
import { jobCount } from '../../process/pool.js'
import type { Findings } from '../../report/findings.js'
import type { Results, TestResult } from '../../report/model.js'
import { groupBy, joinResults, noResults } from '../../report/results.js'
import type { Settings } from '../../settings.js'
import { checkExit } from '../exit-problem.js'
import { retryFailed } from '../retry.js'
import type { RunnerResults } from '../table.js'
import { type CargoArgs, cargoArgsOf, enablingOptions, exactly, withoutFilters } from './args.js'
import { findCulprit } from './culprit.js'
import { cargoTest, type Invoked } from './invoke.js'
import { collectingPending, type Pending } from './pending.js'
import { shardRuns } from './shard.js'
import { attachSnapshots } from './snapshots.js'
import { readWorkspace, rerunPrefix, type Workspace } from './workspace.js'

interface Session {
  args: CargoArgs
  workspace: Workspace
  timeout: number | undefined
  context: Context
}

interface Attempt extends Results {
  runs: TargetRun[]
}

export async function runCargo(settings: Settings, outer: Context): Promise<RunnerResults> {
  const args = cargoArgsOf(settings)
  // A variable rather than --test-threads, which a harness of the project's own may refuse.
  const context = settings.jobs
    ? { ...outer, env: { ...outer.env, RUST_TEST_THREADS: String(jobCount(settings.jobs)) } }
    : outer
  const session: Session = { args, workspace: await readWorkspace(args, context), timeout: settings.timeout, context }
  const share = settings.shard
    ? await shardRuns(args, settings.shard, (own, quiet) => cargoTest(own, session.timeout, context, quiet))
    : { items: [args] }
  if ('exit' in share) return resultsOf(share, new Map(), session)

  const attempts: Attempt[] = []
  for (const own of share.items) attempts.push(await attempt(own, session))
  const { tests, problems } = joinResults(attempts)
  const runs = attempts.flatMap((own) => own.runs)
  // A harness of the project's own may ignore the filter, and must not hide that it matched nothing.
  const filtered = !settings.shard && args.filters.length + args.harness.length > 0
  const matchedNothing =
    filtered &&
    runs.some((run) => run.suites.length > 0) &&
    runs.every((run) => run.suites.every((suite) => suite.announced === 0))
  const items = tests.filter((test) => !matchedNothing || test.status === 'failed').map((result) => ({ result }))
  await retryFailed(items, settings.retries, context.signal, (failed) =>
    rerun(
      failed.map(({ result }) => result),
      runs,
      session,
    ),
  )
  return { tests: items.map(({ result }) => result), problems, plan: share.plan }
}

async function attempt(args: CargoArgs, session: Session): Promise<Attempt> {
  const [invoked, pending] = await collectingPending(session.workspace, session.context, async (context) => {
    const first = await cargoTest(args, session.timeout, context)
    if (first.exit.kind === 'exited')
      for (const run of first.log.runs) await findCulprit(run, args, session.timeout, context)
    return first
  })
  return resultsOf(invoked, pending, session)
}

function resultsOf(
  { log, exit, output, printed }: Invoked,
  pending: Pending,
  { args, workspace, context }: Session,
): Attempt {
  const findings: Findings = noResults()
  addCargoLog(findings, log, "cargo's output", {
    cargo: rerunPrefix(['test'], args, context),
    harness: enablingOptions(args),
  })
  if (findings.problems.length === 0 || exit.kind !== 'exited') checkExit(findings, 'cargo', exit, output)
  const results = locate(findings, context.root, workspace.root)
  attachSnapshots(results.tests, { ...context, workspaceRoot: workspace.root, pending, printed })
  return { ...results, runs: log.runs }
}

/** The package selection stays as it was, since another would change the features that cargo builds with. */
async function rerun(failed: TestResult[], runs: TargetRun[], session: Session): Promise<(TestResult | undefined)[]> {
  const again = new Map<string, TestResult>()
  const keyOf = ({ suite, name }: TestResult): string => `${suite}\0${name}`
  for (const [suite, tests] of groupBy(failed, (test) => test.suite)) {
    const { target, suites = [] } = runs.find((run) => run.target?.suite === suite) ?? {}
    if (!target) continue
    const names = tests.map(({ name }) => name)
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
        if (result.suite === suite) again.set(keyOf(result), result)
    }
  }
  return failed.map((test) => again.get(keyOf(test)))
}
