import { pairLines } from '../diff/pairs.js'
import type { RowPair } from '../diff/partial.js'
import { type Piece, piecesOf } from '../diff/tokens.js'
import type { Diff, TestResult } from '../model/types.js'

/** One diff of one test. */
export interface Sheet {
  test: TestResult
  diff: Diff
  /** Its patch's rows, once something needs them again. Kept for all, they would double the memory. */
  rows?: string[]
  /** What must be the same for two edits to be one change, besides their text. */
  circumstances: string
}

export type EditKind = 'replaced' | 'number' | 'renumbered' | 'indented' | 'inserted' | 'removed' | 'moved'

/** The smallest change: a stretch of a line, or a whole line. A line may have several. */
export interface LineEdit extends RowPair {
  sheet: Sheet
  /** Numbers the runs of changed rows, across all sheets. */
  block: number
  kind: EditKind
  before: string
  after: string
  /** Where `after` starts in its line. */
  offset: number
  /** Equal for edits that are exactly the same change. */
  key: string
  /** Whether its line has no other. */
  alone: boolean
  /** For a line with no word, such as a brace: the line that it goes with. */
  anchor?: LineEdit
}

/** Stands at the end of a line that has no line end. */
export const NO_NEWLINE = '␄'
const NUMBER = /^-?\d[\d,]*(?:\.\d+)?(?=\D*$)/
const MAX_SHAPE = 200

export const masked = (text: string): string =>
  text.replace(/\b0\d{2,}[\da-f]*\b|(?:(?<![\w)\]])-)?\d+(?:[.,]\d+)*/g, '#')

export function rowsOf(sheet: Sheet): string[] {
  sheet.rows ??= sheet.diff.patch.split('\n')
  if (sheet.rows.at(-1) === '') sheet.rows.pop()
  return sheet.rows
}

export function lineOf(sheet: Sheet, row: number): string {
  const rows = sheet.rows ?? rowsOf(sheet)
  const text = (rows[row] as string).slice(1)
  return rows[row + 1]?.[0] === '\\' ? text + NO_NEWLINE : text
}

/** The number that a token starts with or, in a name, its last. */
export function numberIn(token: string): number {
  return Number((NUMBER.exec(token) ?? /\d+(?=\D*$)/.exec(token))?.[0].replaceAll(',', ''))
}

interface Block {
  id: number
  minus: number[]
  plus: number[]
}

/** Splits a diff into edits. Every changed row is in at least one. Its blocks are numbered from `firstBlock`. */
export function editsOf(sheet: Sheet, firstBlock: number): LineEdit[] {
  const blocks: Block[] = []
  const rows = rowsOf(sheet)
  let open: Block | undefined
  for (let row = 0; row < rows.length; row++) {
    const sign = rows[row]?.[0]
    if (sign === '-' || sign === '+') {
      if (!open) {
        open = { id: firstBlock + row, minus: [], plus: [] }
        blocks.push(open)
      }
      open[sign === '-' ? 'minus' : 'plus'].push(row)
    } else if (sign !== '\\') open = undefined
  }
  const moves = movesIn(sheet, blocks)
  const arrivals = moves.size > 0 ? new Set(moves.values()) : undefined
  const edits: LineEdit[] = []
  const text = (row: number): string => lineOf(sheet, row)
  for (const block of blocks) {
    if (!arrivals && block.minus.length === 1 && block.plus.length === 1) {
      addPieces(edits, sheet, block.id, block.minus[0] as number, block.plus[0] as number)
      continue
    }
    const minus = moves.size > 0 ? block.minus.filter((row) => !moves.has(row)) : block.minus
    const plus = moves.size > 0 ? block.plus.filter((row) => !arrivals?.has(row)) : block.plus
    const pairs = pairLines(minus.map(text), plus.map(text))
    for (const [from, to] of pairs) addPieces(edits, sheet, block.id, minus[from] as number, plus[to] as number)
    if (2 * pairs.length === block.minus.length + block.plus.length) continue
    const paired = new Set(pairs.flatMap(([from, to]) => [minus[from], plus[to]]))
    const whole = (kind: EditKind, rows: RowPair[]): void => addLines(edits, sheet, block.id, kind, rows)
    whole(
      'removed',
      minus.flatMap((row) => (paired.has(row) ? [] : { minus: row, plus: -1 })),
    )
    whole(
      'inserted',
      plus.flatMap((row) => (paired.has(row) ? [] : { minus: -1, plus: row })),
    )
    whole(
      'moved',
      block.minus.flatMap((row) => (moves.has(row) ? { minus: row, plus: moves.get(row) as number } : [])),
    )
  }
  sheet.rows = undefined
  return edits
}

