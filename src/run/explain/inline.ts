import { inlinePairsOf, type LocatedValue } from '../inline-pairs.js'
import { type Candidate, candidatesIn } from './hunks.js'

// A source file with inline snapshots is both code, whose hunks are candidates, and snapshots, whose hunks are not.

/** The new source, with the old values of those inline snapshots that `isWanted`. */
export async function withOldValues(
  path: string,
  before: Buffer,
  after: Buffer,
  isWanted: (old: LocatedValue) => boolean = () => true,
): Promise<Buffer> {
  let text = after.toString()
  for (const [old, next] of (await inlinePairsOf(path, before.toString(), text)).reverse())
    if (old && next && isWanted(old)) text = text.slice(0, next.from) + old.literal + text.slice(next.to)
  return Buffer.from(text)
}

/** Those of one file's hunks that change more than its inline snapshots. */
export async function outsideValues(candidates: Candidate[]): Promise<Candidate[]> {
  const file = candidates[0]?.file
  if (!file?.before || !file.after) return candidates
  const ofCode = candidatesIn({ ...file, after: await withOldValues(file.path, file.before, file.after) })
  return candidates.filter(
    ({ lines: own }) =>
      !own || ofCode.some(({ lines }) => lines && lines.oldStart <= own.oldEnd && own.oldStart <= lines.oldEnd),
  )
}
