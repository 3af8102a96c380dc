import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isFile, repositoryPath } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { Diff, Results, TestResult } from '../../report/model.js'
import type { Pending } from './pending.js'

export interface SnapshotEvidence {
  root: string
  workspaceRoot: string
  pending: Pending
}

/** Points the diffs of located failures at their snapshot files, and makes insta's exact. */
export function attachSnapshots({ tests }: Results, evidence: SnapshotEvidence): void {
  for (const test of tests) {
    if (!test.diffs) continue
    const fromInsta = test.message?.startsWith('snapshot ') === true
    test.diffs = test.diffs.map((diff) =>
      diff.path === undefined ? diff : fromInsta ? instaDiff(diff, evidence) : expectDiff(diff, test, evidence),
    )
    const rerun = test.reproduce?.split(' # ')[0]
    const variable = fromInsta
      ? 'INSTA_UPDATE=always'
      : test.message === 'expect! differs' || test.diffs[0]?.path
        ? 'UPDATE_EXPECT=1'
        : undefined
    if (!rerun || !variable || test.status !== 'failed') continue
    // Only cargo-insta rewrites an inline snapshot.
    const isInline = fromInsta && test.diffs.some((diff) => diff.path === undefined)
    test.acceptCommand = isInline ? `(${rerun}; cargo insta accept)` : `(export ${variable}; ${rerun})`
  }
}

function instaDiff(printed: Diff, { root, workspaceRoot, pending }: SnapshotEvidence): Diff {
  const file = resolve(workspaceRoot, printed.path ?? '')
  const path = repositoryPath(root, file)
  const proposed = pending.get(`${file}.new`)?.toString()
  if (proposed === undefined || /^snapshot_kind: binary$/m.test(headerOf(proposed))) return { ...printed, path }
  const current = isFile(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : undefined
  // insta compares bodies alone. Keeping the old header leaves the line numbers those of the file.
  const shown = headerOf(current ?? '') + proposed.slice(headerOf(proposed).length)
  if (shown === current) return { ...printed, path }
  // The annotation belongs on the assertion, not on the snapshot.
  return {
    ...snapshotDiff(path, current === undefined ? undefined : Buffer.from(current), Buffer.from(shown)),
    line: undefined,
  }
}

function headerOf(snapshot: string): string {
  const end = snapshot.startsWith('---\n') ? snapshot.indexOf('\n---\n', 3) : -1
  return end < 0 ? '' : snapshot.slice(0, end + 5)
}

/** `expect_file!` prints its path as written, which is relative to a source file that it does not name. */
function expectDiff(printed: Diff, test: TestResult, { root }: SnapshotEvidence): Diff {
  const written = printed.path ?? ''
  const file = resolve(root, dirname(test.file ?? ''), written)
  const lines = test.file ? readFileSync(resolve(root, test.file), 'utf8').split('\n') : []
  const mention = lines.findIndex((line, index) => index + 1 >= (test.line ?? 0) && line.includes(`"${written}"`))
  if (mention >= 0) test.line = mention + 1
  return { ...printed, path: mention >= 0 || isFile(file) ? repositoryPath(root, file) : undefined }
}
