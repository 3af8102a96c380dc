import { isChange, rowsOf } from '../diff/excerpt.js'
import { groupBy } from '../model/results.js'
import { editsOfPair, wholeLinesEdit } from './edits.js'
import { tradesWords } from './effects.js'
import { type Block, matchRows, type RowPair } from './matching.js'
import type { Edit, Place, Sheet } from './types.js'
import { hasWord, NO_NEWLINE } from './words.js'

/** So few braces or blank lines between two rewritten blocks are there by chance. */
const MAX_BRIDGE = 2
const MAX_REFLOWED = 8

/** Splits a diff into places. Every changed row is in exactly one, and no block is cut. */
export function placesOf({ test, diff }: Sheet): Place[] {
  const rows = rowsOf(diff.patch)
  const textOf = (row: number): string => lineAt(rows, row)
  const blocks = blocksIn(rows)
  const { pairs, moves } = matchRows(blocks, textOf)
  const blockAt = new Int32Array(rows.length)
  for (const [index, { minus, plus }] of blocks.entries()) for (const row of minus.concat(plus)) blockAt[row] = index
  const isMatched = new Uint8Array(rows.length)
  const groups = new Groups(blocks.length)
  for (const [minus, plus] of pairs.concat(moves)) {
    isMatched[minus] = isMatched[plus] = 1
    groups.join(blockAt[minus] as number, blockAt[plus] as number)
  }
  const isRewritten = ({ minus, plus }: Block): boolean => minus.concat(plus).some((row) => !isMatched[row])
  for (const [index, block] of blocks.entries()) {
    const next = blocks[index + 1]
    if (next && isBridged(rows, block, next) && isRewritten(block) && isRewritten(next)) groups.join(index, index + 1)
  }

  const places = new Map<number, Place>()
  const placeAt = (row: number): Place => {
    const group = groups.of(blockAt[row] as number)
    const place = places.get(group) ?? { test, diff, rows, changed: [], edits: [] }
    places.set(group, place)
    return place
  }
  for (let row = 0; row < rows.length; row++) if (isChange(rows[row])) placeAt(row).changed.push(row)
  for (const pair of pairs) {
    const [minus, plus] = pair
    const place = placeAt(minus)
    const edits = editsOfPair(place, pair, textOf(minus), textOf(plus))
    if (edits) for (const edit of edits) place.edits.push(edit)
    else isMatched[minus] = isMatched[plus] = 0
  }
  for (const [place, own] of groupBy<RowPair, Place>(moves, ([minus]) => placeAt(minus))) {
    const moved = own.flat().sort((a, b) => a - b)
    place.edits.push(wholeLinesEdit('moved', place, moved, textOf))
  }
  for (const place of places.values()) {
    const rest = place.changed.filter((row) => !isMatched[row])
    if (rest.length > 0) place.edits = withLines(place, rest, textOf)
  }
  return [...places.values()]
}

/** A place's edits with one more, for the rows that no other has. */
function withLines(place: Place, rows: number[], textOf: (row: number) => string): Edit[] {
  const lines = wholeLinesEdit('lines', place, rows, textOf)
  // The last item of a list gains a comma when another is added.
  const isListComma = ({ before, after, trail }: Edit): boolean => before + after === ',' && !trail.trim()
  const others = place.edits.filter((edit) => !isListComma(edit))
  const isSmall = place.changed.length - rows.length <= MAX_REFLOWED && others.every(({ kind }) => kind !== 'moved')
  // Text that went from one line to another makes all of the place one rewrite.
  const isReflowed = isSmall && others.length > 0 && tradesWords(lines, others)
  return isReflowed ? [wholeLinesEdit('lines', place, place.changed, textOf)] : [...others, lines]
}

/** A row's text without its sign. */
export function lineAt(rows: readonly string[], row: number): string {
  const text = (rows[row] ?? '').slice(1)
  return rows[row + 1]?.startsWith('\\ No newline') ? text + NO_NEWLINE : text
}

function blocksIn(rows: readonly string[]): Block[] {
  const blocks: Block[] = []
  let open: Block | undefined
  let hunk = 0
  for (const [row, text] of rows.entries()) {
    if (text[0] === '@') hunk++
    if (isChange(text)) {
      if (!open) {
        open = { minus: [], plus: [], start: row, end: row, hunk }
        blocks.push(open)
      }
      open[text[0] === '-' ? 'minus' : 'plus'].push(row)
      open.end = row + 1
    } else if (text[0] !== '\\') open = undefined
  }
  return blocks
}

/** Whether two blocks that replace something between them are only kept apart by a brace or a blank line. */
function isBridged(rows: readonly string[], block: Block, next: Block): boolean {
  if (block.hunk !== next.hunk || next.start - block.end > MAX_BRIDGE) return false
  const replaces = block.minus.length + next.minus.length > 0 && block.plus.length + next.plus.length > 0
  return replaces && !rows.slice(block.end, next.start).some(hasWord)
}

/** Disjoint sets of the numbers from 0. */
class Groups {
  private readonly parents: number[]

  constructor(size: number) {
    this.parents = Array.from({ length: size }, (_, index) => index)
  }

  of(member: number): number {
    let root = member
    while (this.parents[root] !== root) {
      this.parents[root] = this.parents[this.parents[root] as number] as number
      root = this.parents[root] as number
    }
    return root
  }

  join(a: number, b: number): void {
    this.parents[this.of(a)] = this.of(b)
  }
}
