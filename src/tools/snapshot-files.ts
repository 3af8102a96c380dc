import { snapshotDiff } from '../diff/compare.js'
import type { Diff, TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { FileChange } from './context.js'
import { type EntryFormat, isInFormat } from './entries.js'
import { anyTool, fromTools, TOOLS } from './table.js'

const hasSnapshotName = anyTool(({ snapshotNames }) => snapshotNames)
export const isLeftover = anyTool(({ leftovers }) => leftovers)
export const isCertainSnapshot = (path: string): boolean => hasSnapshotName(path) && !isLeftover(path)

/**
 * Tells the snapshots among `files`, which are paths from one folder. `read` gives a file's text. The `likely` ones
 * are for the review, which has no part in the verdict.
 */
export function snapshotMatcher(
  files: readonly string[],
  read: (path: string) => string | undefined,
  likely = false,
): (path: string) => boolean {
  const matchers = fromTools((tool) => tool.snapshotsAmong?.(files, read))
  return (path) => {
    if (hasSnapshotName(path)) return !isLeftover(path)
    const answers = matchers.map((matches) => matches(path))
    return answers.includes(true) || (likely && answers.includes('likely') && !isLeftover(path))
  }
}

const ENTRY_FORMATS = fromTools(({ entries }) => entries)

/** Undefined for a file that is one snapshot. */
export function entryFormatOf(path: string, text: string): EntryFormat | undefined {
  return ENTRY_FORMATS.find((format) => isInFormat(format, path, text))
}

/** The binary file that a file of entries only says again in words, and that its tool really compares with. */
export const twinOf = (path: string, content: Buffer | undefined): string | undefined =>
  entryFormatOf(path, String(content))?.twin?.pathOf(path)

/** Inherited, some variables would overwrite snapshots and turn their tests green. */
export function withoutBlessing(env: Environment, keep: readonly string[]): Environment {
  const blesses = (name: string, value = ''): boolean => TOOLS.some((tool) => tool.blesses?.(name, value))
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => keep.includes(name) || !blesses(name, value)))
}

const HEADERS = fromTools(({ header }) => header)
const startOf = (content?: Buffer): string => content?.toString('latin1', 0, 64 * 1024) ?? ''

function headerOf(content?: Buffer): string {
  const header = HEADERS.map(({ pattern }) => pattern.exec(startOf(content))?.[0]).find(Boolean) ?? ''
  // No tool can read one in which a merge has left its markers, so those must be seen.
  return header.includes('\n<<<<<<< ') ? '' : header
}

/** The diff without what the snapshot's own tool ignores, or undefined if that is all that differs. */
export function toolDiff(path: string, old: Buffer | undefined, next: Buffer): Diff | undefined {
  const kinds = path.endsWith('.snap') ? HEADERS : []
  const kind = kinds.find(({ pattern }) => pattern.test(startOf(old)) || pattern.test(startOf(next)))
  if (!kind) return old?.equals(next) ? undefined : snapshotDiff(path, old, next)
  const compared = (content: Buffer): Buffer => {
    const text = content.toString('latin1', headerOf(content).length)
    return Buffer.from(kind.compared?.(text) ?? text, 'latin1')
  }
  const before = old && compared(old)
  const after = next.length > 0 ? compared(next) : next
  if (before?.equals(after)) return undefined
  return snapshotDiff(path, before, after, [headerLines(old), headerLines(next)])
}

export const headerLines = (content?: Buffer): number => headerOf(content).split('\n').length - 1

/** Whether a file is empty but for a header. Some tools leave one for a test that has no snapshot, and fail the test. */
export const isBlank = (content: Buffer | undefined): boolean => content?.length === headerOf(content).length

const MENTIONS = fromTools(({ outputFiles }) => outputFiles?.mention)

/** Whether a failure speaks of a file in which its tool has left the new output. */
export const namesOutputFile = ({ status, message, output }: TestResult): boolean =>
  status === 'failed' && MENTIONS.some((mention) => message?.includes(mention) || output?.includes(mention))

/** The new snapshots in those files. Without `startedMs`, goldgate did not start the tests. */
export function outputFilesOf(failed: TestResult[], root: string, startedMs: number | undefined): FileChange[] {
  const failures = failed.map(({ message, output }) => `${message}\n${output}`)
  return failures.length > 0 ? fromTools(({ outputFiles }) => outputFiles?.find(failures, root, startedMs)).flat() : []
}
