import { exampleOf } from '../../review/examples.js'
import { flagOf } from '../../review/items.js'
import type { Change, Item } from '../../review/types.js'
import { shownHunksOf } from '../caused-by.js'
import { patchExcerpt } from '../excerpt.js'

/** In lines on the page, counted over everything that is unfolded so far. */
interface Budget {
  /** Items are added while the whole stays within this. */
  lines: number
  /** So many are added in any case, until the whole is `TOO_LONG`. */
  atLeast: number
}

/** The most lines of one unfolded diff. */
export const BRIEF_LINES = 28
const TOO_LONG = 70
/** With the table, this is about one screen. */
const SHORT = 28
/** A summary, and a line of facts or names. */
const FRAME = 2
/** A pair of images, which may be up to twice as high. */
const PICTURE = 10
const PAGE_WIDTH = 120

/** What can be read without a click, in order: every flag, then examples of the commonest changes. */
export function unfoldedIn(items: readonly Change[]): Set<Change> {
  const flagged = items.filter(flagOf)
  let total = flagged.reduce((sum, item) => sum + heightOf(item), 0)
  const take = (kind: Item['kind'], { lines, atLeast }: Budget): Change[] => {
    const taken: Change[] = []
    for (const item of items.filter((one) => one.kind === kind && !flagOf(one))) {
      const height = heightOf(item)
      const isFirst = taken.length === 0 && atLeast > 0
      if (!isFirst && total + height > (taken.length < atLeast ? TOO_LONG : lines)) break
      total += height
      taken.push(item)
    }
    return taken
  }
  const common = new Set([
    ...take('fault', { lines: SHORT, atLeast: 3 }),
    ...take('pattern', { lines: SHORT, atLeast: 2 }),
    ...take('picture', { lines: SHORT, atLeast: 3 }),
    ...items.filter(({ kind }) => kind === 'batch'),
  ])
  const own = take('single', { lines: SHORT, atLeast: total === 0 ? 1 : 0 })
  return new Set([...flagged, ...items.filter((item) => common.has(item)), ...own])
}

const rowsShownOf = (item: Item): string[] => exampleOf(item).flatMap(({ patch }) => patchExcerpt(patch, BRIEF_LINES))

function heightOf(item: Item): number {
  if (item.kind === 'missed') return FRAME + 1
  if (item.kind === 'picture') return FRAME + PICTURE
  const output = item.kind === 'fault' && item.what !== 'timeout' ? (item.tests[0]?.output ?? '') : ''
  const outputLines = output ? output.split('\n', BRIEF_LINES).length : 0
  const causeLines = shownHunksOf(item).reduce((sum, { rows }) => sum + 1 + rows.length, 0)
  return rowsShownOf(item).reduce(
    (sum, { length }) => sum + Math.ceil(length / PAGE_WIDTH),
    FRAME + outputLines + causeLines,
  )
}

/** Whether its example leaves out lines that nothing else stands for. */
export function isCut(item: Item & { lines: number }): boolean {
  return rowsShownOf(item).filter((row) => /^[-+](?!↪)/.test(row)).length < item.lines
}
