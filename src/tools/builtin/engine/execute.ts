import { basename, dirname, resolve } from 'node:path'
import { contentOf } from '../../../checkout/paths.js'
import { causeAndPathOf } from '../../../model/errors.js'
import { writeScratch } from '../../../process/scratch.js'
import { Trials } from '../../../run/trial.js'
import { inCopy } from '../../../sandbox/copy.js'
import { writeIn } from '../../../sandbox/write.js'
import type { Context, FileChange, Sandboxed } from '../../context.js'
import type { SnapshotTest } from '../test.js'
import { type EngineOptions, type Execution, executeOnce } from './engine.js'
import { sideFilesOf } from './side-files.js'

const HOLDS_COPYS_PATH = "its output has the path of the checkout's copy. Delete its side file, and run it again"

/** Runs the tests and inspects each. A test that a cancellation kept from finishing has no result. */
export async function executeTests<Result>(
  tests: readonly SnapshotTest[],
  options: EngineOptions<Result>,
  context: Context,
): Promise<(Result | undefined)[]> {
  // A command such as make skips a side file that is up to date. Without the file it has to show what it writes.
  const unproven: { test: SnapshotTest; index: number; first: Execution }[] = []
  const inspect = (test: SnapshotTest, execution: Execution, index: number): Result | undefined => {
    const isUnproven = execution.stale.length > 0 && execution.code === test.exitCode
    if (!isUnproven) return options.inspect(test, execution, index)
    unproven.push({ test, index, first: execution })
    return undefined
  }
  const results = await executeOnce(tests, { ...options, inspect }, context)
  const again = unproven.map(({ test }) => test)
  const fault = await executeInCopy(again, [], options, context, (position, execution, copy) => {
    const { test, index } = unproven[position] as (typeof unproven)[number]
    results[index] = options.inspect(test, seenFromCheckout(execution, sideFilesOf(test, copy.cwd), copy), index)
  })
  if (!fault || context.signal.aborted) return results
  const message = `left its side file as it was, and could not run again: ${fault}`
  const failure = { kind: 'interrupted', message } as const
  for (const { test, index, first } of unproven) results[index] ??= options.inspect(test, { ...first, failure }, index)
  return results
}

/** A trial of these tests in the checkout's copy, each without its side files. Returns why not, if there can be none. */
export async function executeInCopy(
  tests: SnapshotTest[],
  files: FileChange[],
  { jobs, timeout }: Pick<EngineOptions<void>, 'jobs' | 'timeout'>,
  context: Context,
  inspect: (index: number, execution: Execution, copy: Sandboxed) => void,
): Promise<string | undefined> {
  if (tests.length === 0 || context.signal.aborted) return undefined
  const folders = tests.flatMap((test) => [test.directory, dirname(resolve(context.cwd, test.path))])
  return inCopy(context, folders, async (copy) => {
    const { inward } = copy.sandbox
    const moved = tests.map((test) => ({ ...test, directory: inward(test.directory), command: inward(test.command) }))
    const prepare = (index: number): void => {
      for (const file of sideFilesOf(tests[index] as SnapshotTest, context.cwd)) writeIn(copy, inward(file))
    }
    const options: EngineOptions<void> = {
      jobs,
      timeout,
      saves: true,
      prepare,
      inspect: (_, execution, index) => inspect(index, execution, copy),
    }
    const trials = new Trials(copy, (_, place) => executeOnce(moved, options, place).then(() => ({})))
    await trials.run({ tests: 'all', files })
    return undefined
  }).catch(causeAndPathOf)
}

/** The execution as it would have been in the checkout, without the copy's path in any output. */
function seenFromCheckout(execution: Execution, sideFiles: string[], { sandbox }: Sandboxed): Execution {
  let { failure } = execution
  const outward = (file: string, index: number): string => {
    const content = contentOf(file)
    const real = content && sandbox.outwardFile(content)
    if (content && !real) failure ??= { kind: 'interrupted', message: HOLDS_COPYS_PATH }
    return real ? writeScratch(`${execution.stdout}.outward`, `${index}-${basename(file)}`, real) : file
  }
  const [stdout = '', stderr = '', ...sides] = [execution.stdout, execution.stderr, ...sideFiles].map(outward)
  const movedTo = new Map(sideFiles.map((file, index) => [sandbox.outward(file), sides[index] as string]))
  return { ...execution, failure, stdout, stderr, movedTo, stale: execution.stale.map(sandbox.outward) }
}
