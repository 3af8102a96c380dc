import type { Diff } from '../model/types.js'

/** A diff recognised in a failure's text, and the lines [start, end) that it replaces. */
export interface Found {
  diff: Diff
  start: number
  end: number
}

export type Recogniser = (lines: string[]) => Found[]

const SWAPPED: Record<string, string> = { '-': '+', '+': '-' }

/** A patch from rows that each start with a sign. `swap` is for tools that put the expected value on `+`. */
export function patchOf(rows: string[], swap = false): string | undefined {
  const signed = rows.map((row) => (swap ? (SWAPPED[row[0] ?? ''] ?? row[0] ?? ' ') + row.slice(1) : row || ' '))
  const changed = signed.findLastIndex((row) => row.trim() !== '')
  const body = signed.slice(
    signed.findIndex((row) => row.trim() !== ''),
    changed + 1,
  )
  return body.some((row) => /^[-+]/.test(row)) ? `${body.join('\n')}\n` : undefined
}

/** The index of the first line from `start` on that fails the test. */
export function endOfRun(lines: string[], start: number, belongs: (line: string) => boolean): number {
  let end = start
  while (end < lines.length && belongs(lines[end] as string)) end++
  return end
}

/** For diffs whose rows have a space after the sign: `- old` becomes `-old`. */
export function withoutGap(row: string): string {
  return /^[-+ \u00a0]/.test(row) ? (row[0] === '\u00a0' ? ' ' : row[0]) + row.slice(2) : row
}
