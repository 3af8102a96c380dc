import { type Piece, piecesOf } from '../diff/tokens.js'
import { tradesWords } from './effects.js'
import type { RowPair } from './matching.js'
import type { Edit, EditKind, Place } from './types.js'
import { HOLE, hasLetter, hasWord, isHash, masked, wordsIn } from './words.js'

// 42, -0.5, 10ms, 4:2-4:10, or a name such as v12
const NUMBERED_TOKEN = /^-?[\w.,:-]{1,40}$/
const MAX_TRADING = 6
const MAX_FIGURE = 32
const JOINER = /^[-./ ]$/
const CLOSERS = /^[)\]}>"'`]+$/

/** What changed between a line and the line that it became. Undefined if its words trade places, which is a rewrite. */
export function editsOfPair(place: Place, rows: RowPair, old: string, next: string): Edit[] | undefined {
  const edits: Edit[] = []
  const [oldText, text] = [old.trimStart(), next.trimStart()]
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

export function wholeLinesEdit(kind: EditKind, place: Place, rows: number[], textOf: (row: number) => string): Edit {
  const side = (sign: string): string =>
    rows.reduce((text, row) => (place.rows[row]?.[0] === sign ? `${text}${textOf(row).trim()}\n` : text), '')
  return { kind, place, rows, before: side('-'), after: side('+'), lead: '', trail: '', rule: undefined }
}

/** Equal for edits that are exactly the same change. */
export function keyOf(edit: Edit): string {
  const { kind, before, after } = edit
  if (kind === 'moved') return kind
  if (kind !== 'space') return `${kind}\0${before}\0${after}`
  const areSpaces = !/[^ ]/.test(before + after)
  return `${kind}\0${whereInLine(edit)}\0${areSpaces ? after.length - before.length : `${new Set(before).size}${before[0]}${after[0]}`}`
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

function piecesBetween(before: string, after: string): Piece[] {
  const pieces = piecesOf(before, after)
  const hasOneEdit = pieces.length < 3 || (pieces.length === 3 && pieces[0]?.[0] === pieces[0]?.[1])
  if (hasOneEdit) return pieces
  // `[1, 2)` → `1:` is easier to read whole.
  const isFigure = before.length + after.length <= MAX_FIGURE && !hasLetter(before + after)
  const squeezed = (text: string): string => masked(text).replace(/\s/g, '')
  if (isFigure && squeezed(before) !== squeezed(after)) return [[before, after]]
  // What two unrelated lines have in common is spaces and chance.
  const sharesNoWord = !pieces.some(([old, next]) => old === next && hasWord(old))
  const changesWords = pieces.some(([old, next]) => old !== next && hasLetter(old + next))
  return pieces.length > 3 && sharesNoWord && changesWords ? [[before, after]] : asOnePhrase(wholePhrases(pieces))
}

/** A reworded sentence keeps a word or two by chance. */
function asOnePhrase(pieces: Piece[]): Piece[] {
  const differs = ([old, next]: Piece): boolean => old !== next
  const [start, end] = [pieces.findIndex(differs), pieces.findLastIndex(differs) + 1]
  const middle = pieces.slice(start, end)
  const wordCount = (own: Piece[], side: 0 | 1): number =>
    own.reduce((sum, piece) => sum + (piece[side].match(/\p{L}+ | \p{L}+$/gu)?.length ?? 0), 0)
  const [changed, kept] = [middle.filter(differs), middle.filter((piece) => !differs(piece))]
  const keptWords = kept.reduce((sum, [text]) => sum + wordsIn(text).length, 0)
  const isReworded = changed.length > 1 && keptWords <= 1 && wordCount(changed, 0) + wordCount(changed, 1) >= 4
  if (!isReworded) return pieces
  const side = (index: 0 | 1): string => middle.map((piece) => piece[index]).join('')
  return [...pieces.slice(0, start), [side(0), side(1)], ...pieces.slice(end)]
}

/** `a-b` → `c-d` is one replacement, and so is `not found` → `is missing`. */
function wholePhrases(pieces: Piece[]): Piece[] {
  const changesWords = ([old, next]: Piece): boolean => hasLetter(old + next) && masked(old) !== masked(next)
  const joined: Piece[] = []
  for (let index = 0; index < pieces.length; index++) {
    const [piece, last, following] = [pieces[index] as Piece, joined.at(-1), pieces[index + 1]]
    const isJoiner = piece[0] === piece[1] && JOINER.test(piece[0])
    if (isJoiner && last && following && changesWords(last) && changesWords(following)) {
      joined[joined.length - 1] = [last[0] + piece[0] + following[0], last[1] + piece[0] + following[1]]
      index++
    } else joined.push(piece)
  }
  return joined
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
