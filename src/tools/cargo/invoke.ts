import type { Ending } from '../../formats/format.js'
import { CargoLog } from '../../formats/libtest/log.js'
import { resultIn, STARTED } from '../../formats/libtest/text-lines.js'
import { ResultStream } from '../../formats/read.js'
import type { Progress } from '../../listener/protocol.js'
import { endingOf, type Logged, runLogged, runTitle, withOneOutput } from '../../run/logged.js'
import { stripAnsi } from '../../text/ansi.js'
import { LineSplitter } from '../../text/lines.js'
import { commandLine } from '../../text/shell.js'
import type { Context } from '../context.js'
import { type CargoArgs, hasOption } from './args.js'
import { PrintedOutputs } from './printed-outputs.js'

export interface Invoked extends Logged {
  log: CargoLog
  printed: PrintedOutputs
  /** What a quiet run printed, in place of logging it. */
  lines: string[]
}

/** Runs cargo or nextest with both streams on one descriptor, which alone keeps each heading before its suite. */
export async function invoke(
  [command = '', ...args]: string[],
  timeout: number | undefined,
  context: Context,
  quiet = false,
): Promise<Invoked> {
  const log = new CargoLog("cargo's output")
  const reader = {
    write: (text: string) => log.write(text),
    end: (ending?: Ending) => log.end(ending),
    held: () => log.size,
  }
  const stream = new ResultStream({ name: "cargo's output" }, { recognises: () => true, reader: () => reader })
  const printed = new PrintedOutputs()
  const onStdout = (chunk: Buffer): void => {
    printed.write(chunk)
    stream.write(chunk)
  }
  // cargo's JSON messages are for the reader alone.
  const lines: string[] = []
  const progressIn = args[0] === 'nextest' ? nextestProgress : cargoProgress
  const shown = new LineSplitter((line) => {
    const step = context.log.progress && progressIn(stripAnsi(line))
    if (step) context.log.progress?.(step)
    if (quiet) lines.push(line)
    else if (!line.startsWith('{"reason":')) context.log.output(`${context.env.NO_COLOR ? stripAnsi(line) : line}\n`)
  })
  const env = { ...context.env, CARGO_TERM_QUIET: 'false' }
  const logged = await context.log.group(runTitle(context, commandLine([command, ...args])), async () => {
    const spec = {
      ...withOneOutput({ command, args }),
      timeout,
      onStdout,
      isPastLimit: () => stream.stopped,
      show: (text: string) => shown.write(text),
    }
    const result = await runLogged(spec, { ...context, env })
    shown.end()
    return result
  })
  for (const problem of stream.end(endingOf(logged)).problems) log.problems.push(problem)
  return { ...logged, output: logged.output.replace(/^\{"reason":.*\n/gm, ''), log, printed, lines }
}

export function cargoTest(
  args: CargoArgs,
  timeout: number | undefined,
  context: Context,
  quiet = false,
): Promise<Invoked> {
  const ours = [
    hasOption(args.options, '--no-fail-fast') ? [] : '--no-fail-fast',
    // cargo's JSON says which package each binary belongs to. It changes nothing about the build.
    hasOption(args.options, '--message-format') ? [] : '--message-format=json-render-diagnostics',
  ].flat()
  const harness = [...args.filters, ...args.harness]
  const words = ['cargo', ...args.toolchain, 'test', ...args.packages, ...args.targets, ...args.options, ...ours]
  return invoke(harness.length > 0 ? [...words, '--', ...harness] : words, timeout, context, quiet)
}

// test a::b has been running for over 60 seconds
const SLOW = /^test (.+) has been running for over (\d+) seconds$/
// Starting 12 tests across 3 binaries
const NEXTEST_PLAN = /^ +Starting (\d+) tests? across/
// FAIL [   0.004s] (3/12) sample a::b, or SLOW [> 60.000s] sample a::c
const NEXTEST_STATUS = /^ +(PASS|LEAK|FAIL|TIMEOUT|SIG[A-Z]+|SLOW) \[>? *([\d.]+)s\] (?:\([^)]*\) )?(.+)$/

// Neither tool tells of a test's start until the test is slow.

function cargoProgress(line: string): Progress | undefined {
  const [, total] = STARTED.exec(line) ?? []
  if (total) return { kind: 'planned', total: Number(total) }
  const [, slow, seconds] = SLOW.exec(line) ?? []
  if (slow) return { kind: 'began', name: slow, msAgo: 1000 * Number(seconds) }
  const result = resultIn(line)
  return result && { kind: 'ended', name: result.name, hasFailed: result.rest.startsWith('FAILED') }
}

function nextestProgress(line: string): Progress | undefined {
  const [, total] = NEXTEST_PLAN.exec(line) ?? []
  if (total) return { kind: 'planned', total: Number(total) }
  const [, status, seconds, name] = NEXTEST_STATUS.exec(line) ?? []
  if (!name) return undefined
  if (status === 'SLOW') return { kind: 'began', name, msAgo: 1000 * Number(seconds) }
  return { kind: 'ended', name, hasFailed: status !== 'PASS' && status !== 'LEAK' }
}
