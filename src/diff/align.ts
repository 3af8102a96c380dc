import { diffArrays } from 'diff'

/** A line of the old text and the equal line of the new text. */
export type EqualPair = [oldIndex: number, newIndex: number]

/** Old items [oldStart, oldEnd) become new items [newStart, newEnd), counted from 0. */
export interface Replacement {
  oldStart: number
  oldEnd: number
  newStart: number
  newEnd: number
}

// Myers' algorithm is quadratic in the number of edits. A bound on edits, unlike a timeout, gives
// the same diff on every machine.
const MAX_EDITS = 600

/** The lines that both texts keep, in order. Always a correct alignment, though not always the longest. */
export function align(before: readonly string[], after: readonly string[], maxEdits = MAX_EDITS): EqualPair[] {
  const shorter = Math.min(before.length, after.length)
  let head = 0
  while (head < shorter && before[head] === after[head]) head++
  let tail = 0
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++

  const matches: EqualPair[] = []
  for (let index = 0; index < head; index++) matches.push([index, index])
  const oldMiddle = before.slice(head, before.length - tail)
  const newMiddle = after.slice(head, after.length - tail)
  for (const [from, to] of alignMiddle(oldMiddle, newMiddle, maxEdits)) matches.push([from + head, to + head])
  for (let left = tail; left > 0; left--) matches.push([before.length - left, after.length - left])
  return matches
}

function alignMiddle(before: string[], after: string[], maxEdits: number): EqualPair[] {
  // A line that only one side has can never match, and most changed lines are of that kind.
  const oldShared = indexesIn(before, new Set(after))
  const newShared = indexesIn(after, new Set(before))
  if (oldShared.length === 0) return []
  const oldLines = oldShared.map((index) => before[index] as string)
  const newLines = newShared.map((index) => after[index] as string)
  const matches = myers(oldLines, newLines, maxEdits) ?? inOrderOfOccurrence(oldLines, newLines)
  return matches.map(([from, to]) => [oldShared[from] as number, newShared[to] as number])
}

function indexesIn(lines: string[], others: Set<string>): number[] {
  const indexes: number[] = []
  lines.forEach((line, index) => {
    if (others.has(line)) indexes.push(index)
  })
  return indexes
}

function myers(before: string[], after: string[], maxEditLength: number): EqualPair[] | undefined {
  const changes = diffArrays(before, after, { maxEditLength })
  if (!changes) return undefined
  const matches: EqualPair[] = []
  let from = 0
  let to = 0
  for (const { added, removed, count } of changes) {
    if (added) to += count
    else if (removed) from += count
    else for (let left = count; left > 0; left--) matches.push([from++, to++])
  }
  return matches
}

/** Pairs the nth copy of a line with its nth copy. */
function inOrderOfOccurrence(before: string[], after: string[]): EqualPair[] {
  const places = new Map<string, number[]>()
  for (let index = after.length - 1; index >= 0; index--) {
    const line = after[index] as string
    if (!places.get(line)?.push(index)) places.set(line, [index])
  }
  const pairs = before.flatMap((line, from): EqualPair[] => {
    const to = places.get(line)?.pop()
    return to === undefined ? [] : [[from, to]]
  })
  return uncrossed(pairs)
}

interface Link {
  match: EqualPair
  previous?: Link
}

/** The longest run of pairs that do not cross. They come in the order of the old text. */
export function uncrossed(pairs: readonly EqualPair[]): EqualPair[] {
  const ends: Link[] = []
  for (const match of pairs) {
    let low = 0
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1
      if ((ends[middle] as Link).match[1] < match[1]) low = middle + 1
      else high = middle
    }
    ends[low] = { match, previous: ends[low - 1] }
  }
  const matches: EqualPair[] = []
  for (let link = ends.at(-1); link; link = link.previous) matches.push(link.match)
  return matches.reverse()
}
