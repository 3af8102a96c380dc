import { changedLineCount } from '../diff/parse.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Diff } from '../model/types.js'
import { flagOf, membersOf } from './items.js'
import { placesOf } from './places.js'
import { readingOf } from './reading.js'
import type { Exception, Item, Single } from './types.js'
import { linesIn } from './warnings.js'

// Once a common change is accepted, its exception fails alone, and has nothing to stand out from. It must keep its
// flag, or a second `accept --unflagged` would take it.

/** More failures than this are not what is left of a review, and have each other to be compared with. */
export const MAX_LEFT = 100
/** Of the accepted snapshots. It bounds the time that a second reading takes. */
const MAX_LINES = 100_000

const diffsOf = (items: readonly Item[]): Set<Diff> =>
  new Set(items.flatMap(({ snapshots }) => snapshots.map(({ diff }) => diff)))

/**
 * The failed snapshots that are odd beside those which the branch has already changed. Each is taken whole. There are
 * none if the failures, read `alone`, have flags on all of them.
 */
export function oddBesideAccepted(
  failed: readonly Snapshot[],
  accepted: readonly Snapshot[],
  alone: readonly Item[],
): (Exception | Single)[] {
  if (accepted.length === 0 || failed.length > MAX_LEFT) return []
  const warned = diffsOf(alone.filter(({ kind }) => kind === 'warning'))
  const open = new Set(failed.map(({ diff }) => diff).filter((diff) => diff.path && !warned.has(diff)))
  if (open.size === 0) return []
  let room = MAX_LINES
  const fitting = accepted.filter(({ diff }) => {
    room -= changedLineCount(diff.patch)
    return room >= 0
  })
  // The failures come first, so that an example is of one of them.
  const odd = readingOf([...failed, ...fitting], []).items.flatMap((item) => {
    const isOdd = item.kind === 'exception' || (item.kind === 'single' && item.isOdd)
    if (!isOdd || !open.has((item.snapshots[0] as Snapshot).diff)) return []
    const oddPlaces = item.places.filter(({ diff }) => open.has(diff))
    const places = membersOf(oddPlaces).snapshots.flatMap(placesOf)
    const lines = linesIn({ places, whole: [] })
    return Object.assign(item, membersOf(places), { places, oddPlaces, lines, isPart: true })
  })
  const flagged = diffsOf(alone.filter(flagOf))
  return [...diffsOf(odd)].every((diff) => flagged.has(diff)) ? [] : odd
}
