import { existsSync } from 'node:fs'
import { statOf } from '../../../checkout/paths.js'
import { causeOf } from '../../../model/errors.js'
import type { Failure } from '../test.js'
import type { Job, Shell } from './shell.js'

const MAX_PRINTED_MIB = 512
const WATCH_MS = 50

export interface Watched extends Pick<Job, 'stdout' | 'stderr'> {
  code: number
  /** Why it was stopped, or could not start. */
  failure?: Failure
  durationMs: number
}

interface Running {
  shell: Shell
  job: Job
  started: number
  seconds?: number
  failure?: Failure
}

/** Kills the jobs that take too long or print too much. One timer serves them all, since most are brief. */
export class Watchdog {
  private readonly running = new Set<Running>()
  private readonly timer = setInterval(() => this.check(), WATCH_MS)

  async run(shell: Shell, job: Job, seconds: number | undefined): Promise<Watched> {
    const entry: Running = { shell, job, seconds, started: performance.now() }
    this.running.add(entry)
    let code = -1
    try {
      code = await shell.run(job)
    } catch (error) {
      entry.failure = { kind: 'interrupted', message: `could not be started: ${causeOf(error)}` }
    }
    this.running.delete(entry)
    // Otherwise the shell's own error could pass for the exit code that the test expects.
    if (code !== 0 && !existsSync(job.stderr))
      entry.failure ??= {
        kind: 'interrupted',
        message: 'could not be started: its folder or the temporary folder is gone, or the disk is full',
      }
    return {
      code,
      failure: entry.failure,
      durationMs: performance.now() - entry.started,
      stdout: job.stdout,
      stderr: job.stderr,
    }
  }

  close(): void {
    clearInterval(this.timer)
  }

  /** Waits a turn: after a long diff, the news that a job has ended may be waiting behind this timer. */
  private check(): void {
    const now = performance.now()
    setImmediate(() => {
      for (const entry of this.running) {
        const { job, seconds, started } = entry
        const printed = (statOf(job.stdout)?.size ?? 0) + (statOf(job.stderr)?.size ?? 0)
        if (printed > MAX_PRINTED_MIB * 1024 * 1024)
          entry.failure ??= { kind: 'crash', message: `printed more than ${MAX_PRINTED_MIB} MiB, and was stopped` }
        if (seconds !== undefined && now - started > seconds * 1000)
          entry.failure ??= { kind: 'timeout', message: `timed out after ${seconds} s` }
        if (entry.failure) entry.shell.kill()
      }
    })
  }
}
