import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { setMaxListeners } from 'node:events'
import { causeOf } from '../model/errors.js'
import type { Environment } from './environment.js'

interface ProcessSpec {
  command: string
  args: readonly string[]
  cwd: string
  env: Environment
  /** Aborting kills the process and everything it started. */
  signal: AbortSignal
  /** If set, the process dies with goldgate even when that is killed. */
  diesWithParent?: boolean
  onStdout(chunk: Buffer): void
  onStderr(chunk: Buffer): void
}

export type Exit =
  | { kind: 'exited'; code: number }
  | { kind: 'killed'; signal: string }
  | { kind: 'stopped'; why: string }
  | { kind: 'unstarted'; why: string }

const KILL_GRACE_MS = 1500
const PIPE_GRACE_MS = 2000
// The pipe on stdin closes when goldgate ends, however it ends. Node also closes it once the child has exited,
// and then there is nothing left to stop.
const WATCHING_PARENT = `exec 3<&0 </dev/null
{ read -r _ <&3; kill -0 $$ && kill -9 0; } >/dev/null 2>&1 &
exec "$@" 3<&-`
const WINDOWS = process.platform === 'win32'

/** Runs a process in its own group with stdin closed. Never rejects. */
export function runProcess(spec: ProcessSpec): Promise<Exit> {
  const { command, args, cwd, env, signal } = spec
  if (signal.aborted) return Promise.resolve(stoppedBy(signal))
  return new Promise((resolve) => {
    let child: ChildProcess
    try {
      child =
        spec.diesWithParent && !WINDOWS
          ? spawn('/bin/sh', ['-c', WATCHING_PARENT, 'sh', command, ...args], {
              cwd,
              env,
              detached: true,
              stdio: 'pipe',
            })
          : spawn(command, args, { cwd, env, detached: !WINDOWS, stdio: ['ignore', 'pipe', 'pipe'] })
    } catch (error) {
      resolve({ kind: 'unstarted', why: causeOf(error) })
      return
    }
    const timers: NodeJS.Timeout[] = []
    const stop = (): void => {
      killGroup(child, 'SIGTERM')
      // nextest puts each test in a group of its own, and kills those on a second signal.
      timers.push(setTimeout(() => killGroup(child, 'SIGTERM'), KILL_GRACE_MS / 2))
      timers.push(setTimeout(() => killGroup(child, 'SIGKILL'), KILL_GRACE_MS))
    }
    const finish = (exit: Exit): void => {
      signal.removeEventListener('abort', stop)
      for (const timer of timers) clearTimeout(timer)
      if (signal.aborted || spec.diesWithParent) killGroup(child, 'SIGKILL')
      resolve(signal.aborted ? stoppedBy(signal) : exit)
    }
    signal.addEventListener('abort', stop, { once: true })
    child.stdout?.on('data', spec.onStdout)
    child.stderr?.on('data', spec.onStderr)
    child.on('error', (error) => finish({ kind: 'unstarted', why: causeOf(error) }))
    // A background child can hold the pipes open for ever. setImmediate lets waiting output be read first.
    child.on('exit', () => timers.push(setTimeout(() => setImmediate(closePipes, child), PIPE_GRACE_MS)))
    child.on('close', (code, killer) => {
      finish(code === null ? { kind: 'killed', signal: killer ?? 'a signal' } : { kind: 'exited', code })
    })
  })
}

function closePipes(child: ChildProcess): void {
  child.stdout?.destroy()
  child.stderr?.destroy()
}

export function killGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  const { pid } = child
  if (pid === undefined) return
  try {
    if (!WINDOWS) process.kill(-pid, signal)
    // If the whole tree cannot be killed, the child at least must be, or the run would wait for it.
    else if (spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', timeout: 5000 }).status !== 0)
      child.kill()
  } catch {
    // The group has already gone.
  }
}

/** The reason with which a signal aborts, when goldgate itself stops a process. */
class Stop {
  constructor(readonly why: string) {}
}

/** Runs `work` with a signal that also aborts after `seconds`, if given, and when `work` calls `stop`. */
export async function withTimeout<T>(
  outer: AbortSignal,
  seconds: number | undefined,
  work: (signal: AbortSignal, stop: (why: string) => void) => Promise<T>,
): Promise<T> {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  const forward = (): void => controller.abort(outer.reason)
  const stop = (why: string): void => controller.abort(new Stop(why))
  const timer = seconds === undefined ? undefined : setTimeout(stop, seconds * 1000, `timed out after ${seconds} s`)
  outer.addEventListener('abort', forward)
  if (outer.aborted) forward()
  try {
    return await work(controller.signal, stop)
  } finally {
    clearTimeout(timer)
    outer.removeEventListener('abort', forward)
  }
}

function stoppedBy({ reason }: AbortSignal): Exit {
  return { kind: 'stopped', why: reason instanceof Stop ? reason.why : 'was cancelled' }
}

/** Completes a sentence whose subject is the process. */
export function describeExit(exit: Exit): string {
  switch (exit.kind) {
    case 'exited':
      return `exited with code ${exit.code}`
    case 'killed':
      return `was killed by ${exit.signal}`
    case 'stopped':
      return exit.why
    case 'unstarted':
      return `could not be started (${exit.why})`
  }
}

export function succeeded(exit: Exit): boolean {
  return exit.kind === 'exited' && exit.code === 0
}
