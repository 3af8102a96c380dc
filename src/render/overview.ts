import type { Item, Reading } from '../review/types.js'
import { count, number } from '../text/words.js'

const MAX_ROWS = 12
/** However many odd changes come first, the commonest have their rows. */
const MIN_COMMON_ROWS = 6

interface Overview {
  rows: Item[]
  hasSources: boolean
  /** One row for all that follow the first `shown`. Undefined if there is none. */
  restOf(shown: number): { title: string; tests: string } | undefined
}

/** The table of a review, short enough to take in at once. */
export function overviewOf({ items }: Reading): Overview {
  const odd = items.filter((item) => item.kind === 'single' && item.isOdd).length
  const limit = Math.max(MAX_ROWS, odd + MIN_COMMON_ROWS)
  // A row that stands for one more would save nothing.
  const isShown = (item: Item, index: number): boolean =>
    index < limit || items.length === limit + 1 || item.kind === 'batch'
  const rows = items.filter(isShown)
  return {
    rows,
    hasSources: rows.some((item) => 'source' in item && item.source),
    restOf(shown) {
      const listed = new Set(rows.slice(0, shown))
      const rest = items.filter((item) => !listed.has(item))
      if (rest.length === 0) return undefined
      const tests = new Set(rest.flatMap((item) => item.tests))
      return { title: count(rest.length, 'more change'), tests: number(tests.size) }
    },
  }
}