/** Removed rows whose very text is added elsewhere. A brace or a blank line moves only with a neighbour. */
function movesIn(sheet: Sheet, blocks: Block[]): Map<number, number> {
  const moves = new Map<number, number>()
  if (blocks.length === 1 && blocks[0]?.minus.length === 1 && blocks[0].plus.length === 1) return moves
  const added = new Map<string, number[]>()
  for (const { plus } of blocks.toReversed())
    for (const row of plus.toReversed())
      if (!added.get(lineOf(sheet, row))?.push(row)) added.set(lineOf(sheet, row), [row])
  const taken = new Set<number>()
  for (const { minus } of blocks) {
    for (const row of minus) {
      const line = lineOf(sheet, row)
      const places = added.get(line)
      if (!places) continue
      const following = (moves.get(row - 1) ?? -2) + 1
      const follows =
        rowsOf(sheet)[following]?.[0] === '+' && !taken.has(following) && lineOf(sheet, following) === line
      while (taken.has(places.at(-1) as number)) places.pop()
      const target = follows ? following : hasWord(line) ? places.pop() : undefined
      if (target === undefined) continue
      moves.set(row, target)
      taken.add(target)
    }
  }
  // An item that moves to or from the end of a list loses or gains its comma.
  for (const { minus, plus } of moves.size > 0 ? blocks : []) {
    for (const row of minus.filter((own) => !moves.has(own))) {
      const line = lineOf(sheet, row)
      const target = added.get(line.endsWith(',') ? line.slice(0, -1) : `${line},`)?.at(-1)
      if (
        target === undefined ||
        taken.has(target) ||
        !hasWord(line) ||
        (target >= (plus[0] ?? 0) && target <= (plus.at(-1) ?? -1))
      )
        continue
      moves.set(row, target)
      taken.add(target)
    }
  }
  return moves
}

const hasWord = (line: string): boolean => /[\p{L}\p{N}]/u.test(line)

function addLines(edits: LineEdit[], sheet: Sheet, block: number, kind: EditKind, rows: RowPair[]): void {
  const seen = new Set<string>()
  const own = rows.map(({ minus, plus }): LineEdit => {
    const line = lineOf(sheet, minus >= 0 ? minus : plus)
    const text = line.trimStart() || line
    // A line that comes twice where others have it once is another change.
    const again = seen.has(text) ? ' again' : ''
    seen.add(text)
    const [before, after] = [minus >= 0 ? text : '', plus >= 0 ? text : '']
    return { sheet, block, kind, minus, plus, before, after, offset: 0, key: `${kind}${again}\0${text}`, alone: true }
  })
  let anchor = own.find(({ before, after }) => hasWord(before || after))
  let distance = 0
  for (const edit of own) {
    if (hasWord(edit.before || edit.after)) [anchor, distance] = [edit, 0]
    else if (anchor) Object.assign(edit, { anchor, key: `${++distance}\0${edit.before || edit.after}` })
    edits.push(edit)
  }
}

function addPieces(edits: LineEdit[], sheet: Sheet, block: number, minus: number, plus: number): void {
  const [old, line] = [lineOf(sheet, minus), lineOf(sheet, plus)]
  const first = edits.length
  const add = (kind: EditKind, before: string, after: string, offset: number, key: string): void => {
    edits.push({ sheet, block, kind, minus, plus, before, after, offset, key, alone: true })
  }
  const [oldText, text] = [old.trimStart(), line.trimStart()]
  let offset = line.length - text.length
  const [oldIndent, indent] = [old.slice(0, old.length - oldText.length), line.slice(0, offset)]
  if (oldIndent !== indent) {
    const isSpaces = !(oldIndent + indent).includes('\t')
    add(
      'indented',
      oldIndent,
      indent,
      0,
      `indented\0${isSpaces ? indent.length - oldIndent.length : `${oldIndent[0]}${indent[0]}`}`,
    )
  }
  const pieces = wholeNames(piecesOf(oldText, text))
  // What two unrelated lines have in common is spaces and chance.
  const isRewritten =
    pieces.length > 3 && !pieces.some(([a, b]) => a === b && hasWord(a)) && masked(oldText) !== masked(text)
  let shape: string | undefined
  for (const [before, after] of isRewritten ? [[oldText, text] as Piece] : pieces) {
    if (before !== after) {
      const isNumeric =
        /\d/.test(before) && /^-?[\w.,]{1,40}$/.test(before) && masked(before) === masked(after) && !isHash(before)
      if (!isNumeric) add('replaced', before, after, offset, `replaced\0${before}\0${after}`)
      else if (!NUMBER.test(before)) add('renumbered', before, after, offset, `renumbered\0${masked(before)}`)
      else {
        shape ??= text.length > MAX_SHAPE ? '' : masked(text).replace(/\s+/g, ' ')
        const lead = masked(line.slice(shape ? 0 : Math.max(0, offset - 30), offset))
        add('number', before, after, offset, `number\0${shape ? `${shape}\0${lead.split('#').length}` : lead}`)
      }
    }
    offset += after.length
  }
  // Only a tool's own diff can pair a line with itself.
  if (edits.length === first) add('replaced', old, line, 0, `replaced\0${old}\0${line}`)
  if (edits.length > first + 1) for (const edit of edits.slice(first)) edit.alone = false
}

/** `a-b` → `c-d` is one replacement, not two. */
function wholeNames(pieces: Piece[]): Piece[] {
  if (pieces.length < 3) return pieces
  const isWords = ([a, b]: Piece = ['', '']): boolean => a !== b && masked(a) !== masked(b)
  const joined: Piece[] = []
  for (let index = 0; index < pieces.length; index++) {
    const [piece, last, next] = [pieces[index] as Piece, joined.at(-1), pieces[index + 1]]
    if (last && next && piece[0] === piece[1] && /^[-./]$/.test(piece[0]) && isWords(last) && isWords(next)) {
      joined[joined.length - 1] = [last[0] + piece[0] + next[0], last[1] + piece[0] + next[1]]
      index++
    } else joined.push(piece)
  }
  return joined
}

/** An address or a digest has no size to speak of. */
function isHash(token: string): boolean {
  return /^(?:0x[\da-f]+|(?=\d*[a-f])[\da-f]{7,})$/i.test(token)
}
