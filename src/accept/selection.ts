import { matcher } from '../checkout/globs.js'
import { idOf, type Snapshot } from '../model/snapshots.js'
import type { Span } from '../model/types.js'
import type { FileWrite } from './plan.js'
import { areApart } from './spans.js'

/** What accepting some of the offered snapshots writes. */
export interface Selected {
  writes: FileWrite[]
  /** The files that cannot be taken apart, and of which only some snapshots were wanted. They are not written. */
  inseparable: FileWrite[]
}

type IsWanted = (snapshot: Snapshot, write: FileWrite) => boolean

/** A snapshot that several tests share is taken if it is wanted for one of them. */
export function select(offered: readonly FileWrite[], isWanted: IsWanted): Selected {
  const narrowed = offered.flatMap((write) => withOnly(write, isWanted) ?? [])
  const inseparable = narrowed.filter((write) => write.left.length > 0 && !spansOfAll(write))
  const byPath = new Map(narrowed.map((write) => [write.path, write]))
  for (const { path } of inseparable) byPath.delete(path)
  const chosen = (write: FileWrite): FileWrite | undefined => {
    if (!write.follows) return byPath.get(write.path)
    const follows = byPath.get(write.follows.path)
    return follows && { ...write, follows, removes: follows.removes }
  }
  return { writes: offered.flatMap((write) => chosen(write) ?? []), inseparable }
}

/** A glob may name a snapshot's test, its file or its key. Without any, all are taken. */
export function selectByGlobs(offered: readonly FileWrite[], globs: readonly string[]): Selected {
  if (globs.length === 0) return { writes: [...offered], inseparable: [] }
  const matches = matcher(globs.map((pattern) => pattern.replace(/^\.\/|\/$/g, '')))
  const isWanted: IsWanted = ({ test, diff }, { path, twin }) =>
    [test.name, diff.entry, path, twin].some((name) => name !== undefined && matches(name))
  return select(offered, isWanted)
}

/** Undefined if none is wanted. */
function withOnly(write: FileWrite, isWanted: IsWanted): FileWrite | undefined {
  const wanted = new Set(write.snapshots.filter((own) => isWanted(own, write)).map(({ diff }) => idOf(diff)))
  if (wanted.size === 0) return undefined
  const isTaken = ({ diff }: Snapshot): boolean => wanted.has(idOf(diff)) || diff.spans?.length === 0
  const left = [...write.left, ...write.snapshots.filter((own) => !isTaken(own))]
  const removes = left.length === 0 ? write.removes : undefined
  return { ...write, snapshots: write.snapshots.filter(isTaken), left, removes }
}

/** Each once, though several tests may have its snapshot. */
export function spansOf(snapshots: readonly Snapshot[]): Span[] {
  return [...new Map(snapshots.map(({ diff }) => [idOf(diff), diff.spans ?? []])).values()].flat()
}

/** Of the file's offered snapshots, whatever becomes of them. Undefined if it cannot be taken apart. */
export function spansOfAll({ snapshots, left, written = [] }: FileWrite): Span[] | undefined {
  const all = [...snapshots, ...left, ...written]
  const spans = spansOf(all)
  return all.length > 0 && all.every(({ diff }) => diff.spans) && areApart(spans) ? spans : undefined
}
