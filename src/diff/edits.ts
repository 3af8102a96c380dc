import { align, type EqualPair, type Replacement } from './align.js'
import { alignLines } from './histogram.js'
import { slid } from './slide.js'

/** The fewest edits between two short lists, such as the tokens of two lines. */
export function editsBetween(before: readonly string[], after: readonly string[], maxEdits?: number): Replacement[] {
  return gapsIn(align(before, after, maxEdits), before.length, after.length)
}

/** The edits between the lines of two texts, with blocks kept whole. */
export function lineEdits(before: readonly string[], after: readonly string[]): Replacement[] {
  return slid(gapsIn(alignLines(before, after), before.length, after.length), before, after)
}

function gapsIn(matches: EqualPair[], oldLength: number, newLength: number): Replacement[] {
  const edits: Replacement[] = []
  let oldStart = 0
  let newStart = 0
  matches.push([oldLength, newLength])
  for (const [oldEnd, newEnd] of matches) {
    if (oldEnd > oldStart || newEnd > newStart) edits.push({ oldStart, oldEnd, newStart, newEnd })
    oldStart = oldEnd + 1
    newStart = newEnd + 1
  }
  return edits
}
