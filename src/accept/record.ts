import { join } from 'node:path'
import { listFiles } from '../checkout/files.js'
import { checkedOutAsCrlf, filtersOf, gitFields } from '../checkout/git.js'
import { realPathsIn, textIn } from '../checkout/paths.js'
import { mergedInto, type NoRevisions, type Revisions } from '../checkout/revisions.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import { once } from '../model/once.js'
import { snapshotFilesOf } from '../model/snapshots.js'
import type { Results, SnapshotFile, Use } from '../model/types.js'
import { isCertainSnapshot, snapshotMatcher } from '../tools/snapshot-files.js'
import { toLf } from './line-ends.js'

/**
 * Completes the record of a run made in this checkout: every snapshot that differs, by its real path.
 * `configured` are those that the runner itself knows of.
 */
export function recordSnapshots(
  results: Results,
  root: string,
  blobs: Blobs,
  configured: readonly SnapshotFile[] = [],
): SnapshotFile[] | undefined {
  const snapshots = snapshotFilesOf(results, realPathsIn(root))
  if (snapshots.length === 0) return undefined
  const differing = snapshots.filter(({ uses }) => uses.some(({ after }) => after)).map(({ path }) => path)
  const converted = checkedOutAsCrlf(root, differing)
  // Thousands of tests may use one large file.
  const lfHashes = new Map<string, string>()
  const asLf = (hash: string): string => {
    if (!lfHashes.has(hash)) lfHashes.set(hash, hashOf(toLf(blobs.get(hash) as Buffer)))
    return lfHashes.get(hash) as string
  }
  const withLf = (use: Use): Use => {
    if (!use.after || use.leg || !blobs.has(use.after)) return use
    return { ...use, lf: { before: use.before && asLf(use.before), after: asLf(use.after) } }
  }
  // git leaves a file alone that was committed with CRLF.
  for (const entry of converted.size > 0 ? (gitFields(root, ['ls-files', '-z', '--eol']) ?? []) : [])
    if (/^i\/(?:crlf|mixed)/.test(entry)) converted.delete(entry.slice(entry.indexOf('\t') + 1))
  const filters = filtersOf(root, differing)
  const isKnown = knownAmong(root, configured)
  return snapshots.map(({ path, uses }) => {
    const described = (use: Use): Use =>
      use.after && !use.leg ? { ...use, filter: filters.get(path), known: isKnown(path) || undefined } : use
    return { path, uses: (converted.has(path) ? uses.map(withLf) : uses).map(described) }
  })
}

/** A usual name needs no record. The checkout is searched only when nothing else tells. */
function knownAmong(root: string, configured: readonly SnapshotFile[]): (path: string) => boolean {
  const paths = new Set(configured.map(({ path }) => path))
  const matcher = once(() => snapshotMatcher(listFiles(root), (file) => textIn(join(root, file))))
  return (path) => !isCertainSnapshot(path) && (paths.has(path) || matcher()(path))
}

/** A pull request is tested as its merge with the base. Marks the snapshots that its head has otherwise. */
export function withBehind<Own extends Results>(results: Own, root: string, revisions: Revisions | NoRevisions): Own {
  if ('missing' in revisions || !revisions.tip || !revisions.head) return results
  const { folder, tip, head } = revisions
  if (!mergedInto(root, 'HEAD', tip)) return results
  const differing = new Set(gitFields(folder, ['diff', '--name-only', '--no-renames', '-z', tip, head, '--']))
  const snapshots = results.snapshots?.map(
    (snapshot): SnapshotFile =>
      differing.has(snapshot.path)
        ? { ...snapshot, uses: snapshot.uses.map((use) => (use.after ? { ...use, behind: true } : use)) }
        : snapshot,
  )
  return { ...results, snapshots }
}
