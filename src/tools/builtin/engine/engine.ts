import { existsSync, unlinkSync } from 'node:fs'
import { resolve } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Environment } from '../../../process/environment.js'
import { mapPooled } from '../../../process/pool.js'
import { withScratch } from '../../../process/scratch.js'
import { optimiseLate } from '../../../process/v8-tuning.js'
import type { Context } from '../../context.js'
import { RUNT_LAYOUT, type SnapshotTest } from '../test.js'
import { PlainCommands } from './plain-command.js'
import { NO_ROOM, Room } from './room.js'
import { PlatformShell, type Shell } from './shell.js'
import { FileLocks, sideFilesOf, withStaleFiles } from './side-files.js'
import { Watchdog, type Watched } from './watchdog.js'
import { SH, shellHabits, Worker } from './worker.js'

/** With fewer tests, V8 would optimise nothing anyway. */
const MANY_TESTS = 100

/** What one run of a test's command did. Its files last until `inspect` returns. */
export interface Execution extends Watched {
  /** Side files, absolute, that are left over from before. */
  stale: string[]
  /** Where to read each side file, if the test ran in the checkout's copy. */
  movedTo?: Map<string, string>
}

export interface EngineOptions<Result> {
  jobs: number
  /** Seconds for each test, in place of the test's own limit. */
  timeout?: number
  /** Whether `inspect` writes snapshots, which later tests may then depend on. */
  saves?: boolean
  /** Called just before a test starts. */
  prepare?(index: number): void
  /** Told of each test that a cancellation stops. */
  onStopped?(test: SnapshotTest): void
  inspect(test: SnapshotTest, execution: Execution, index: number): Result
}

/** Runs each test once, and inspects it. A test that a cancellation kept from finishing has no result. */
export function executeOnce<Result>(
  tests: readonly SnapshotTest[],
  options: EngineOptions<Result>,
  context: Context,
): Promise<(Result | undefined)[]> {
  const { cwd, env, signal } = context
  return withScratch(async (scratch) => {
    if (tests.length >= MANY_TESTS) await optimiseLate()
    const shells = shellsFor(Math.min(options.jobs, tests.length), env)
    const locks = new FileLocks()
    const watchdog = new Watchdog()
    const room = new Room(scratch)
    const abandon = (): void => {
      for (const shell of shells) shell.kill()
    }
    let serial = 0
    const runOne = async (
      test: SnapshotTest,
      index: number,
      shell: Shell,
      sideFiles: string[],
    ): Promise<() => Result | undefined> => {
      const execute = (): Promise<Watched> => {
        // New files each time, so that an earlier test's background child cannot write into them.
        const [stdout, stderr] = [`${scratch}/${serial}.out`, `${scratch}/${serial++}.err`]
        if (signal.aborted) return Promise.resolve({ code: -1, durationMs: 0, stdout, stderr })
        return watchdog.run(
          shell,
          {
            command: test.command,
            directory: test.directory,
            stdout,
            stderr,
            piped: test.outputs[0]?.source === RUNT_LAYOUT,
          },
          options.timeout ?? test.timeout,
        )
      }
      options.prepare?.(index)
      const started = performance.now()
      const [execution, stale] = await withStaleFiles(sideFiles, execute)
      const cancelled = signal.aborted
      if (cancelled) options.onStopped?.(test)
      return () => {
        const failure = room.hasRunOutSince(started) ? NO_ROOM : execution.failure
        const result = cancelled ? undefined : options.inspect(test, { ...execution, failure, stale }, index)
        for (const file of [execution.stdout, execution.stderr]) discard(file)
        return result
      }
    }
    signal.addEventListener('abort', abandon)
    process.once('exit', abandon)
    try {
      const results = await mapPooled(tests, shells.length, async (test, slot, index) => {
        if (signal.aborted) return {}
        const sideFiles = sideFilesOf(test, cwd)
        const run = (): ReturnType<typeof runOne> => runOne(test, index, shells[slot] as Shell, sideFiles)
        const touched = options.saves
          ? [...sideFiles, ...test.outputs.map(({ snapshot }) => resolve(cwd, snapshot))]
          : sideFiles
        if (touched.length > 0) return { result: await locks.holding(touched, async () => (await run())()) }
        // With nothing shared, this test is compared while the next one runs.
        const inspect = await run()
        const later = nextTurn().then(inspect)
        later.catch(() => {})
        return { result: later }
      })
      return await Promise.all(results.map(({ result }) => result))
    } finally {
      signal.removeEventListener('abort', abandon)
      process.off('exit', abandon)
      watchdog.close()
      for (const shell of shells) shell.close(signal.aborted)
    }
  })
}

function shellsFor(amount: number, env: Environment): Shell[] {
  if (process.platform === 'win32' || !existsSync(SH))
    return Array.from({ length: amount }, () => new PlatformShell(env))
  const options = { env, plain: new PlainCommands(env.PATH), ...shellHabits() }
  return Array.from({ length: amount }, () => new Worker(options))
}

function discard(file: string): void {
  try {
    unlinkSync(file)
  } catch {
    // It was never created, or is still open on Windows. The scratch folder goes in the end.
  }
}
