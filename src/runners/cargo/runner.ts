import { locate } from '../../checkout/locate.js'
import type { Context } from '../../context.js'
import { addCargoLog } from '../../formats/libtest/reader.js'
import { culpritsOf, type TargetRun } from '../../formats/libtest/target-run.js'
import type { Findings } from '../../report/findings.js'
import type { Results } from '../../report/model.js'
import { noResults } from '../../report/results.js'
import type { Settings } from '../../settings.js'
import { checkExit } from '../exit-problem.js'
import { type CargoArgs, cargoArgsOf, enablingOptions, hasOption } from './args.js'
import { type Invoked, invoke } from './invoke.js'
import { collectingPending } from './pending.js'
import { attachSnapshots } from './snapshots.js'
import { readWorkspace, rerunPrefix } from './workspace.js'

const MAX_SKIPPED = 1000

export async function runCargo(settings: Settings, outer: Context): Promise<Results> {
  const args = cargoArgsOf(settings)
  const workspace = await readWorkspace(args, outer)
  // A variable rather than --test-threads, which a harness of the project's own may refuse.
  const threads = settings.jobs ? { RUST_TEST_THREADS: String(settings.jobs) } : {}
  const [{ log, exit, output, printed }, pending] = await collectingPending(
    workspace,
    { ...outer, env: { ...outer.env, ...threads } },
    async (context) => {
      const first = await cargoTest(args, settings, context)
      if (first.exit.kind === 'exited')
        for (const run of first.log.runs) await findCulprit(run, args, settings, context)
      return first
    },
  )
  const findings: Findings = noResults()
  addCargoLog(findings, log, "cargo's output", {
    cargo: rerunPrefix(['test'], args, outer),
    harness: enablingOptions(args),
  })
  // A harness of the project's own may ignore the filter, and must not hide that it matched nothing.
  const matchedNothing =
    args.filters.length + args.harness.length > 0 &&
    log.runs.every((run) => run.suites.every((suite) => suite.announced === 0))
  if (matchedNothing) findings.tests = findings.tests.filter((test) => test.status === 'failed')
  if (findings.problems.length === 0 || exit.kind !== 'exited') checkExit(findings, 'cargo', exit, output)
  const results = locate(findings, outer.root, workspace.root)
  attachSnapshots(results.tests, { ...outer, workspaceRoot: workspace.root, pending, printed: [printed] })
  return results
}

function cargoTest(args: CargoArgs, { timeout }: Settings, context: Context): Promise<Invoked> {
  const ours = [
    hasOption(args.options, '--no-fail-fast') ? [] : '--no-fail-fast',
    // cargo's JSON says which package each binary belongs to. It changes nothing about the build.
    hasOption(args.options, '--message-format') ? [] : '--message-format=json-render-diagnostics',
  ].flat()
  const harness = [...args.filters, ...args.harness]
  const words = ['cargo', ...args.toolchain, 'test', ...args.packages, ...args.targets, ...args.options, ...ours]
  return invoke(harness.length > 0 ? [...words, '--', ...harness] : words, timeout, context)
}

/**
 * With several threads, libtest names a test only when it ends, and a crash loses what earlier failures
 * printed. So a binary that died runs again, one test at a time. The first run's verdicts stand.
 */
async function findCulprit(
  { target, suites: [suite] }: TargetRun,
  args: CargoArgs,
  settings: Settings,
  context: Context,
): Promise<void> {
  if (!target || target.isDoc || !suite || suite.finished) return
  const failed = suite.tests.filter((test) => test.status === 'failed')
  if (culpritsOf(suite).length > 0 && failed.length === 0) return
  const passed = suite.tests.filter((test) => test.status === 'passed').slice(0, MAX_SKIPPED)
  const skips =
    args.filters.length + args.harness.length === 0
      ? ['--exact', ...passed.flatMap(({ name }) => ['--skip', name])]
      : []
  const harness = [
    ...args.harness.filter(
      (word, index) => !/^--(?:test-threads|no-?capture)/.test(word) && args.harness[index - 1] !== '--test-threads',
    ),
    ...skips,
    '--nocapture',
  ]
  const { log } = await cargoTest({ ...args, targets: target.selector, harness }, settings, {
    ...context,
    env: { ...context.env, RUST_TEST_THREADS: '1' },
  })
  const again = log.runs.find((run) => run.target?.suite === target.suite)?.suites[0]
  if (!again) return
  for (const [name, text] of again.printed) if (!suite.printed.has(name)) suite.printed.set(name, text)
  const reported = new Set(suite.tests.map(({ name }) => name))
  const [culprit] = culpritsOf(again)
  if (culprit === undefined || reported.has(culprit) || culpritsOf(suite).length > 0) return
  suite.running.add(culprit)
}
