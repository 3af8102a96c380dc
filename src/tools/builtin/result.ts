import { constants } from 'node:os'
import { posix, resolve } from 'node:path'
import { type Folders, repositoryPath } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { BlobCollector } from '../../model/blobs.js'
import type { Diff, TestResult } from '../../model/types.js'
import { count } from '../../text/words.js'
import { type Content, excerptOf } from './content.js'
import { type Failure, type Output, RUNT_LAYOUT, type SnapshotTest, STDERR } from './test.js'

export interface Mismatch extends Output {
  expected: Content
  actual: Content
}

/** What running a snapshot test showed. It passed unless one of these, other than `durationMs` and `streams`, says otherwise. */
export interface Observation {
  mismatches: Mismatch[]
  /** Negative for a signal, as in Python. */
  wrongExitCode?: number
  /** For a test whose snapshot records it. */
  expectedCode?: number
  failure?: Failure
  durationMs?: number
  /** Files that hold what the command printed. */
  streams?: { stdout: string; stderr: string }
}

export function resultOf(
  test: SnapshotTest,
  seen: Observation,
  { root, cwd }: Folders,
  collector: BlobCollector,
): TestResult {
  const named = (path: string): string => repositoryPath(root, resolve(cwd, path))
  const result: TestResult = { name: named(test.path), suite: test.env, status: 'passed' }
  if (!test.isDirectory && !result.name.startsWith('../')) result.file = result.name
  if (test.skip) return { ...result, status: 'skipped', message: test.skip }
  if (seen.durationMs !== undefined) result.durationMs = Math.round(seen.durationMs * 10) / 10
  const fault =
    seen.failure ??
    (seen.wrongExitCode === undefined ? undefined : exitFault(seen.wrongExitCode, seen.expectedCode ?? test.exitCode))
  if (fault === undefined && seen.mismatches.length === 0) return test.todo ? { ...result, todoPassed: true } : result

  result.status = test.todo ? 'todo' : 'failed'
  result.command = test.command
  const stderr = seen.streams && excerptOf(seen.streams.stderr)
  // Output that comes with a crash is no candidate for a snapshot, so its diff would mislead.
  if (fault !== undefined)
    return { ...result, ...fault, output: stderr || (seen.streams && excerptOf(seen.streams.stdout)) }

  const described = seen.mismatches.map((mismatch) => describe(mismatch, named, posix.dirname(result.name)))
  result.kind = 'snapshot'
  result.message = described.map(({ reason }) => reason).join('; ')
  const diffs = described.flatMap(({ diff }, index): Diff[] => {
    const { expected, actual } = seen.mismatches[index] as Mismatch
    return diff
      ? [test.todo ? diff : { ...diff, ...collector.offer(expected as Buffer | undefined, actual as Buffer) }]
      : []
  })
  const unfit = diffs.length < described.length && {
    accept: undefined,
    withheld: 'another output is missing or too large',
  }
  if (diffs.length > 0) result.diffs = diffs.map((diff) => ({ ...diff, ...unfit }))
  if (stderr && !test.outputs.some(({ source }) => source === STDERR || source === RUNT_LAYOUT)) result.output = stderr
  return result
}

function exitFault(code: number, expected: number | undefined): Failure {
  const signal = Object.entries(constants.signals).find(([, number]) => number === (code < 0 ? -code : code - 128))?.[0]
  return {
    kind: signal ? 'crash' : 'exit-code',
    message: `exit code ${code}${signal ? ` (${signal})` : ''}, expected ${expected}`,
  }
}

function describe(
  { snapshot, source, expected, actual }: Mismatch,
  named: (path: string) => string,
  testFolder: string,
): { reason: string; diff?: Diff } {
  const path = named(snapshot)
  // The reason follows the test's name, which already says the folder.
  const short = (full: string): string => (full.startsWith(`${testFolder}/`) ? full.slice(testFolder.length + 1) : full)
  if (actual === undefined)
    return { reason: `the command did not write ${short(named(source))}, the output for ${short(path)}` }
  if (typeof actual === 'number' || typeof expected === 'number') {
    const size = (content: Content): string =>
      count(typeof content === 'number' ? content : (content?.length ?? 0), 'byte')
    return {
      reason: `${short(path)} differs, and is too large to diff: expected ${size(expected)}, got ${size(actual)}`,
    }
  }
  const diff = snapshotDiff(path, expected, actual)
  return {
    reason: expected ? `${short(path)} differs${diff.note ? ` (${diff.note})` : ''}` : `${short(path)} is missing`,
    diff,
  }
}
