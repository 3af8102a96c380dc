import { culpritsOf, type TargetRun } from '../../formats/libtest/target-run.js'
import type { Context } from '../context.js'
import { type CargoArgs, withoutHarnessOptions } from './args.js'
import { cargoTest } from './invoke.js'

const MAX_SKIPPED = 200

/**
 * With several threads, libtest names a test only when it ends, and a crash loses what earlier failures
 * printed. So a binary that died runs again, one test at a time. The first run's verdicts stand.
 */
export async function findCulprit(
  { target, suites: [suite] }: TargetRun,
  args: CargoArgs,
  timeout: number | undefined,
  context: Context,
): Promise<void> {
  if (!target || target.isDoc || !suite || suite.finished) return
  const known = culpritsOf(suite).length > 0
  if (known && !suite.tests.some((test) => test.status === 'failed')) return
  const passed = suite.tests.filter((test) => test.status === 'passed').slice(0, MAX_SKIPPED)
  const skips =
    args.filters.length + args.harness.length === 0
      ? ['--exact', ...passed.flatMap(({ name }) => ['--skip', name])]
      : []
  const harness = [
    ...withoutHarnessOptions(args.harness, /^--(?:test-threads|no-?capture)/),
    ...skips,
    '--nocapture',
    '--test-threads=1',
  ]
  const { log } = await cargoTest({ ...args, targets: target.selector, harness }, timeout, context)
  const again = log.runs.find((run) => run.target?.suite === target.suite)?.suites[0]
  if (!again) return
  for (const [name, text] of again.printed) if (!suite.printed.has(name)) suite.printed.set(name, text)
  const [culprit] = culpritsOf(again)
  if (!known && culprit !== undefined && !suite.tests.some(({ name }) => name === culprit)) suite.running.add(culprit)
}
