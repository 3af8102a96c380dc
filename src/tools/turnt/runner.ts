import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import type { Matches } from '../../checkout/globs.js'
import type { BlobCollector } from '../../model/blobs.js'
import type { Problem, TestResult } from '../../model/types.js'
import { jobCount, mapPooled } from '../../process/pool.js'
import { describeExit, type Exit, runProcess, withTimeout } from '../../process/run.js'
import { withScratch } from '../../process/scratch.js'
import { Excerpt, lastLines } from '../../text/clip.js'
import { LineSplitter } from '../../text/lines.js'
import { count, number } from '../../text/words.js'
import { readBounded } from '../builtin/content.js'
import { NO_ROOM } from '../builtin/engine/room.js'
import { type Observation, resultOf } from '../builtin/result.js'
import { runBuiltin } from '../builtin/runner.js'
import { headingOf, runSnapshotSuite } from '../builtin/suite.js'
import { type SnapshotTest, turntLabel } from '../builtin/test.js'
import type { Context, Request, RunnerResults } from '../context.js'
import { planBatches, type TurntBatch } from './batches.js'
import { turntCommand } from './install.js'
import { type TurntOptions, turntOptionsOf, turntWords } from './options.js'
import { planTurnt } from './plan.js'
import { readPoints, type TurntPoint } from './points.js'
import { hasRunOutOfRoom, type Recording, readRecording, recordingEnvironment } from './recorder.js'

// ok 3 - a.t, not ok 4 - b.t # differing: b.out
const POINT = /^(not )?ok \d/

interface TurntSession {
  isVerbose: boolean
  command: string[]
  options: TurntOptions
  context: Context
  collector: BlobCollector
  scratch: string
}

interface BatchRun {
  batch: TurntBatch
  tests: TestResult[]
  exit: Exit
  fault?: Problem
}

export function runOnEngine(request: Request, context: Context, matches: Matches): Promise<RunnerResults> {
  const jobs = request.jobs ?? (turntOptionsOf(request).parallel ? 'auto' : 1)
  return runBuiltin(planTurnt(request, matches, context), { ...request, jobs }, context)
}

export async function runTurnt(request: Request, context: Context, matches: Matches): Promise<RunnerResults> {
  const options = turntOptionsOf(request)
  const jobs = jobCount(request.jobs ?? (options.parallel ? 'auto' : 1))
  let command: string[] | undefined
  return runSnapshotSuite(planTurnt(request, matches, context), request, context, async (tests, purpose, collector) => {
    command ??= await turntCommand(request.runnerVersion, context)
    const base = { command, options, collector, isVerbose: request.verbose === true }
    const runAll = async (scratch: string, signal: AbortSignal): Promise<BatchRun[]> => {
      const session: TurntSession = { ...base, context: { ...context, signal }, scratch }
      context.log.progress?.({ kind: 'planned', total: tests.length })
      const runs: BatchRun[][] = []
      const namesEnvs = purpose !== 'Run' || options.envs.length > 0 || context.only !== undefined
      for (const round of planBatches(tests, jobs, namesEnvs)) {
        runs.push(await mapPooled(round, jobs, (batch) => runBatch(batch, session)))
      }
      return runs.flat()
    }
    const runs = await context.log.group(headingOf(purpose, tests.length, ' with Turnt'), () =>
      withScratch((scratch) => withTimeout(context.signal, request.timeout, (signal) => runAll(scratch, signal))),
    )
    const results = new Map(
      runs.flatMap((run) =>
        run.tests.map((result, index) => [run.batch.tests[index] as SnapshotTest, result] as const),
      ),
    )
    return { results, problems: [...stopProblems(runs), ...runs.flatMap((run) => run.fault ?? [])] }
  })
}

