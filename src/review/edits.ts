import { coloursIn } from '../diff/colours.js'
import { tradesWords } from './effects.js'
import type { RowPair } from './matching.js'
import { piecesBetween } from './pieces.js'
import type { DiffPlace, Edit, EditKind } from './types.js'
import { HOLE, isHash, masked } from './words.js'

// 42, -0.5, 10ms, 4:2-4:10, or a name such as v12
const NUMBERED_TOKEN = /^-?[\w.,:-]{1,40}$/
// `------ main.rs ------`, whose dashes only fill what the words leave of the line
const PADDED = /^( *)([-=~*#_─━═])\2{3,200}( .{1,200}? )\2{4,200}$/
const MAX_TRADING = 6
const CLOSERS = /^[)\]}>"'`]+$/

/** What changed between a line and the line that it became. Undefined if its words trade places, which is a rewrite. */
export function editsOfPair(place: DiffPlace, rows: RowPair, old: string, next: string): Edit[] | undefined {
  const [oldColours, colours] = [coloursIn(old), coloursIn(next)]
  if (!oldColours && !colours) return editsOfTexts(place, rows, old, next)
  const [before = '', after = ''] = [oldColours, colours].map((own) => own?.styles.join(', '))
  const recoloured: Edit = { kind: 'colour', place, rows, before, after, lead: '', trail: '', rule: undefined }
  return editsOfTexts(place, rows, oldColours?.text ?? old, colours?.text ?? next)?.concat(recoloured)
}

function editsOfTexts(place: DiffPlace, rows: RowPair, old: string, next: string): Edit[] | undefined {
  const edits: Edit[] = []
  const [oldText, text] = [old.trimStart(), next.trimStart()]
  const [oldHeading, heading] = [old, next].map((line) => line.replace(PADDED, '$1$2$2$2$3$2$2$2'))
  if (oldHeading !== old && heading !== next && oldHeading !== heading)
    return editsOfTexts(place, rows, oldHeading as string, heading as string)
  let offset = old.length - oldText.length
  const [oldIndent, indent] = [old.slice(0, offset), next.slice(0, next.length - text.length)]
  if (oldIndent !== indent)
    edits.push({
      kind: 'space',
      place,
      rows,
      before: oldIndent,
      after: indent,
      lead: '',
      trail: oldText,
      rule: undefined,
    })
  for (const [before, after] of piecesBetween(oldText, text)) {
    const end = offset + before.length
    if (before !== after) {
      const kind = kindOf(before, after)
      const edit: Edit = {
        kind,
        place,
        rows,
        before,
        after,
        lead: old.slice(0, offset),
        trail: old.slice(end),
        rule: undefined,
      }
      if (!closes(edits.at(-1), edit)) edits.push(edit)
    }
    offset = end
  }
  return isRearranged(edits) ? undefined : edits
}

function isRearranged(edits: Edit[]): boolean {
  const texts = edits.length > 1 && edits.length <= MAX_TRADING ? edits.filter(({ kind }) => kind === 'text') : []
  return texts.length > 1 && texts.some((edit, index) => tradesWords(edit, texts.toSpliced(index, 1)))
}

export function wholeLinesEdit(
  kind: EditKind,
  place: DiffPlace,
  rows: number[],
  textOf: (row: number) => string,
): Edit {
  const side = (sign: string): string =>
    rows.reduce((text, row) => (place.rows[row]?.[0] === sign ? `${text}${textOf(row).trim()}\n` : text), '')
  return { kind, place, rows, before: side('-'), after: side('+'), lead: '', trail: '', rule: undefined }
}

/** Equal for edits that are exactly the same change. */
export function keyOf(edit: Edit): string {
  const { kind, before, after } = edit
  if (kind === 'moved') return kind
  if (kind !== 'space') return `${kind}\0${before}\0${after}`
  return `${kind}\0${conversionOf(edit) ?? `${whereInLine(edit)}\0${after.length - before.length}\0${spaceUnit(before + after)}`}`
}

/** Names a change from one kind of white space to another, which is the same wherever it is and however wide. */
export function conversionOf({ before, after }: Edit): string | undefined {
  const unseen = ['\ufeff', '\r'].find((mark) => before.includes(mark) !== after.includes(mark))
  if (unseen) return `${after.includes(unseen) ? '+' : '-'}${unseen}`
  return before && after && spaceUnit(before) !== spaceUnit(after) ? spaceUnit(before) + spaceUnit(after) : undefined
}

export function spaceUnit(space: string): string {
  if (space.includes('\t')) return 'tab'
  return /^ *$/.test(space) ? 'space' : 'special space'
}

export function whereInLine({ lead, trail }: Edit): 'start' | 'middle' | 'end' {
  if (!trail.trim()) return 'end'
  return lead ? 'middle' : 'start'
}

function kindOf(before: string, after: string): EditKind {
  if (!before.trim() && !after.trim()) return 'space'
  const isRenumbered =
    /\d/.test(before) && /\d/.test(after) && NUMBERED_TOKEN.test(before) && masked(before) === masked(after)
  if (!isRenumbered || isHash(before) || isHash(after)) return 'text'
  return /^-?\d/.test(before) ? 'number' : 'name'
}

/** `wrap(` and a later `)` are one edit, `wrap(…)`. If `edit` is such an end, it becomes part of `opening`. */
function closes(opening: Edit | undefined, edit: Edit): boolean {
  if (opening?.kind !== 'text') return false
  const side = edit.before ? 'before' : 'after'
  const other = edit.before ? 'after' : 'before'
  const isOpen = /[([{<][^)\]}>]*$/.test(opening[side].slice(-200))
  if (edit[other] || opening[other] || !isOpen || !CLOSERS.test(edit[side])) return false
  opening[side] += HOLE + edit[side]
  return true
}
