import { wrapAnsi } from 'fast-wrap-ansi'
import { count } from '../../text/words.js'

const MAX_TITLE_ROWS = 3
const GOES_ON = '↪ '

export interface Size {
  width: number
  height: number
}

export interface Frame {
  title: string
  /** It stands in the rule below the title. */
  tally: string
  /** Already wrapped. */
  rows: string[]
  keys: string[]
}

/** Breaks between words, and within a word only if that is wider than the screen. */
export function wrapped(line: string, width: number, lead = GOES_ON): string[] {
  const text = line.replaceAll('\t', '    ')
  // No character is wider than two columns.
  if (2 * text.length <= width) return [text]
  const wrap = (columns: number): string[] => wrapAnsi(text, columns, { hard: true, trim: false }).split('\n')
  if (wrap(width).length === 1) return [text]
  return wrap(width - lead.length).map((row, index) => (index > 0 ? lead + row : row))
}

/** As many keys to a row as fit, each together with what it does. */
export function keyRows(keys: readonly string[], width: number): string[] {
  const rows: string[] = []
  for (const key of keys) {
    const joined = `${rows.at(-1)}   ${key}`
    if (rows.length > 0 && wrapped(joined, width, '').length === 1) rows[rows.length - 1] = joined
    else rows.push(...wrapped(key, width, ''))
  }
  return rows
}

function edgesOf({ title, keys }: Frame, width: number): { head: string[]; foot: string[] } {
  return { head: wrapped(title, width, '').slice(0, MAX_TITLE_ROWS), foot: keyRows(keys, width) }
}

/** How many of its rows fit between the title and the keys. */
export function roomIn(frame: Frame, { width, height }: Size): number {
  const { head, foot } = edgesOf(frame, width)
  return Math.max(1, height - head.length - foot.length - 2)
}

/** The screen's lines, with its rows from `top` on. */
export function linesOf(frame: Frame, top: number, size: Size): string[] {
  const { width } = size
  const { head, foot } = edgesOf(frame, width)
  const room = roomIn(frame, size)
  const shown = Array.from({ length: room }, (_, row) => frame.rows[top + row] ?? '')
  const below = frame.rows.length - top - room
  const rule = (label: string): string => (label && label.length < width - 3 ? `── ${label} ` : '').padEnd(width, '─')
  return [...head, rule(frame.tally), ...shown, rule(below > 0 ? count(below, 'more line') : ''), ...foot]
}
