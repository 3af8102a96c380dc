import { checkedOutAsCrlf, gitFields } from '../checkout/git.js'
import { realPathsIn } from '../checkout/paths.js'
import { mergedInto, type NoRevisions, type Revisions } from '../checkout/revisions.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import { snapshotsOf } from '../model/snapshots.js'
import type { Results, Snapshot, Use } from '../model/types.js'
import { toLf } from './line-ends.js'

/** Completes the record of a run made in this checkout: every snapshot that differs, by its real path. */
export function recordSnapshots(results: Results, root: string, blobs: Blobs): Snapshot[] | undefined {
  const snapshots = snapshotsOf(results, realPathsIn(root))
  if (snapshots.length === 0) return undefined
  const differing = snapshots.filter(({ uses }) => uses.some(({ after }) => after)).map(({ path }) => path)
  const converted = checkedOutAsCrlf(root, differing)
  const asLf = (hash: string): string => hashOf(toLf(blobs.get(hash) as Buffer))
  const withLf = (use: Use): Use => {
    if (!use.after || use.leg || !blobs.has(use.after)) return use
    return { ...use, lf: { before: use.before && asLf(use.before), after: asLf(use.after) } }
  }
  // git leaves a file alone that was committed with CRLF.
  for (const entry of converted.size > 0 ? (gitFields(root, ['ls-files', '-z', '--eol']) ?? []) : [])
    if (/^i\/(?:crlf|mixed)/.test(entry)) converted.delete(entry.slice(entry.indexOf('\t') + 1))
  return snapshots.map(({ path, uses }) => ({ path, uses: converted.has(path) ? uses.map(withLf) : uses }))
}

/** A pull request is tested as its merge with the base. Marks the snapshots that its head has otherwise. */
export function withBehind<Own extends Results>(results: Own, root: string, revisions: Revisions | NoRevisions): Own {
  if ('missing' in revisions || !revisions.tip || !revisions.head) return results
  const { folder, tip, head } = revisions
  if (!mergedInto(root, 'HEAD', tip)) return results
  const differing = new Set(gitFields(folder, ['diff', '--name-only', '--no-renames', '-z', tip, head, '--']))
  const snapshots = results.snapshots?.map(
    (snapshot): Snapshot =>
      differing.has(snapshot.path)
        ? { ...snapshot, uses: snapshot.uses.map((use) => (use.after ? { ...use, behind: true } : use)) }
        : snapshot,
  )
  return { ...results, snapshots }
}
