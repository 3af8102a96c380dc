import { StringDecoder } from 'node:string_decoder'
import type { Context } from '../context.js'
import { ResultStream } from '../formats/read.js'
import type { Results } from '../report/model.js'
import type { Settings } from '../settings.js'
import { clip, Excerpt, firstLine } from '../text/clip.js'
import { onPath } from './environment.js'
import { checkExit } from './exit-problem.js'
import { type Exit, runProcess, withTimeout } from './process.js'
import { modifiedTimes, readResultFiles } from './result-files.js'

/** Runs the `run` input, and reads its output or the files that `results` names. */
export async function runCommand(script: string, settings: Settings, context: Context): Promise<Results> {
  const fromFiles = settings.results.length > 0
  const before = modifiedTimes(settings.results, context.cwd)
  const stream = fromFiles ? undefined : new ResultStream("The command's output", settings.format)
  const { exit, output, stderr } = await context.log.group(`Run ${clip(firstLine(script), 200)}`, () =>
    runLogged(shellFor(script, context), stream, settings.timeout, context),
  )
  const results = stream ? stream.end(stderr) : await readResultFiles(settings, context, before)
  checkExit(results, 'The command', exit, output)
  return results
}

interface Invocation {
  command: string
  args: string[]
}

/** Like a workflow's own `run:`, with pipefail so that `tests | tee log` keeps its exit code. */
function shellFor(script: string, { env }: Context): Invocation {
  const bash = onPath('bash', env)
  if (bash) return { command: bash, args: ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script] }
  if (process.platform === 'win32') return { command: 'powershell', args: ['-NoProfile', '-Command', script] }
  return { command: '/bin/sh', args: ['-ec', script] }
}

export interface Logged {
  exit: Exit
  /** The ends of both streams together, and of stderr alone. */
  output: string
  stderr: string
}

/** Runs a process, passing its output to the log and its stdout to `stream`. */
export async function runLogged(
  invocation: Invocation,
  stream: ResultStream | undefined,
  timeout: number | undefined,
  { cwd, env, signal, log }: Context,
): Promise<Logged> {
  const output = new Excerpt()
  const stderr = new Excerpt(4 * 1024 * 1024)
  const decoders = [new StringDecoder(), new StringDecoder()] as const
  const show = (text: string): string => {
    output.add(text)
    log.output(text)
    return text
  }
  const exit = await withTimeout(signal, timeout, (limited) =>
    runProcess({
      ...invocation,
      cwd,
      env,
      signal: limited,
      onStdout: (chunk) => {
        show(decoders[0].write(chunk))
        stream?.write(chunk)
        if (stream?.results.tests.length) log.progress(stream.results.tests.length, undefined, '')
      },
      onStderr: (chunk) => stderr.add(show(decoders[1].write(chunk))),
    }),
  )
  return { exit, output: output.text(), stderr: stderr.text() }
}
