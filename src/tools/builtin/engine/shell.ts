import { type ChildProcess, spawn } from 'node:child_process'
import { closeSync, openSync } from 'node:fs'
import { constants } from 'node:os'
import type { Environment } from '../../../process/environment.js'
import { killGroup } from '../../../process/run.js'

export interface Job {
  command: string
  directory: string
  /** Files to create for its output. */
  stdout: string
  stderr: string
  /** Whether it writes to pipes, as under runt. Opening /dev/stdout would empty a file. */
  piped?: boolean
}

/** Runs one command at a time, each as if by its own `sh -c` with stdin closed. */
export interface Shell {
  /** The exit code; negative for a signal, as in Python. Rejects if no shell could be started. */
  run(job: Job): Promise<number>
  /** Kills the running command and all that it started. */
  kill(): void
  /** `abandon` also kills whatever earlier commands left in the background. */
  close(abandon: boolean): void
}

export function exitCodeOf(code: number | null, signal: NodeJS.Signals | null): number {
  return code ?? -constants.signals[signal ?? 'SIGKILL']
}

/** For systems without a POSIX shell: one process of the platform's shell for each command, as Turnt starts. */
export class PlatformShell implements Shell {
  private child?: ChildProcess

  constructor(private readonly env: Environment) {}

  run({ command, directory, stdout, stderr }: Job): Promise<number> {
    const files = [stdout, stderr].map((file) => openSync(file, 'w'))
    return new Promise<number>((resolve, reject) => {
      const detached = process.platform !== 'win32'
      this.child = spawn(command, { shell: true, cwd: directory, env: this.env, stdio: ['ignore', ...files], detached })
      this.child.on('error', reject).on('exit', (code, signal) => resolve(exitCodeOf(code, signal)))
    }).finally(() => {
      this.child = undefined
      for (const file of files) closeSync(file)
    })
  }

  kill(): void {
    if (this.child) killGroup(this.child, 'SIGKILL')
  }

  close(): void {
    this.kill()
  }
}
