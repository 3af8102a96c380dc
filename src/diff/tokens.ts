import { editsBetween } from './edits.js'

/** A stretch of a changed line, as it was and as it is. */
export type Piece = [before: string, after: string]

// Keeps the work linear in the length of the line.
const MAX_EDITS = 40
const MAX_LENGTH = 100_000

const tokensOf = (line: string): string[] => line.match(/[\p{L}\p{N}_]+|[ \t]+|[\s\S]/gu) ?? []

/** Cuts a line and its replacement into the stretches that stay and those that change. */
export function piecesOf(before: string, after: string): Piece[] {
  if (before.length + after.length > MAX_LENGTH) return [[before, after]]
  const [a, b] = [tokensOf(before), tokensOf(after)]
  const pieces: Piece[] = []
  let position = 0
  const keep = (end: number): void => {
    const text = a.slice(position, end).join('')
    if (text) pieces.push([text, text])
  }
  for (const { oldStart, oldEnd, newStart, newEnd } of editsBetween(a, b, MAX_EDITS)) {
    keep(oldStart)
    pieces.push([a.slice(oldStart, oldEnd).join(''), b.slice(newStart, newEnd).join('')])
    position = oldEnd
  }
  keep(a.length)
  return pieces
}
