import { flagOf, membersOf, nounOf, sizeOf } from '../review/items.js'
import type { Flag, Item, Reading } from '../review/types.js'
import { count, number } from '../text/words.js'
import { type CausedBy, causedByOf } from './caused-by.js'
import type { Phrase } from './markup.js'
import { titleOfItem } from './titles.js'

/** One line of the table of changes. */
export interface OverviewRow {
  /** Absent in the row that stands for the changes that have none. */
  id?: string
  title: Phrase
  flag?: Flag
  /** A number, with its noun where the column's heading has another. */
  size: string
  /** "2 exceptions", or empty. */
  exceptions: string
  causedBy?: CausedBy
  /** The ids of the first of those exceptions, and of the first change that has no row. */
  firstException?: string
  firstOfRest?: string
}

export interface OverviewTable {
  heading: 'Snapshots' | 'Tests'
  rows: OverviewRow[]
}

export const MAX_ROWS = 10
/** However many flags there are, so many rows are left for the other changes. */
const MIN_UNFLAGGED = 3

/** The table of a review, short enough to take in at once. An exception is counted in its pattern's row. */
export function overviewOf({ items }: Reading, maxRows = MAX_ROWS): OverviewTable {
  const noun = items.some((item) => nounOf(item) === 'snapshot') ? 'snapshot' : 'test'
  const counted = new Set<Item>(items.flatMap((item): Item[] => ('exceptions' in item ? item.exceptions : [])))
  const listed = items.filter((item) => !counted.has(item))
  const room = Math.max(maxRows - 1, listed.filter(flagOf).length + Math.min(MIN_UNFLAGGED, maxRows - 1))
  // That snapshots are gone or new is always worth a row, and so is a pattern that has an exception.
  const isShown = (item: Item, index: number): boolean =>
    index < room || listed.length === room + 1 || item.kind === 'batch' || exceptionsOf(item) > 0
  const sizeText = (size: number, own: string): string => (own === noun ? number(size) : count(size, own))
  const rows = listed.filter(isShown).map(
    (item): OverviewRow => ({
      id: item.id,
      title: titleOfItem(item),
      flag: flagOf(item),
      size: item.kind === 'missed' ? '' : sizeText(sizeOf(item), nounOf(item)),
      exceptions: exceptionsOf(item) > 0 ? count(exceptionsOf(item), 'exception') : '',
      firstException: 'exceptions' in item ? items.find((own) => own === item.exceptions[0])?.id : undefined,
      causedBy: causedByOf(item),
    }),
  )
  const rest = listed.filter((item, index) => !isShown(item, index))
  if (rest.length > 0) {
    const areSnapshots = rest.every((item) => nounOf(item) === 'snapshot')
    const size = areSnapshots
      ? sizeText(membersOf(rest.flatMap(({ snapshots }) => snapshots)).snapshots.length, 'snapshot')
      : sizeText(new Set(rest.flatMap(({ tests }) => tests)).size, 'test')
    rows.push({ title: [count(rest.length, 'more change')], size, exceptions: '', firstOfRest: rest[0]?.id })
  }
  return { heading: noun === 'snapshot' ? 'Snapshots' : 'Tests', rows }
}

const exceptionsOf = (item: Item): number => ('exceptions' in item ? item.exceptions.length : 0)
