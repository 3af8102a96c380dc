import { align } from './align.js'

/** Old items [oldStart, oldEnd) become new items [newStart, newEnd), counted from 0. */
export interface Edit {
  oldStart: number
  oldEnd: number
  newStart: number
  newEnd: number
}

export function editsBetween(before: readonly string[], after: readonly string[], maxEdits?: number): Edit[] {
  const edits: Edit[] = []
  let oldStart = 0
  let newStart = 0
  const matches = align(before, after, maxEdits)
  matches.push([before.length, after.length])
  for (const [oldEnd, newEnd] of matches) {
    if (oldEnd > oldStart || newEnd > newStart) edits.push({ oldStart, oldEnd, newStart, newEnd })
    oldStart = oldEnd + 1
    newStart = newEnd + 1
  }
  return edits
}
