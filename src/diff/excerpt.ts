import { count } from '../text/words.js'
import { isChange, parseHeader } from './parse.js'

/** Some rows of a patch, as a patch. */
export interface PatchExcerpt {
  patch: string
  /** Where it starts to differ, in the old text and in the new. Absent when the patch has no line numbers. */
  oldLine?: number
  newLine?: number
}

/** Rows [start, end) of a patch. */
type RowRange = [start: number, end: number]

/**
 * The wanted rows, in ascending order, with up to `context` unchanged rows around them. Each hunk is one stretch of
 * the patch, so nothing in it is untrue. With `tellsCuts`, a line of `@@` says where a block goes on.
 */
export function excerptOf(
  rows: readonly string[],
  wanted: readonly number[],
  context: number,
  tellsCuts = false,
): PatchExcerpt {
  const ranges = rangesAround(rows, wanted, context)
  const lines = new LineCounter(rows)
  const texts: string[] = []
  let first: Omit<PatchExcerpt, 'patch'> | undefined
  let previousEnd = 0
  for (const [index, [start, end]] of ranges.entries()) {
    const own = rows.slice(start, end)
    const [old, next] = lines.at(start)
    const skipped = tellsCuts ? cutBetween(rows, previousEnd, start, index > 0, true) : ''
    const size = (other: string): number => own.filter((row) => row[0] !== other && row[0] !== '\\').length
    if (!Number.isNaN(old)) texts.push(`@@ -${span(old, size('+'))} +${span(next, size('-'))} @@${skipped}`)
    else if (index > 0 || skipped) texts.push(`@@${skipped}`)
    for (const row of own) texts.push(row)
    first ??= placeOfFirstChange(own, old, next)
    previousEnd = end
  }
  const rest = tellsCuts ? cutBetween(rows, previousEnd, rows.length, true, false) : ''
  if (rest) texts.push(`@@${rest}`)
  return { ...first, patch: `${texts.join('\n')}\n` }
}

function rangesAround(rows: readonly string[], wanted: readonly number[], context: number): RowRange[] {
  const ranges: RowRange[] = []
  for (const row of wanted) {
    let [start, end] = [row, row + 1]
    while (row - start < context && rows[start - 1]?.[0] === ' ') start--
    while (end - row <= context && rows[end]?.[0] === ' ') end++
    // "\ No newline at end of file" belongs to the row above it.
    if (rows[end]?.[0] === '\\') end++
    const last = ranges.at(-1)
    // A gap of one row takes as much room as the row.
    const joins = last && (start <= last[1] || (start === last[1] + 1 && rows[last[1]]?.[0] === ' '))
    if (joins) last[1] = Math.max(last[1], end)
    else ranges.push([start, end])
  }
  return ranges
}

/** Tells of the changed rows in a gap that belong to a block which is shown before it or after it. */
function cutBetween(rows: readonly string[], start: number, end: number, before: boolean, after: boolean): string {
  let [head, tail] = [start, end]
  if (before && isChange(rows[start - 1])) while (head < end && isChange(rows[head])) head++
  if (after && isChange(rows[end])) while (tail > head && isChange(rows[tail - 1])) tail--
  const amount = head - start + (end - tail)
  return amount > 0 ? ` ${count(amount, 'more changed line')}` : ''
}

/** An empty side is numbered by the line before it. */
const span = (line: number, size: number): string => `${size === 0 ? line - 1 : line},${size}`

function placeOfFirstChange(rows: string[], old: number, next: number): Omit<PatchExcerpt, 'patch'> {
  if (Number.isNaN(old)) return {}
  const lead = rows.findIndex(isChange)
  // A side that lacks the line is annotated on the line before, since the file may end there.
  const hasLineThere = (sign: string): boolean =>
    rows.slice(lead).find((row) => row[0] === sign || row[0] === ' ')?.[0] === sign
  const lineOn = (start: number, sign: string): number => Math.max(1, start + lead - Number(!hasLineThere(sign)))
  return { oldLine: lineOn(old, '-'), newLine: lineOn(next, '+') }
}

/** Gives the line numbers of rows that are asked for in ascending order. NaN where the patch has none. */
class LineCounter {
  private row = 0
  private old = Number.NaN
  private next = Number.NaN

  constructor(private readonly rows: readonly string[]) {}

  at(target: number): [old: number, next: number] {
    for (; this.row < target; this.row++) {
      const text = this.rows[this.row] as string
      if (text[0] === '@') {
        const { oldLine, newLine } = parseHeader(text)
        this.old = oldLine
        this.next = newLine
      }
      if (text[0] === ' ' || text[0] === '-') this.old++
      if (text[0] === ' ' || text[0] === '+') this.next++
    }
    return [this.old, this.next]
  }
}
