import { changedLineCount } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import { isWithin, type Snapshot } from '../model/snapshots.js'
import type { Clues, Diff, Leftover } from '../model/types.js'
import { firstWithin } from '../text/clip.js'
import { flagOf, membersOf } from './items.js'
import { placesOf } from './places.js'
import { missedOf, readingOf } from './reading.js'
import type { Exception, Item, Missed, Reading, Single } from './types.js'
import { isMissing, linesIn } from './warnings.js'

// Once a common change is accepted, its exception fails alone, and has nothing to stand out from. It must keep its
// flag, or a second `accept --unflagged` would take it.

/** More failures than this are not what is left of a review, and have each other to be compared with. */
export const MAX_LEFT = 100
/** Of the accepted snapshots. It bounds the time that a second reading takes. */
const MAX_LINES = 100_000

const diffsOf = (items: readonly Item[]): Set<Diff> =>
  new Set(items.flatMap(({ snapshots }) => snapshots.map(({ diff }) => diff)))

/** What `read` makes of these snapshots, but with the flags that only the `accepted` ones show. */
export function readBeside(
  accepted: readonly Snapshot[],
  snapshots: Snapshot[],
  read: (snapshots: Snapshot[]) => Reading<Item>,
): Reading<Item> {
  const alone = read(snapshots)
  const odd = oddBeside(accepted, snapshots, alone.items)
  if (odd.length === 0) return alone
  const taken = diffsOf(odd)
  const rest = read(snapshots.filter(({ diff }) => !taken.has(diff)))
  const byFlag = groupBy(rest.items, (item) => flagOf(item) !== undefined)
  return { ...rest, items: [...(byFlag.get(true) ?? []), ...odd, ...(byFlag.get(false) ?? [])] }
}

/** The places that are missed within these snapshots, for a reading that has no pattern to put them under. */
export function missedIn(snapshots: readonly Snapshot[], { leftovers = [] }: Clues = {}): Missed[] {
  return leftoversWithin(snapshots, leftovers).map((leftover) => missedOf(leftover, []))
}

export function leftoversWithin(snapshots: readonly Snapshot[], leftovers: readonly Leftover[]): Leftover[] {
  return leftovers.filter(({ places }) => places.some((place) => snapshots.some(({ diff }) => isWithin(place, diff))))
}

/** Each snapshot is taken whole. There are none if, read `alone`, all of them have flags already. */
function oddBeside(
  accepted: readonly Snapshot[],
  snapshots: readonly Snapshot[],
  alone: readonly Item[],
): (Exception | Single)[] {
  if (accepted.length === 0 || snapshots.length > MAX_LEFT) return []
  // What is new, gone or binary has no edit to compare.
  const failed = snapshots.filter(({ diff }) => !diff.kind && !isMissing(diff))
  const warned = diffsOf(alone.filter(({ kind }) => kind === 'warning'))
  const open = new Set(failed.map(({ diff }) => diff).filter((diff) => diff.path && !warned.has(diff)))
  if (open.size === 0) return []
  const fitting = firstWithin(accepted, MAX_LINES, ({ diff }) => changedLineCount(diff.patch))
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
