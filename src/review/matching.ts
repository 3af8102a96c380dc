import { pairAnyOrder, pairLines, sharesMost } from '../diff/pairs.js'
import type { Block } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import { hasWord } from './words.js'

export type RowPair = [minus: number, plus: number]
export type TextOf = (row: number) => string

/** Up to this many pairs of lines, a line may be matched with one in another block. */
const MAX_CELLS = 900
/** Below this share of the lines, those that recur elsewhere do so by chance. */
const MIN_MOVED = 1 / 3

/** Which added rows are removed rows that were edited, and which are ones that only moved. */
export function matchRows(blocks: Block[], textOf: TextOf): { pairs: RowPair[]; moves: RowPair[] } {
  const isEdited = ({ minus, plus }: Block): boolean =>
    minus.length === plus.length &&
    minus.every((row, index) => sharesMost(textOf(row), textOf(plus[index] as number))) &&
    (minus.length === 1 || !isShuffled(minus.map(textOf), plus.map(textOf)))
  const rough = new Set(blocks.filter((block) => !isEdited(block)))
  const moves = rough.size > 0 ? movesIn(blocks, [...rough], textOf) : []
  const taken = new Set(moves.flat())
  const isTouched = ({ minus, plus }: Block): boolean =>
    taken.size > 0 && minus.concat(plus).some((row) => taken.has(row))
  const free = (own: Block[], side: 'minus' | 'plus'): number[] =>
    own.flatMap((block) => block[side]).filter((row) => !taken.has(row))
  const areFew = (own: Block[]): boolean => free(own, 'minus').length * free(own, 'plus').length <= MAX_CELLS
  const pairs: RowPair[] = []
  const pairUp = (own: Block[], pair: typeof pairLines): void => {
    const [minus, plus] = [free(own, 'minus'), free(own, 'plus')]
    for (const [from, to] of pair(minus.map(textOf), plus.map(textOf))) {
      pairs.push([minus[from] as number, plus[to] as number])
      taken.add(minus[from] as number).add(plus[to] as number)
    }
  }

  const reordered = new Set(blocks.filter(isTouched))
  const loose = blocks.filter((block) => reordered.has(block) || rough.has(block))
  if (moves.length > 0 && areFew(loose)) pairUp(loose, pairAnyOrder)
  for (const hunk of groupBy(blocks, (block) => block.hunk).values()) {
    const inPlace = hunk.filter((block) => !reordered.has(block))
    const shifted = shiftedAmong(inPlace)
    if (shifted.length > 0 && areFew(shifted)) pairUp(shifted, pairAcrossBlocks)
    for (const block of inPlace) {
      const isOneForOne = block.minus.length === 1 && block.plus.length === 1
      if ((rough.has(block) && !isOneForOne) || isTouched(block)) pairUp([block], pairUnlessRewritten)
      else for (const pair of inOrder(block)) pairs.push(pair)
    }
  }
  return { pairs: pairs.sort((a, b) => a[0] - b[0]), moves }
}

/** The blocks from one that loses lines to one that gains them, or the reverse. A line may have changed and moved within those. */
function shiftedAmong(blocks: Block[]): Block[] {
  const growthOf = ({ minus, plus }: Block): number => Math.sign(plus.length - minus.length)
  const isBothWays = blocks.some((block) => growthOf(block) > 0) && blocks.some((block) => growthOf(block) < 0)
  return isBothWays ? blocks.slice(blocks.findIndex(growthOf), blocks.findLastIndex(growthOf) + 1) : []
}

/** Two lone lines are a pair within a block whatever they say, but not across blocks. */
function pairAcrossBlocks(removed: readonly string[], added: readonly string[]): RowPair[] {
  return removed.length === 1 ? pairAnyOrder(removed, added) : pairLines(removed, added)
}

const inOrder = ({ minus, plus }: Block): RowPair[] => minus.map((row, index) => [row, plus[index] as number])

function isShuffled(removed: string[], added: string[]): boolean {
  const present = new Set(added)
  return removed.every((line) => present.has(line))
}

/** A few like lines in a block that is otherwise new would only cut it into scraps. */
function pairUnlessRewritten(removed: readonly string[], added: readonly string[]): RowPair[] {
  const pairs = pairLines(removed, added)
  const unpaired = Math.min(removed.length, added.length) - pairs.length
  if (unpaired > pairs.length) return []
  const isLevel = removed.length === added.length && pairs.every(([from, to]) => from === to)
  return isLevel ? removed.map((_, index) => [index, index]) : pairs
}

/** Removed rows whose text is added elsewhere. An item that moves to or from the end of a list may lose or gain a comma. */
function movesIn(blocks: Block[], rough: Block[], textOf: TextOf): RowPair[] {
  const keyOf = (row: number): string => withoutComma(textOf(row))
  const matched = (among: Block[], counts: (text: string) => boolean): RowPair[] => {
    const added = groupBy(among.flatMap(({ plus }) => plus).reverse(), keyOf)
    return among
      .flatMap(({ minus }) => minus)
      .flatMap((row): RowPair[] => {
        const twins = added.get(keyOf(row))
        const target = twins && counts(textOf(row)) ? twins.pop() : undefined
        return target === undefined ? [] : [[row, target]]
      })
  }
  const worded = matched(blocks, hasWord)
  if (worded.length === 0) return []
  const roughRows = new Set(rough.flatMap(({ minus, plus }) => minus.concat(plus)))
  const blockOf = new Map(rough.flatMap((block) => block.minus.map((row) => [row, block] as const)))
  // The last item of a list gains a comma when another is added after it.
  const onlyGainsComma = ([minus, plus]: RowPair): boolean => {
    const block = blockOf.get(minus)
    return block?.minus.length === 1 ? plus === block.plus[0] : block?.plus.length === 1 && plus === block.plus[0]
  }
  if (worded.every(onlyGainsComma)) return []
  const moved = new Set(worded.flat())
  const roughWords = [...roughRows].filter((row) => hasWord(textOf(row)))
  const movedWords = roughWords.filter((row) => moved.has(row))
  if (movedWords.length === 0 || movedWords.length < MIN_MOVED * roughWords.length) return []
  // A brace or a blank line moves only with its neighbours.
  const involved = blocks.filter(({ minus, plus }) => minus.concat(plus).some((row) => moved.has(row)))
  return worded.concat(matched(involved, (text) => !hasWord(text)))
}

export const withoutComma = (line: string): string => (line.endsWith(',') ? line.slice(0, -1) : line)
