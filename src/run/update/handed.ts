import { resolve } from 'node:path'
import { sharedAmong } from '../../checkout/git.js'
import { contentOf, isInside, isWrittenSince, realPathOf } from '../../checkout/paths.js'
import type { Finding } from '../../model/findings.js'
import type { TestResult } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'
import type { Rerun } from './rerun.js'

// Some tools leave a failed test's output in a file, and say which snapshot that was compared with.

/** The new snapshots in those files. Without `startedMs`, goldgate did not start the tests. */
export function namedOutputsOf(failed: readonly Finding[], root: string, startedMs: number | undefined): FileChange[] {
  const pairs = failed.flatMap(({ compared = [] }) => compared)
  if (pairs.length === 0) return []
  const absolute = (path: string): string => resolve(root, path)
  // A report may name any file, and what it names is published.
  const isOwn = (path: string): boolean => isInside(root, realPathOf(absolute(path)))
  const snapshots = pairs.map(({ snapshot }) => snapshot).filter(isOwn)
  const shared = sharedAmong(root, snapshots.map(absolute))
  return pairs.flatMap(({ snapshot: path, output, isNew }): FileChange | [] => {
    if (!output || !isOwn(output) || !shared.has(absolute(path))) return []
    const after = contentOf(absolute(output))
    const before = isNew ? undefined : contentOf(absolute(path))
    // Accepting would overwrite an edit that the test never saw.
    const isAsSeen = isNew || (before && (startedMs === undefined || !isWrittenSince(absolute(path), startedMs)))
    return after && isAsSeen && !before?.equals(after) ? { path, before, after } : []
  })
}

/** The tests that have named each snapshot, in their first run or under the `update`. */
export function comparersOf(tests: readonly Finding[], update: Rerun | undefined): Map<string, TestResult[]> {
  const byPath = new Map<string, TestResult[]>()
  for (const test of tests) {
    const again: Finding | undefined = update?.of(test)
    const named = [...(test.compared ?? []), ...(again?.compared ?? [])]
    for (const path of new Set(named.map(({ snapshot }) => snapshot)))
      if (!byPath.get(path)?.push(test)) byPath.set(path, [test])
  }
  return byPath
}
