import { type Block, isChange, parsePatch, rowsOf } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import { editsOfPair, wholeLinesEdit } from './edits.js'
import { tradesWords } from './effects.js'
import { matchRows, type RowPair, type TextOf, withoutComma } from './matching.js'
import { without } from './rarity.js'
import type { DiffPlace, Edit } from './types.js'
import { hasWord, NO_NEWLINE } from './words.js'

/** So few braces or blank lines between two rewritten blocks are there by chance. */
const MAX_BRIDGE = 2
const MAX_REFLOWED = 8
const NO_EDITS: Edit[] = []

/** Splits a diff into places. Every changed row is in exactly one, and no block is cut. */
export function placesOf({ test, diff }: Snapshot): DiffPlace[] {
  const rows = rowsOf(diff.patch)
  const texts = rows.map((text, row) => (isChange(text) ? lineAt(rows, row) : ''))
  const textOf: TextOf = (row) => texts[row] as string
  const blocks = [...parsePatch(rows)].filter((stretch) => stretch.kind === 'block')
  const { pairs, moves } = matchRows(blocks, textOf)
  const groupAt = joinedBlocks(rows, blocks, pairs.concat(moves))
  const pairsByGroup = groupBy(pairs, ([minus]) => groupAt(minus))
  const movesByGroup = groupBy(moves, ([minus]) => groupAt(minus))
  const changed = [...rows.keys()].filter((row) => isChange(rows[row]))
  return Array.from(groupBy(changed, groupAt), ([group, own]) => {
    const [ownPairs = [], ownMoves = []] = [pairsByGroup.get(group), movesByGroup.get(group)]
    // In a million places, arrays are most of the memory. So one is shared, and a copy has no room to grow.
    const isOnePair = own.length === 2 && ownPairs[0]?.[0] === own[0]
    const place: DiffPlace = {
      test,
      diff,
      rows,
      changed: isOnePair ? (ownPairs[0] as RowPair) : own.slice(),
      edits: NO_EDITS,
    }
    place.edits = editsOf(place, ownPairs, ownMoves, textOf).slice()
    return place
  })
}

/** Numbers the blocks, and gives one number to those that belong together. Returns the number for a row. */
function joinedBlocks(rows: readonly string[], blocks: Block[], links: RowPair[]): (row: number) => number {
  if (blocks.length === 1) return () => 0
  const blockAt = new Int32Array(rows.length)
  for (const [index, { start, end }] of blocks.entries()) blockAt.fill(index, start, end)
  const isLinked = new Uint8Array(rows.length)
  const groups = new Groups(blocks.length)
  for (const [minus, plus] of links) {
    isLinked[minus] = isLinked[plus] = 1
    groups.join(blockAt[minus] as number, blockAt[plus] as number)
  }
  const isLoose = (row: number): boolean => !isLinked[row]
  const isRewritten = ({ minus, plus }: Block): boolean => minus.some(isLoose) || plus.some(isLoose)
  for (const [index, block] of blocks.entries()) {
    const next = blocks[index + 1]
    if (next && isRewritten(block) && isRewritten(next) && isBridged(rows, block, next)) groups.join(index, index + 1)
  }
  return (row) => groups.of(blockAt[row] as number)
}

function editsOf(place: DiffPlace, pairs: RowPair[], moves: RowPair[], textOf: TextOf): Edit[] {
  const edits: Edit[] = []
  const explained: number[] = []
  for (const pair of pairs) {
    const [old, next] = [textOf(pair[0]), textOf(pair[1])]
    const isReordered = moves.length > 0 && withoutComma(old) !== withoutComma(next)
    const own = isReordered
      ? editsOfPair(place, pair, withoutComma(old), withoutComma(next))
      : editsOfPair(place, pair, old, next)
    for (const edit of own ?? []) edits.push(edit)
    if (own) explained.push(...pair)
  }
  const moved = moves.length > 0 ? moves.flat().sort((a, b) => a - b) : []
  if (moved.length > 0) edits.push(wholeLinesEdit('moved', place, moved, textOf))
  // A tool's own diff may show a line as changed for a reason that it does not print.
  if (edits.length === 0) return [wholeLinesEdit('lines', place, place.changed, textOf)]
  if (explained.length + moved.length === place.changed.length) return edits
  return withLines(place, edits, without(place.changed, explained.concat(moved)), textOf)
}

/** A place's edits with one more, for the rows that no other has. */
function withLines(place: DiffPlace, edits: Edit[], rows: number[], textOf: TextOf): Edit[] {
  const lines = wholeLinesEdit('lines', place, rows, textOf)
  // The last item of a list gains a comma when another is added.
  const isListComma = ({ before, after, trail }: Edit): boolean => before + after === ',' && !trail.trim()
  const others = edits.filter((edit) => !isListComma(edit))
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

/** Whether two blocks that replace something between them are only kept apart by a brace or a blank line. */
function isBridged(rows: readonly string[], block: Block, next: Block): boolean {
  if (block.hunk !== next.hunk || next.start - block.end > MAX_BRIDGE) return false
  const replaces = block.minus.length + next.minus.length > 0 && block.plus.length + next.plus.length > 0
  return replaces && !rows.slice(block.end, next.start).some(hasWord)
}

/** Disjoint sets of the numbers from 0. */
class Groups {
  private readonly parents: Int32Array

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, index) => index)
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