async function runBatch(
  batch: TurntBatch,
  { command, options, context, collector, scratch, isVerbose }: TurntSession,
): Promise<BatchRun> {
  const folder = mkdtempSync(join(scratch, 'batch-'))
  const [program = '', ...lead] = command
  const stdout: Buffer[] = []
  const stderr = new Excerpt(16 * 1024)
  const onStdout = progressOf(batch, context, isVerbose)
  const exit = await runProcess({
    command: program,
    args: [...lead, ...turntWords(options, batch.env), '--', ...batch.paths],
    cwd: context.cwd,
    env: recordingEnvironment(folder, context.env),
    signal: context.signal,
    onStdout: (chunk) => {
      stdout.push(chunk)
      onStdout(chunk.toString())
    },
    onStderr: (chunk) => {
      stderr.add(chunk.toString())
      context.log.output(chunk.toString())
    },
  })
  const { points, stray } = readPoints(Buffer.concat(stdout).toString(), batch.tests)
  // If Turnt died comparing the next test's output, the recording still shows what was wrong with it.
  const fatal = readRecording(folder, points.length + 1)?.outputs.some((output) => !output.same)
  if (fatal && !stray && points.length < batch.tests.length) points.push({ ok: false, notes: '' })
  const isFull = hasRunOutOfRoom(folder)
  const tests = points.map((point, index) =>
    resultOf(
      batch.tests[index] as SnapshotTest,
      observationOf(point, readRecording(folder, index + 1), isFull),
      context,
      collector,
    ),
  )
  const finished = !fatal && points.length === batch.tests.length
  const explained = exit.kind === 'exited' && exit.code <= (points.some((point) => !point.ok) ? 1 : 0)
  if (exit.kind === 'stopped' || (finished && explained && !stray)) return { batch, tests, exit }

  const at = finished ? undefined : batch.tests[points.length - (fatal ? 1 : 0)]
  const missing = batch.tests.length - points.length
  const message = [
    `Turnt ${describeExit(exit)}${at ? ` at ${turntLabel(at)}` : ', which no failed test explains'}.`,
    missing > 0 ? ` ${count(missing, 'test')} never reported.` : '',
    stray ? ` It reported a test that its configuration does not give: ${stray}` : '',
    `\n${withoutTraceback(stderr.text())}`,
  ]
  return { batch, tests, exit, fault: { message: message.join('') } }
}

function observationOf(point: TurntPoint, recording: Recording | undefined, isFull: boolean): Observation {
  if (!recording && isFull) return { failure: NO_ROOM, mismatches: [] }
  const durationMs = recording && recording.seconds * 1000
  // Before 1.12 Turnt ignores line ends. The verdict is Turnt's, whatever the bytes say.
  if (point.ok) return { durationMs, mismatches: [] }
  const unrecorded = `${point.notes}\nThis Turnt cannot be watched, so there is no diff. Set runner-version to install one that can.`
  if (!recording)
    return {
      failure: { kind: point.notes.startsWith('exit code') ? 'exit-code' : 'snapshot', message: unrecorded },
      mismatches: [],
    }
  const mismatches = recording.outputs.flatMap(({ snapshot, source, same }, index) => {
    if (same) return []
    const [expected, actual] = ['expected', 'actual'].map((kind) => readBounded(recording.copy(`${index}.${kind}`)))
    return [{ snapshot, source, expected, actual }]
  })
  const streams = { stdout: recording.copy('stdout'), stderr: recording.copy('stderr') }
  // Turnt said "not ok", so the test must not pass for want of a recorded difference.
  const failure =
    mismatches.length === 0 && !point.notes.startsWith('exit code')
      ? { kind: 'snapshot' as const, message: point.notes || 'failed' }
      : undefined
  const exitCode = point.notes.startsWith('exit code') ? recording.code : undefined
  return { durationMs, wrongExitCode: exitCode, failure, mismatches, streams }
}

/** One problem for a timeout or cancellation, however many processes it stopped. */
function stopProblems(runs: BatchRun[]): Problem[] {
  const stopped = runs.filter((run) => run.exit.kind === 'stopped')
  const [first] = stopped
  if (!first) return []
  const missing = stopped.reduce((sum, run) => sum + run.batch.tests.length - run.tests.length, 0)
  const running = first.batch.tests[first.tests.length]
  const during = running ? ` while running ${turntLabel(running)}` : ''
  const total = runs.reduce((sum, run) => sum + run.batch.tests.length, 0)
  return [
    {
      message: `Turnt ${describeExit(first.exit)}${during}. ${number(missing)} of ${count(total, 'test')} never reported.`,
    },
  ]
}

function withoutTraceback(stderr: string): string {
  const traceback = stderr.lastIndexOf('Traceback (most recent call last):\n')
  const lines =
    traceback < 0
      ? stderr
      : stderr
          .slice(traceback)
          .split('\n')
          .slice(1)
          .filter((line) => !line.startsWith(' '))
          .join('\n')
  return lastLines(lines, 20)
}

/** Takes what one Turnt prints. It runs its tests in order, so each result means that the next has begun. */
function progressOf({ tests }: TurntBatch, { log, isTrial }: Context, isVerbose: boolean): (text: string) => void {
  if (!log.progress && isVerbose) return (text) => log.output(text)
  let done = 0
  const begin = (): void => {
    const test = tests[done]
    if (test) log.progress?.({ kind: 'began', name: turntLabel(test) })
  }
  const lines = new LineSplitter((line) => {
    const [point, test] = [POINT.exec(line), tests[done]]
    if (!point || !test) return
    log.progress?.({ kind: 'ended', name: turntLabel(test), hasFailed: point[1] !== undefined && !test.todo })
    if (!log.progress && point[1] !== undefined && !isTrial) log.output(`${line}\n`)
    done++
    begin()
  })
  begin()
  return (text) => lines.write(text)
}
