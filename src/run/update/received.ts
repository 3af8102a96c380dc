import { posix, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { buildOutputIn, isInstalled, NOT_SEARCHED } from '../../checkout/build-output.js'
import { listFiles } from '../../checkout/files.js'
import { trackedPaths } from '../../checkout/git.js'
import { contentOf, isFile, isWrittenSince } from '../../checkout/paths.js'
import { once } from '../../model/once.js'
import type { TestResult } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'
import { isBlank, namesReceivedFile } from '../../tools/snapshot-files.js'
import { fromTools } from '../../tools/table.js'

// Some tools leave a failed test's output in a file beside its snapshot. That needs no update.

const KINDS = fromTools(({ received }) => received)

/** Such a tool throws an error of its own, which some reports take for a crash. */
export function withMismatchKind(test: TestResult): TestResult {
  return test.kind === 'crash' && namesReceivedFile(test) ? { ...test, kind: 'snapshot' } : test
}

/**
 * What those files say of their snapshots. One from an earlier run proves nothing, so it must be newer than
 * `startedMs`. Where goldgate did not start the tests, a failure must name it.
 */
export function receivedChanges(failed: TestResult[], root: string, startedMs: number | undefined): FileChange[] {
  if (failed.length === 0) return []
  const failures =
    startedMs === undefined ? failed.map(({ message, output }) => `${message}\n${output}`).join('\n') : ''
  const isBuildOutput = buildOutputIn(root)
  const tracked = once(() => trackedPaths(root))
  const files = once(() => listFiles(root))
  return KINDS.flatMap(({ mention, snapshotsOf }) => {
    if (startedMs === undefined && !failures.includes(mention)) return []
    // git ignores them as a rule.
    const found = globSync(`**/*${mention}*`, { cwd: root, ignore: NOT_SEARCHED, followSymbolicLinks: false, deep: 20 })
    const isOfThisRun = (path: string): boolean =>
      startedMs === undefined ? failures.includes(posix.basename(path)) : isWrittenSince(resolve(root, path), startedMs)
    const changes = found.sort().flatMap((received): FileChange | [] => {
      if (isInstalled(received) || !isOfThisRun(received)) return []
      const candidates = snapshotsOf(received, files())
      const path = candidates.find((own) => isFile(resolve(root, own))) ?? candidates[0]
      const after = contentOf(resolve(root, received))
      if (!path || !after || isBuildOutput(path)) return []
      const before = contentOf(resolve(root, path))
      // For a new test they leave an empty snapshot too, which no other checkout has.
      const isPlaceholder = isBlank(before) && !tracked().has(path)
      return before?.equals(after) ? [] : { path, before: isPlaceholder ? undefined : before, after }
    })
    return [...new Map(changes.map((change) => [change.path, change])).values()]
  })
}
