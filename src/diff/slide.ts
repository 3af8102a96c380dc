import type { Replacement } from './align.js'

/** Further than this, a block lies in a stretch of repeated lines, and any place is as good. */
const MAX_STEPS = 100
const CLOSING = /^\s*[)\]}]/

/**
 * A block that only adds or only removes can often lie a few lines up or down and mean the same. This joins it to
 * a neighbour if it can reach one, and otherwise starts and ends it where a reader would.
 */
export function slid(
  edits: readonly Replacement[],
  before: readonly string[],
  after: readonly string[],
): Replacement[] {
  const result: Replacement[] = []
  for (const [index, edit] of edits.entries()) {
    const previous = result.at(-1)
    const isAddition = edit.oldStart === edit.oldEnd
    const canSlide = (isAddition || edit.newStart === edit.newEnd) && previous?.oldEnd !== edit.oldStart
    let steps = 0
    if (canSlide) {
      const above = edit.oldStart - (previous?.oldEnd ?? 0)
      const below = (edits[index + 1]?.oldStart ?? before.length) - edit.oldEnd
      const block: Slidable = isAddition
        ? { lines: after, start: edit.newStart, end: edit.newEnd }
        : { lines: before, start: edit.oldStart, end: edit.oldEnd }
      const [up, down] = reachOf(block, above, below)
      if (previous && up === above) steps = -up
      else steps = index + 1 < edits.length && down === below ? down : neatest(block, up, down)
    }
    const moved = shifted(edit, steps)
    if (previous?.oldEnd === moved.oldStart) Object.assign(previous, { oldEnd: moved.oldEnd, newEnd: moved.newEnd })
    else result.push(moved)
  }
  return result
}

interface Slidable {
  lines: readonly string[]
  start: number
  end: number
}

function reachOf({ lines, start, end }: Slidable, above: number, below: number): [up: number, down: number] {
  let [up, down] = [0, 0]
  while (up < above && lines[start - up - 1] === lines[end - up - 1]) up++
  while (down < below && lines[start + down] === lines[end + down]) down++
  return [up, down]
}

function neatest({ lines, start, end }: Slidable, up: number, down: number): number {
  const cost = (steps: number): number => cutCost(lines, start + steps) + cutCost(lines, end + steps)
  let best = down
  for (let steps = down - 1; steps >= Math.max(-up, down - MAX_STEPS); steps--)
    if (cost(steps) < cost(best)) best = steps
  return best
}

/** A cut is best after a blank line, and else before a line that is little indented and closes nothing. */
function cutCost(lines: readonly string[], index: number): number {
  const [previous = '', line = ''] = [lines[index - 1], lines[index]]
  if (!previous.trim() || index === lines.length) return 0
  if (!line.trim()) return 1
  return 2 + 2 * (line.length - line.trimStart().length) + Number(CLOSING.test(line))
}

function shifted({ oldStart, oldEnd, newStart, newEnd }: Replacement, steps: number): Replacement {
  return { oldStart: oldStart + steps, oldEnd: oldEnd + steps, newStart: newStart + steps, newEnd: newEnd + steps }
}
