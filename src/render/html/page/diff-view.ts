import { blocksOf } from '../../../diff/parse.js'
import { type Piece, piecesOf } from '../../../diff/tokens.js'
import type { Diff } from '../../../model/types.js'
import { visibleSpace } from '../../../text/visible.js'
import { type Child, h, inBatches } from './dom.js'
import { imageView } from './image-view.js'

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
type Row = string | (Line | undefined)[]

export function diffView({ path, note, withheld, patch, image }: Diff, split: boolean): HTMLElement {
  const remarks = [note, withheld && `not in the patch: ${withheld}`].filter(Boolean).join(' · ')
  const caption = (path || remarks) && h('div.caption', h('span.path', path), h('span.remark', remarks))
  return h(
    'div.diff',
    caption,
    image && imageView(image),
    inBatches(h('div.lines'), rowsOf(patch, split), ROWS_AT_ONCE, rowView, 'lines'),
  )
}

function rowsOf(patch: string, split: boolean): Row[] {
  // Some tools' diffs have no hunk headers, and so no line numbers.
  let oldNumber = Number.NaN
  let newNumber = Number.NaN
  return blocksOf(patch).flatMap((block): Row[] => {
    if (typeof block === 'object') {
      const removed = block.removed.map(
        (text, index): Line => ({ kind: 'removed', text, oldNumber: oldNumber++, counterpart: block.added[index] }),
      )
      const added = block.added.map(
        (text, index): Line => ({ kind: 'added', text, newNumber: newNumber++, counterpart: block.removed[index] }),
      )
      const paired = Array.from({ length: Math.max(removed.length, added.length) }, (_, index) => [
        removed[index],
        added[index],
      ])
      const remarks = block.remarks.map((remark) => `${remark.slice(3)} (${remark[0] === '-' ? 'expected' : 'actual'})`)
      return [...(split ? paired : [...removed, ...added].map((line) => [line])), ...remarks]
    }
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(block)
    if (header) [oldNumber, newNumber] = [Number(header[1]), Number(header[2])]
    if (!block.startsWith(' ')) return [block]
    const line: Line = { kind: 'same', text: block.slice(1), oldNumber: oldNumber++, newNumber: newNumber++ }
    return [split ? [line, line] : [line]]
  })
}

function rowView(row: Row): HTMLElement {
  if (typeof row === 'string') return h('div.row.remark', row)
  const number = (value: number | undefined): HTMLElement => h('span.number', value ? String(value) : '')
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
