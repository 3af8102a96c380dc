import { join } from 'node:path'
import { sharedAmong } from '../../checkout/git.js'
import { contentOf, lstatOf, repositoryPath } from '../../checkout/paths.js'
import type { FileChange, RunnerResults, Sandboxed } from '../../tools/context.js'
import { isBlank } from '../../tools/snapshot-files.js'

/** The first run, as far as it decides which changes count. */
export interface FirstRun extends Pick<RunnerResults, 'seen'> {
  root: string
  startedMs: number
}

/** A file that the update changed and that is not offered, with the end of a sentence that says why. */
export interface Refusal {
  file: string
  why: string
  /** Every build writes such files, so it is worth naming only in place of any snapshot. */
  isCommon?: boolean
}

/** Sorts the files that the update touched, which are absolute. One that is as it was is in neither list. */
export function changesAmong(
  touched: string[],
  place: Sandboxed,
  first: FirstRun,
): { changes: FileChange[]; refusals: Refusal[] } {
  const shared = sharedAmong(first.root, touched)
  const why = 'git ignores them, or they are outside the repository'
  const unshared = touched.filter((file) => !shared.has(file)).map((file) => ({ file, why, isCommon: true }))
  const originals = place.sandbox.originals([...shared])
  const outcomes = [...originals].flatMap(([file, before]) => outcomeOf(file, before, place, first) ?? [])
  return {
    changes: outcomes.filter((outcome) => 'path' in outcome),
    refusals: [...unshared, ...outcomes.filter((outcome) => 'why' in outcome)],
  }
}

function outcomeOf(
  file: string,
  before: Buffer | undefined,
  place: Sandboxed,
  first: FirstRun,
): FileChange | Refusal | undefined {
  const path = repositoryPath(first.root, file)
  const earlier = place.sandbox.listing.get(file)
  const now = lstatOf(join(place.root, path))
  if (now?.isSymbolicLink()) return undefined
  const written = contentOf(join(place.root, path))
  if ((now?.isFile() && !written) || (earlier?.kind === 'file' && !before)) return { file, why: 'they are too large' }
  const after = written && place.sandbox.outwardFile(written)
  if (written && !after) return { file, why: "they hold the path of goldgate's copy of the checkout" }
  const isUnchanged = before && after ? before.equals(after) : before === after
  if (isUnchanged) return undefined
  const seen = first.seen?.get(path)?.content
  const isPlaceholder = earlier && earlier.ctimeMs >= first.startedMs && isBlank(before) && !seen
  if (isPlaceholder && after) return { path, after }
  // Otherwise it is the tests' own output, or an edit that accepting would overwrite.
  const isWhatTestsSaw = !earlier || earlier.ctimeMs < first.startedMs || (before && seen?.equals(before))
  return isWhatTestsSaw ? { path, before, after } : { file, why: 'they changed after the tests began', isCommon: true }
}
