import { join } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { contentOf, type Folders, isInside } from '../../checkout/paths.js'
import { type NoRevisions, type Revisions, touchedFiles, workTreeSince } from '../../checkout/revisions.js'
import { snapshotFilesOf } from '../../model/snapshots.js'
import type { SnapshotFile } from '../../model/types.js'
import { readFailures } from '../../review/failures.js'
import type { RunnerResults } from '../../tools/context.js'
import { isCertainSnapshot } from '../../tools/snapshot-files.js'
import { cluesFor, enoughOf, ofLikeKind } from './clues.js'

/** The results with what the checkout says of their failures. Outside a pull request, `revisions` is absent. */
export function withFailureClues(
  results: RunnerResults,
  { root, cwd }: Folders,
  isShard: boolean,
  revisions?: Revisions | NoRevisions,
): RunnerResults {
  const failed = results.tests.filter(({ status }) => status === 'failed').concat(results.unowned ?? [])
  const used = new Map(snapshotFilesOf(results).map((snapshot) => [snapshot.path, snapshot]))
  const differing = new Set(failed.flatMap(({ diffs = [] }) => diffs.flatMap(({ path }) => path ?? [])))
  // A snapshot whose test crashed or did not run says nothing of the new output.
  const newContent = ({ path, uses }: SnapshotFile): Buffer | undefined => {
    const output = uses.find(({ outcome }) => outcome === 'differs')
    if (output) return results.blobs?.get(output.after ?? '')
    return uses.some(({ outcome }) => outcome === 'matched') ? contentOf(join(root, path)) : undefined
  }
  const sample = enoughOf(failed, ({ diffs = [] }) => diffs.reduce((sum, { patch }) => sum + patch.length, 0))
  const clues = cluesFor(readFailures(sample), {
    *snapshots() {
      for (const snapshot of used.values()) yield [snapshot.path, newContent(snapshot)]
      // Most tools name a snapshot only when it differs. Another shard may have run the others' tests.
      const unnamed = (path: string): boolean =>
        !used.has(path) && !differing.has(path) && isCertainSnapshot(path) && isInside(cwd, join(root, path))
      const listsAll = [...used.values()].some(({ uses }) => uses.some(({ outcome }) => outcome === 'matched'))
      const others = isShard || listsAll ? [] : ofLikeKind(listFiles(root), [...differing]).filter(unnamed)
      for (const path of others) yield [path, contentOf(join(root, path))]
    },
    sources() {
      const base = revisions ?? localBase(root)
      const touched = 'missing' in base ? undefined : touchedFiles(base)
      if ('missing' in base || !touched) return undefined
      return { revisions: base, touched: touched.filter(({ path }) => !used.has(path) && !isCertainSnapshot(path)) }
    },
  })
  const namesOf = (file: string): string | undefined =>
    used.get(file)?.uses.find(({ outcome }) => outcome !== 'not-run')?.name
  for (const { places } of clues?.leftovers ?? []) for (const place of places) place.name ??= namesOf(place.file)
  return { ...results, clues }
}

/** The branch's changes, or else those that are not yet committed. */
function localBase(root: string): Revisions | NoRevisions {
  const sinceMain = workTreeSince(root, 'origin/HEAD')
  return 'missing' in sinceMain ? workTreeSince(root, 'HEAD') : sinceMain
}
