import { StringDecoder } from 'node:string_decoder'
import type { Ending } from '../formats/format.js'
import { type Exit, runProcess, withTimeout } from '../process/run.js'
import { clip, Excerpt } from '../text/clip.js'
import type { Context } from '../tools/context.js'

export interface Invocation {
  command: string
  args: string[]
}

/** What takes a process's output. */
export interface Sinks {
  onStdout(chunk: Buffer): void
  /** Whether its results have passed a limit. It is then stopped, since it may never end. */
  isPastLimit?(): boolean
  /** Where the output goes. Default: the log. */
  show?(text: string): void
}

interface LoggedSpec extends Invocation, Sinks {
  timeout: number | undefined
}

export interface Logged {
  exit: Exit
  /** The ends of both streams together, and of stderr alone. */
  output: string
  stderr: string
}

/** The heading of a command in the log. A trial's must not read as if the tests ran, and failed, a second time. */
export const runTitle = ({ isTrial }: Context, command: string): string =>
  `${isTrial ? 'Work out the new snapshots with' : 'Run'} ${clip(command, 200)}`

/** Runs a process, and passes its output to the log as it comes. */
export async function runLogged(spec: LoggedSpec, { cwd, env, signal, log, sandbox }: Context): Promise<Logged> {
  const inward = (word: string): string => sandbox?.inward(word) ?? word
  const output = new Excerpt()
  const stderr = new Excerpt(4 * 1024 * 1024)
  const decoders = [new StringDecoder(), new StringDecoder()] as const
  const show = (text: string): string => {
    output.add(text)
    if (spec.show) spec.show(text)
    else log.output(text)
    return text
  }
  const exit = await withTimeout(signal, spec.timeout, (limited, stop) =>
    runProcess({
      command: inward(spec.command),
      args: spec.args.map(inward),
      cwd,
      env,
      // Otherwise it could still be writing when the sandbox is next used.
      diesWithParent: sandbox !== undefined,
      signal: limited,
      onStdout: (chunk) => {
        show(decoders[0].write(chunk))
        spec.onStdout(chunk)
        if (spec.isPastLimit?.()) stop('was stopped, since its output is past a limit')
      },
      onStderr: (chunk) => stderr.add(show(decoders[1].write(chunk))),
    }),
  )
  return { exit, output: output.text(), stderr: stderr.text() }
}

export function endingOf({ exit, stderr }: Logged): Ending {
  return { stderr, exited: exit.kind === 'exited' }
}

export function exitCodeOf(logged: Logged | undefined): number | undefined {
  return logged?.exit.kind === 'exited' ? logged.exit.code : undefined
}

/** Sends stderr to stdout's descriptor, which Node cannot do by itself. Windows keeps two pipes. */
export function withOneOutput({ command, args }: Invocation): Invocation {
  if (process.platform === 'win32') return { command, args }
  return { command: '/bin/sh', args: ['-c', 'exec "$@" 2>&1', 'sh', command, ...args] }
}
