import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { once } from '../../../model/once.js'
import type { Environment } from '../../../process/environment.js'
import { killGroup } from '../../../process/run.js'
import { quote } from '../../../text/shell.js'
import type { PlainCommands } from './plain-command.js'
import { exitCodeOf, type Job, type Shell } from './shell.js'

export const SH = '/bin/sh'
const DONE = /(?:^|\n)=(\d*)\n$/
const BACKGROUND = /(?<![&><|])&(?![&>])/

/** Some shells replace themselves with a lone command, which changes how its death by a signal is reported. */
export const shellHabits = once((): Pick<WorkerOptions, 'execsLoneCommand'> => {
  const { pid, stdout } = spawnSync(SH, ['-c', `${SH} -c 'echo $$'`], { encoding: 'utf8' })
  return { execsLoneCommand: Number(stdout) === pid }
})

interface WorkerOptions {
  env: Environment
  plain: PlainCommands
  execsLoneCommand: boolean
}

/**
 * A long-lived shell that starts the commands. Its fork is cheap, whereas Node's costs milliseconds and
 * grows with the heap. It never interprets a command that could change its state.
 */
export class Worker implements Shell {
  private child?: ChildProcess
  private pending?: { resolve(code: number): void; reject(error: Error): void }
  /** Shells that have ended, in whose groups a background process may live on. */
  private readonly retired: ChildProcess[] = []

  constructor(private readonly options: WorkerOptions) {}

  async run(job: Job): Promise<number> {
    const child = this.child ?? this.start()
    const code = await new Promise<number>((resolve, reject) => {
      this.pending = { resolve, reject }
      child.stdin?.write(this.script(job))
    })
    // A background child shares the worker's process group, and could signal later tests through it.
    if (BACKGROUND.test(job.command)) this.retire()
    return code
  }

  kill(): void {
    if (this.child) killGroup(this.child, 'SIGKILL')
  }

  close(abandon: boolean): void {
    this.retire()
    if (abandon) for (const child of this.retired) killGroup(child, 'SIGKILL')
  }

  private script({ command, directory, stdout, stderr, piped }: Job): string {
    const { env, plain, execsLoneCommand } = this.options
    const streams = `</dev/null >${quote(stdout)} 2>${quote(stderr)}`
    const programs = plain.programsIn(command, directory)
    // runt starts the shell by its bare name, which shows in its errors.
    // In a subshell, a notice of death by signal goes to the worker's stderr rather than to the test's.
    const start =
      programs > 0 && !execsLoneCommand
        ? `{ ${command}; }`
        : `(exec ${programs === 1 ? command : `${SH} -c ${quote(command)}${piped ? ' sh' : ''}`})`
    const oldPwd = env.OLDPWD === undefined ? 'unset OLDPWD' : `OLDPWD=${quote(env.OLDPWD)}`
    const enter = `cd -P ${quote(directory)} && ${oldPwd}`
    if (!piped) return `${enter} && ${start} ${streams}; echo "=$?"\n`
    // Descriptor 4 is the pipe for stderr, and 3 carries the exit code past both pipes.
    const run = `{ ${start} </dev/null 2>&4 3>&- 4>&-; echo $? >&3; }`
    const copied = `{ ${run} | command -p cat >${quote(stdout)}; } 4>&1 | command -p cat >${quote(stderr)}`
    return `${enter} && echo "=$({ ${copied}; } 3>&1)" || echo "=$?"\n`
  }

  private start(): ChildProcess {
    const child = spawn(SH, [], { env: this.options.env, detached: true, stdio: ['pipe', 'pipe', 'ignore'] })
    this.child = child
    let heard = ''
    child.stdin?.on('error', () => {}).write('exec 2>&1\n')
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      heard += text
      const done = DONE.exec(heard)
      if (!done || this.child !== child) return
      // `$?` cannot tell a signal from `exit 139`, but the shell announces a signal.
      const status = Number(done[1] || 255)
      heard = ''
      this.pending?.resolve(status > 128 && done.index > 0 ? 128 - status : status)
    })
    child.on('error', (error) => {
      this.child = undefined
      this.pending?.reject(error)
    })
    child.on('exit', (code, signal) => {
      if (this.child !== child) return
      // The test lost its parent, to a timeout or by its own hand, and must not run on unwatched.
      killGroup(child, 'SIGKILL')
      this.child = undefined
      this.pending?.resolve(exitCodeOf(code, signal))
    })
    return child
  }

  private retire(): void {
    if (!this.child) return
    this.child.stdin?.end()
    this.retired.push(this.child)
    this.child = undefined
  }
}
