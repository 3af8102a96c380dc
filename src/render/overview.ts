import type { Place } from '../model/types.js'
import type { Item, Reading } from '../review/types.js'
import { count, number } from '../text/words.js'
import { isOdd } from './headings.js'
import type { Phrase } from './markup.js'
import { titleOfItem } from './titles.js'

/** One line of the table of changes. */
export interface OverviewRow {
  title: Phrase
  isOdd?: boolean
  /** It stands for the changes that have no row. */
  isRest?: boolean
  tests: string
  /** "2 exceptions", or empty. */
  exceptions: string
  source?: Place
}

export const MAX_ROWS = 13

/** The table of a review, short enough to take in at once. Odd changes get half of it, so that the commonest have rows too. */
export function overviewOf({ items }: Reading, maxRows = MAX_ROWS): OverviewRow[] {
  const [odd, others] = [items.filter(isOdd), items.filter((item) => !isOdd(item))]
  const oddRows = rowsOf(odd, Math.max(Math.ceil(maxRows / 2), maxRows - others.length), ' to check')
  return [...oddRows, ...rowsOf(others, maxRows - oddRows.length)]
}

function rowsOf(items: Item[], maxRows: number, purpose = ''): OverviewRow[] {
  if (items.length <= maxRows) return items.map(rowOf)
  // That snapshots are gone or new is always worth a row.
  const isShown = (item: Item, index: number): boolean => index < maxRows - 1 || item.kind === 'batch'
  const rest = items.filter((item, index) => !isShown(item, index))
  const tests = number(new Set(rest.flatMap((item) => item.tests)).size)
  const restRow: OverviewRow = {
    title: [count(rest.length, 'more change') + purpose],
    isRest: true,
    tests,
    exceptions: '',
  }
  return [...items.filter(isShown).map(rowOf), ...(rest.length > 0 ? [restRow] : [])]
}

function rowOf(item: Item): OverviewRow {
  const exceptions = item.kind === 'pattern' ? item.exceptions : []
  const places = exceptions.reduce((sum, one) => sum + (one.kind === 'missed' ? one.total : one.places.length), 0)
  return {
    title: titleOfItem(item),
    isOdd: isOdd(item),
    tests: number(item.tests.length),
    exceptions: places > 0 ? count(places, 'exception') : '',
    source: 'source' in item ? item.source : undefined,
  }
}
