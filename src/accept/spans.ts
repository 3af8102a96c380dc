import type { Span } from '../model/types.js'

// A file with only some of its snapshots accepted is the new file, with the old lines put back for the others.
// That needs no knowledge of the file's format, so a job without the tool or a checkout can do it.

/** Each keeps its end, and Latin-1 carries every byte through unchanged. */
const linesOf = (content: Buffer): string[] => (content.length > 0 ? content.toString('latin1').split(/(?<=\n)/) : [])

/** As they stand in the new file. */
const inOrder = (spans: readonly Span[]): Span[] => spans.toSorted((a, b) => a[2] - b[2] || a[3] - b[3] || a[0] - b[0])

/** The lines of both files. A file that is to go keeps its header for as long as it keeps an entry. */
function sidesOf(before: Buffer, after: Buffer, [first]: Span[]): [old: string[], next: string[]] {
  const old = linesOf(before)
  return [old, after.length > 0 ? linesOf(after) : old.slice(0, first?.[2])]
}

/** The new file, but with the old lines in the spans that are `left`. */
export function withSpansLeft(before: Buffer, after: Buffer, left: readonly Span[]): Buffer {
  if (left.length === 0) return after
  const spans = inOrder(left)
  const [old, next] = sidesOf(before, after, spans)
  const pieces: string[] = []
  let position = 0
  for (const [oldStart, oldEnd, newStart, newEnd] of spans) {
    pieces.push(next.slice(position, newStart).join(''), old.slice(oldStart, oldEnd).join(''))
    position = newEnd
  }
  pieces.push(next.slice(position).join(''))
  return Buffer.from(pieces.join(''), 'latin1')
}

/** Where each of the `taken` spans is in the file that `withSpansLeft` gives. */
export function movedSpans(taken: readonly Span[], left: readonly Span[]): Map<Span, Span> {
  const isLeft = new Set(left)
  const moved = new Map<Span, Span>()
  let shift = 0
  for (const span of inOrder([...taken, ...left])) {
    const [oldStart, oldEnd, newStart, newEnd] = span
    if (isLeft.has(span)) shift += oldEnd - oldStart - (newEnd - newStart)
    else moved.set(span, [oldStart, oldEnd, newStart + shift, newEnd + shift])
  }
  return moved
}

/** The spans that an earlier accepting has left in this file. Undefined if anything else has changed it. */
export function spansLeftIn(current: Buffer, before: Buffer, after: Buffer, all: readonly Span[]): Span[] | undefined {
  const spans = inOrder(all)
  const [old, next] = sidesOf(before, after, spans)
  const text = current.toString('latin1')
  const left: Span[] = []
  let position = next.slice(0, spans[0]?.[2]).join('').length
  for (const [index, span] of spans.entries()) {
    const [oldStart, oldEnd, newStart, newEnd] = span
    const following = next.slice(newEnd, spans[index + 1]?.[2]).join('')
    const asOld = old.slice(oldStart, oldEnd).join('') + following
    const asNew = next.slice(newStart, newEnd).join('') + following
    // Where one starts with the other, only the longer one's being there tells them apart.
    const isLeft = asOld.length > asNew.length ? text.startsWith(asOld, position) : !text.startsWith(asNew, position)
    if (isLeft) left.push(span)
    position += (isLeft ? asOld : asNew).length
  }
  return withSpansLeft(before, after, left).equals(current) ? left : undefined
}

/** Whether no line is in two of them. Only then does each give one snapshot's lines, and once. */
export function areApart(spans: readonly Span[]): boolean {
  const areApartAt = (side: 0 | 2): boolean => {
    const ranges = spans.map((span) => span.slice(side, side + 2) as [number, number])
    const filled = ranges.filter(([start, end]) => start !== end).sort(([a], [b]) => a - b)
    return filled.every(([start, end], index) => start < end && start >= (filled[index - 1]?.[1] ?? 0))
  }
  return areApartAt(0) && areApartAt(2)
}
