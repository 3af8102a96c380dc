import { appendFileSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { causeOf } from '../../model/errors.js'
import { type Content, readBounded, sameLargeFiles } from './content.js'
import type { Execution } from './engine/engine.js'
import type { Mismatch, Observation } from './result.js'
import { type Output, RUNT_LAYOUT, type SnapshotTest, STDERR, STDOUT } from './test.js'

// A shell announces no death by SIGINT or SIGPIPE, so these cannot be told from `exit 130` and `exit 141`.
const QUIET_SIGNALS = [130, 141]

/** Compares what the built-in engine saw with the snapshots, as bytes. */
export function observe(test: SnapshotTest, execution: Execution, cwd: string): Observation {
  const { code, failure, durationMs, stdout, stderr } = execution
  const seen: Observation = { durationMs, failure, mismatches: [], streams: { stdout, stderr } }
  if (failure) return seen
  const expectedCode =
    test.exitCode === undefined ||
    code === test.exitCode ||
    (QUIET_SIGNALS.includes(code) && test.exitCode === 128 - code)
  if (!expectedCode) return { ...seen, wrongExitCode: code }
  try {
    const [first] = test.outputs
    if (first?.source === RUNT_LAYOUT) {
      const expected = runtCodeIn(readBounded(resolve(cwd, first.snapshot)))
      // A new test may be one of an error, but not of a missing program or a signal.
      const isCrash = expected === undefined ? code < 0 || code >= 126 : code !== 0 && Math.max(code, -1) !== expected
      if (isCrash) return { ...seen, wrongExitCode: code, expectedCode: expected ?? 0 }
      appendRuntSections(execution)
    }
    return { ...seen, mismatches: test.outputs.flatMap((output) => mismatchOf(output, execution, cwd) ?? []) }
  } catch (error) {
    return {
      ...seen,
      failure: { kind: 'interrupted', message: `its output or snapshot could not be read: ${causeOf(error)}` },
    }
  }
}

/** The file that holds an output. Undefined for a side file that is left over from before. */
export function outputFile(
  { source }: Output,
  { stdout, stderr, stale, movedTo }: Execution,
  cwd: string,
): string | undefined {
  if (source === STDOUT || source === RUNT_LAYOUT) return stdout
  const file = source === STDERR ? stderr : resolve(cwd, source)
  return stale.includes(file) ? undefined : (movedTo?.get(file) ?? file)
}

function mismatchOf(output: Output, execution: Execution, cwd: string): Mismatch | undefined {
  const file = outputFile(output, execution, cwd)
  const snapshot = resolve(cwd, output.snapshot)
  const actual = file === undefined ? undefined : readBounded(file)
  const expected = readBounded(snapshot)
  const same =
    typeof actual === 'number'
      ? actual === expected && sameLargeFiles(file as string, snapshot, actual)
      : Buffer.isBuffer(expected) && actual?.equals(expected)
  return same ? undefined : { ...output, expected, actual }
}

/** The exit code that an .expect file records. Undefined when there is none to read. */
function runtCodeIn(snapshot: Content): number | undefined {
  if (!Buffer.isBuffer(snapshot)) return undefined
  const codes = [...snapshot.toString('latin1').matchAll(/---CODE---\r?\n(-?\d+)\r?\n(?=---STDERR---|$)/g)]
  return Number(codes.at(-1)?.[1] ?? 0)
}

/** Runt's .expect file is stdout, then the exit code unless it is 0, then any stderr. */
function appendRuntSections({ code, stdout, stderr }: Execution): void {
  if (code !== 0) appendFileSync(stdout, `---CODE---\n${Math.max(code, -1)}\n`)
  const errors = readFileSync(stderr)
  if (errors.length === 0) return
  appendFileSync(stdout, '---STDERR---\n')
  appendFileSync(stdout, errors)
}
