import type { TestResult } from '../../model/types.js'
import { everyDiffOf, exampleOf } from '../../review/examples.js'
import type { Review } from '../../review/review.js'
import type { Change, Reading } from '../../review/types.js'
import { placeOf } from '../../text/words.js'
import { factsOf } from '../facts.js'
import { FLAG_LABELS, headingOf, isOfOneTest } from '../headings.js'
import { type Markup, marked } from '../markup.js'
import { overviewOf } from '../overview.js'
import { switchLines } from '../warnings.js'
import type { LinesItem, Overview, PageItem } from './data.js'

export const QUOTES: Markup = { plain: (text) => text, code: (text) => `“${text}”` }
const MAX_VALUES = 500

export function overviewsOf({ fresh, old, committed }: Review): Overview[] {
  const tableOf = (reading: Reading | undefined, title: string): Overview[] => {
    if (!reading || reading.isFew) return []
    const { heading, rows } = overviewOf(reading)
    const cells = rows.map(({ id = '', title, flag, size, exceptions, source }) => [
      `${flag ? `${FLAG_LABELS[flag]}: ` : ''}${marked(title, QUOTES)}`,
      [size, exceptions].filter(Boolean).join(', '),
      source ? placeOf(source) : '',
      id,
    ])
    return [{ headings: [title, heading, 'Likely source', 'Id'], rows: cells }]
  }
  return [...tableOf(fresh, 'Change'), ...tableOf(old, 'Still failing'), ...tableOf(committed, 'Committed change')]
}

/** `positions` are those of the tests among the page's cards. */
export function pageItemsOf(
  { switchedOff, fresh, old, committed }: Review,
  positions: Map<TestResult, number>,
): PageItem[] {
  const pageItemOf = (item: Change, filter: LinesItem['filter']): PageItem => {
    const { id } = item
    const members = item.tests.map((test) => positions.get(test) as number)
    if (isOfOneTest(item)) {
      const own = item.kind === 'single' && item.isPart ? everyDiffOf(item) : undefined
      return { id, card: members[0] as number, own, isOdd: item.kind === 'single' && item.isOdd }
    }
    const title = headingOf(item, QUOTES)
    if (item.kind === 'switched-off') return { id, title, lines: switchLines(item) }
    if (item.kind === 'missed')
      return { id, title, lines: item.places.map((place) => `${placeOf(place)}: ${place.text}`), filter }
    const facts = factsOf(item, MAX_VALUES).map((fact) => marked(fact, QUOTES))
    const example = item.kind === 'exception' ? everyDiffOf(item) : exampleOf(item, Infinity)
    return { id, title, facts, example: item.kind === 'cause' ? [] : example, members }
  }
  return [
    ...[...switchedOff, ...fresh.items, ...old.items].map((item) => pageItemOf(item, 'failed')),
    ...(committed?.items ?? []).map((item) => pageItemOf(item, 'changed')),
  ]
}
