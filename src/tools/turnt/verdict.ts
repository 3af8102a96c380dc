import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { writeAll } from '../../accept/atomic.js'
import { realPathOf, statOf } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import { causeOf } from '../../model/errors.js'
import type { Execution } from '../builtin/engine/engine.js'
import { observe, outputFile } from '../builtin/observe.js'
import type { Mismatch } from '../builtin/result.js'
import { type SnapshotTest, turntLabel } from '../builtin/test.js'
import type { TurntOptions } from './options.js'

export interface Verdict {
  /** Whether the run may still succeed. */
  ok: boolean
  stdout: string
  stderr?: string
}

/** When each snapshot was last changed, by its real path: before the run, or by saving. */
type ChangeTimes = Map<string, number | undefined>

/** Checks one test, saves if asked, and words the result exactly as Turnt 1.12 does. */
export function judgeLikeTurnt(
  test: SnapshotTest,
  number: number,
  execution: Execution,
  options: TurntOptions,
  cwd: string,
  seen: ChangeTimes,
): Verdict {
  const { failure, wrongExitCode, mismatches } = observe(test, execution, cwd)
  const verbose = options.verbose && !failure ? readFileSync(execution.stderr, 'utf8').replace(/\r\n?/g, '\n') : ''
  const point = (ok: boolean, notes: string[]): string =>
    `${verbose}${ok ? 'ok' : 'not ok'} ${number} - ${turntLabel(test)}${notes.length > 0 ? ` # ${notes.join('; ')}` : ''}\n`
  const broken = (cause: string, ok = test.todo): Verdict => ({
    ok,
    stdout: `${point(false, ok ? ['todo'] : [])}# ${cause}\n`,
  })
  const fatal = (cause: string, ok?: boolean): Verdict => ({
    ...broken(cause, ok),
    stderr: `goldgate: ${test.path}: ${cause}\n`,
  })

  if (wrongExitCode !== undefined)
    return broken(`exit code: ${wrongExitCode}${test.exitCode ? `, expected: ${test.exitCode}` : ''}`)
  const unwritten = mismatches.find(({ actual }) => actual === undefined)
  if (failure || unwritten) return fatal(failure?.message ?? `the command did not write ${unwritten?.source}`)

  const stderr = options.diff ? diffText(test, execution, mismatches, cwd) : undefined
  const saving = options.save && mismatches.length > 0
  try {
    if (saving) save(test, execution, mismatches, cwd, seen)
  } catch (error) {
    return fatal(`could not save: ${causeOf(error)}`, false)
  }
  const listed = (label: string, outputs: { snapshot: string }[]): string[] =>
    outputs.length > 0 ? [`${label} ${outputs.map(({ snapshot }) => snapshot).join(', ')}`] : []
  const notes = [
    ...(saving ? listed('skip: updated', test.outputs) : test.todo ? ['todo'] : []),
    ...listed(
      'differing:',
      mismatches.filter(({ expected }) => expected !== undefined),
    ),
    ...listed(
      'missing:',
      mismatches.filter(({ expected }) => expected === undefined),
    ),
  ]
  return { ok: test.todo || mismatches.length === 0, stdout: point(mismatches.length === 0, notes), stderr }
}

function save(test: SnapshotTest, execution: Execution, mismatches: Mismatch[], cwd: string, seen: ChangeTimes): void {
  const writes = test.outputs.map((output) => {
    const file = realPathOf(resolve(cwd, output.snapshot))
    const differs = mismatches.some(({ snapshot }) => snapshot === output.snapshot)
    const isAsSeen = (): boolean => !differs || statOf(file)?.ctimeMs === seen.get(file)
    return { file, from: outputFile(output, execution, cwd) as string, isAsSeen }
  })
  writeAll(writes)
  for (const { file } of writes) seen.set(file, statOf(file)?.ctimeMs)
}

function diffText(test: SnapshotTest, execution: Execution, mismatches: Mismatch[], cwd: string): string {
  if (test.diffCommand) return customDiff(test, test.outputs, execution, cwd)
  const texts = mismatches.map(({ snapshot, expected, actual }) => {
    if (typeof expected === 'number' || !Buffer.isBuffer(actual))
      return `${snapshot} differs, and is too large to diff\n`
    return `--- ${snapshot}\n+++ ${test.path} (output)\n${snapshotDiff(snapshot, expected, actual).patch}`
  })
  return texts.join('')
}

const DIFF_TIMEOUT_MS = 60_000

/** What the environment's own `diff` command prints for these outputs. */
export function customDiff(
  { diffCommand = [] }: SnapshotTest,
  outputs: SnapshotTest['outputs'],
  execution: Execution,
  cwd: string,
  env = process.env,
): string {
  const [program = '', ...args] = diffCommand
  const texts = outputs.map((output) => {
    const files = [output.snapshot, outputFile(output, execution, cwd) ?? output.source]
    const run = spawnSync(program, [...args, ...files], {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
      timeout: DIFF_TIMEOUT_MS,
    })
    return run.error ? `The diff command ${program} failed: ${causeOf(run.error)}\n` : run.stdout + run.stderr
  })
  return texts.join('')
}
