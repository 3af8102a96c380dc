import { align, type EqualPair, uncrossed } from './align.js'

/** Lines [oldStart, oldEnd) and [newStart, newEnd), which are yet to be aligned. */
type Window = [oldStart: number, oldEnd: number, newStart: number, newEnd: number]

/** How often a line stands on each side, and where it does so first. */
interface Occurrences {
  line: string
  old: number
  next: number
  from: number
  to: number
}

/** A line that is commoner than this says nothing of where it belongs. */
const MAX_OCCURRENCES = 64
/** Each level reads its region again, so this keeps the work linear. */
const MAX_DEPTH = 24
const MAX_EDITS = 300

/**
 * The lines that both texts keep, in order. As in git's histogram diff, the rarest lines are matched first, so that a
 * block is not torn apart for the sake of its braces and blank lines.
 */
export function alignLines(before: readonly string[], after: readonly string[]): EqualPair[] {
  const matches: EqualPair[] = []
  addMatches(matches, before, after, [0, before.length, 0, after.length], 0)
  return matches
}

function addMatches(
  matches: EqualPair[],
  before: readonly string[],
  after: readonly string[],
  region: Window,
  depth: number,
): void {
  let [oldStart, oldEnd, newStart, newEnd] = region
  const hasBothSides = (): boolean => oldStart < oldEnd && newStart < newEnd
  while (hasBothSides() && before[oldStart] === after[newStart]) matches.push([oldStart++, newStart++])
  while (hasBothSides() && before[oldEnd - 1] === after[newEnd - 1]) [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1]

  const isOneForOne = oldEnd - oldStart === 1 && newEnd - newStart === 1
  if (hasBothSides() && !isOneForOne) {
    const [old, next] = [before.slice(oldStart, oldEnd), after.slice(newStart, newEnd)]
    const anchors = depth < MAX_DEPTH ? rarestMatches(old, next) : undefined
    const [oldOffset, newOffset] = [oldStart, newStart]
    for (const [from, to] of anchors ?? align(old, next)) {
      const match: EqualPair = [oldOffset + from, newOffset + to]
      if (anchors) addMatches(matches, before, after, [oldStart, match[0], newStart, match[1]], depth + 1)
      matches.push(match)
      ;[oldStart, newStart] = [match[0] + 1, match[1] + 1]
    }
    if (anchors?.length) addMatches(matches, before, after, [oldStart, oldEnd, newStart, newEnd], depth + 1)
  }
  while (oldEnd < region[1]) matches.push([oldEnd++, newEnd++])
}

/** Matches to divide a region at. Empty if it has no common line, and undefined if none is rare. */
function rarestMatches(before: string[], after: string[]): EqualPair[] | undefined {
  const tallies = new Map<string, Occurrences>()
  for (const [index, line] of before.entries()) {
    const tally = tallies.get(line)
    if (tally) tally.old++
    else tallies.set(line, { line, old: 1, next: 0, from: index, to: 0 })
  }
  for (const [index, line] of after.entries()) {
    const tally = tallies.get(line)
    if (tally && tally.next++ === 0) tally.to = index
  }
  const common = [...tallies.values()].filter(({ next }) => next > 0)
  if (common.length === 0) return []
  const unique = common.filter(({ old, next }) => old + next === 2)
  if (unique.length === 0) {
    const { line, old } = common.reduce((best, own) => (own.old + own.next < best.old + best.next ? own : best))
    return old <= MAX_OCCURRENCES ? longestRun(before, after, placesOf(line, before), placesOf(line, after)) : undefined
  }
  const anchors = uncrossed(unique.map(({ from, to }) => [from, to]))
  const shared = common.reduce((sum, { old, next }) => sum + Math.min(old, next), 0)
  return keepsLittle(anchors, before.length, after.length, shared) ? align(before, after, MAX_EDITS) : anchors
}

const placesOf = (line: string, lines: string[]): number[] => [...lines.keys()].filter((index) => lines[index] === line)

/** Whether the anchors rule out most of the shared lines, as one rare line does that has moved past many common ones. */
function keepsLittle(anchors: EqualPair[], oldLength: number, newLength: number, shared: number): boolean {
  let room = anchors.length
  let [oldStart, newStart] = [0, 0]
  for (const [from, to] of [...anchors, [oldLength, newLength] as EqualPair]) {
    room += Math.min(from - oldStart, to - newStart)
    ;[oldStart, newStart] = [from + 1, to + 1]
  }
  return 2 * room < shared
}

/** The longest stretch of equal lines that goes through one of the given lines on each side. */
function longestRun(before: string[], after: string[], oldPlaces: number[], newPlaces: number[]): EqualPair[] {
  let best = { from: 0, to: 0, length: 0 }
  // Places that lie in one stretch share their distance, so each stretch is measured once.
  const measuredTo = new Map<number, number>()
  for (const oldPlace of oldPlaces) {
    for (const newPlace of newPlaces.slice(0, MAX_OCCURRENCES)) {
      if (oldPlace < (measuredTo.get(newPlace - oldPlace) ?? 0)) continue
      let [from, to, length] = [oldPlace, newPlace, 0]
      while (from > 0 && before[from - 1] === after[to - 1]) [from, to] = [from - 1, to - 1]
      while (from + length < before.length && before[from + length] === after[to + length]) length++
      measuredTo.set(to - from, from + length)
      if (length > best.length) best = { from, to, length }
    }
  }
  return Array.from({ length: best.length }, (_, step) => [best.from + step, best.to + step])
}
