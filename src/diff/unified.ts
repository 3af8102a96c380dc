import type { Replacement } from './align.js'
import { lineEdits } from './edits.js'

const CONTEXT = 3

/** How many lines come before two texts in their files. */
export type Offsets = [old: number, next: number]

/** Unified hunks without file headers; empty when the texts are equal. Only LF ends a line. */
export function unifiedDiff(expected: string, actual: string, offsets: Offsets = [0, 0]): string {
  const before = linesOf(expected)
  const after = linesOf(actual)
  const hunks: Replacement[][] = []
  for (const edit of lineEdits(before, after)) {
    const hunk = hunks.at(-1)
    if (hunk && edit.oldStart - (hunk.at(-1) as Replacement).oldEnd <= 2 * CONTEXT) hunk.push(edit)
    else hunks.push([edit])
  }
  return hunks.map((hunk) => formatHunk(hunk, before, after, offsets)).join('')
}

/** Each line keeps its end, so that a missing final newline is a difference. */
export function linesOf(text: string): string[] {
  const lines: string[] = []
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start) + 1 || text.length
    lines.push(text.slice(start, end))
    start = end
  }
  return lines
}

function formatHunk(edits: Replacement[], before: string[], after: string[], [oldOffset, newOffset]: Offsets): string {
  const first = edits[0] as Replacement
  const last = edits.at(-1) as Replacement
  const lead = Math.min(CONTEXT, first.oldStart)
  const trail = Math.min(CONTEXT, before.length - last.oldEnd)
  const oldRange = range(oldOffset + first.oldStart - lead, oldOffset + last.oldEnd + trail)
  const newRange = range(newOffset + first.newStart - lead, newOffset + last.newEnd + trail)
  const parts = [`@@ -${oldRange} +${newRange} @@\n`]
  const add = (sign: string, lines: string[], start: number, end: number): void => {
    for (let index = start; index < end; index++) {
      const line = lines[index] as string
      parts.push(sign, line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)
    }
  }
  let position = first.oldStart - lead
  for (const edit of edits) {
    add(' ', before, position, edit.oldStart)
    add('-', before, edit.oldStart, edit.oldEnd)
    add('+', after, edit.newStart, edit.newEnd)
    position = edit.oldEnd
  }
  add(' ', before, position, position + trail)
  return parts.join('')
}

function range(start: number, end: number): string {
  if (end - start === 1) return String(end)
  return `${end > start ? start + 1 : start},${end - start}`
}
