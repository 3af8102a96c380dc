import { type Block, linesAt, parsePatch, rowsOf } from '../../../diff/parse.js'
import { type Piece, piecesOf } from '../../../diff/tokens.js'
import type { Diff } from '../../../model/types.js'
import { visibleSpace } from '../../../text/visible.js'
import { Batches } from './batches.js'
import { type Child, h, label } from './dom.js'
import { imageView } from './image-view.js'
import { following, views } from './views.js'

const ROWS_AT_ONCE = 300

interface Line {
  kind: 'same' | 'removed' | 'added'
  text: string
  oldNumber?: number
  newNumber?: number
  /** The line that replaces it, or that it replaces. */
  counterpart?: string
}

/** A remark across the width, or the lines of one row. */
type DiffRow = string | (Line | undefined)[]

export function diffView({ path, note, withheld, patch, image }: Diff): HTMLElement {
  const remarks = [note, withheld && `not in the patch: ${withheld}`].filter(Boolean).join(' · ')
  const caption = (path || remarks) && h('div.caption', h('span.path', path), h('span.remark', remarks))
  const lines = h('div.lines')
  const draw = (): unknown =>
    new Batches(lines, viewRowsOf(rowsOf(patch), views.isSplit), ROWS_AT_ONCE, rowView, 'lines')
  return h('div.diff', caption, image && imageView(image), following('isSplit', lines, draw))
}

function viewRowsOf(rows: string[], split: boolean): DiffRow[] {
  return [...parsePatch(rows)].flatMap((stretch): DiffRow[] => {
    if (stretch.kind === 'block') return blockRows(rows, stretch, split)
    const row = rows[stretch.start] as string
    if (stretch.kind !== 'context') return [row]
    const line: Line = { kind: 'same', text: row.slice(1), oldNumber: stretch.oldLine, newNumber: stretch.newLine }
    return [split ? [line, line] : [line]]
  })
}

function blockRows(rows: string[], { minus, plus, remarks, oldLine, newLine }: Block, split: boolean): DiffRow[] {
  const [old, next] = [linesAt(rows, minus), linesAt(rows, plus)]
  const removed = old.map(
    (text, index): Line => ({ kind: 'removed', text, oldNumber: oldLine + index, counterpart: next[index] }),
  )
  const added = next.map(
    (text, index): Line => ({ kind: 'added', text, newNumber: newLine + index, counterpart: old[index] }),
  )
  const paired = Array.from({ length: Math.max(old.length, next.length) }, (_, index) => [removed[index], added[index]])
  const told = remarks.map((row) => `${rows[row]?.slice(2)} (${rows[row - 1]?.[0] === '-' ? 'expected' : 'actual'})`)
  return [...(split ? paired : [...removed, ...added].map((line) => [line])), ...told]
}

function rowView(row: DiffRow): HTMLElement {
  if (typeof row === 'string') return h('div.row.remark', row)
  const number = (value: number | undefined): HTMLElement => label('span.number', value ? String(value) : '')
  const cells = row.map((line, side) => {
    const numbers =
      row.length === 1 ? [line?.oldNumber, line?.newNumber] : [side === 0 ? line?.oldNumber : line?.newNumber]
    return h(`div.line.${line?.kind ?? 'none'}`, numbers.map(number), h('span.text', line && highlighted(line)))
  })
  return h('div.row', cells)
}

function highlighted({ kind, text, counterpart }: Line): Child[] {
  if (counterpart === undefined) return [text]
  const pieces: Piece[] = kind === 'removed' ? piecesOf(text, counterpart) : piecesOf(counterpart, text)
  // Marking a whole line says no more than its colour does.
  if (pieces.length === 1 && text.trim()) return [text]
  return pieces.map(([before, after]) => {
    const own = kind === 'removed' ? before : after
    return before === after ? own : own && h('mark', own.trim() ? own : visibleSpace(own))
  })
}
