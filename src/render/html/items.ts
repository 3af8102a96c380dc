import type { TestResult } from '../../model/types.js'
import { everyDiffOf, exampleOf } from '../../review/examples.js'
import type { Review } from '../../review/review.js'
import type { Exception, Item, Missed, Reading } from '../../review/types.js'
import { placeOf } from '../../text/words.js'
import { factsOf } from '../facts.js'
import { headingOf, isOfOneTest } from '../headings.js'
import { type Markup, marked } from '../markup.js'
import { overviewOf } from '../overview.js'
import type { Noun } from '../titles.js'
import type { Overview, PageItem } from './data.js'

export const QUOTES: Markup = { plain: (text) => text, code: (text) => `“${text}”` }
const MAX_VALUES = 500

function readingsOf({ fresh, old, changes }: Review): [reading: Reading, noun: Noun, heading: string][] {
  const failures: ReturnType<typeof readingsOf> = [
    [fresh, 'test', 'Tests'],
    [old, 'test', 'Still failing'],
  ]
  return changes ? [...failures, [changes, 'snapshot', 'Snapshots']] : failures
}

export function overviewsOf(review: Review): Overview[] {
  return readingsOf(review).flatMap(([reading, , heading]) => {
    if (reading.isFew) return []
    const rows = overviewOf(reading).map(({ title, isOdd, tests, exceptions, source }) => [
      `${isOdd ? 'Check: ' : ''}${marked(title, QUOTES)}`,
      [tests, exceptions].filter(Boolean).join(', '),
      source ? placeOf(source) : '',
    ])
    return { heading, rows }
  })
}

/** `positions` are those of the tests among the page's cards. */
export function pageItemsOf(review: Review, positions: Map<TestResult, number>): PageItem[] {
  const membersOf = ({ tests }: Item | Exception): number[] => tests.map((test) => positions.get(test) as number)
  const ofException = (exception: Exception | Missed, noun: Noun): PageItem => {
    const title = headingOf(exception, noun, QUOTES)
    if (exception.kind === 'exception')
      return { title, facts: [], example: everyDiffOf(exception), members: membersOf(exception) }
    const lines = exception.places.map((place) => `${placeOf(place)}: ${place.text}`)
    return { title, lines, filter: noun === 'test' ? 'failed' : 'changed' }
  }
  const ofItem = (item: Item, noun: Noun): PageItem => {
    const members = membersOf(item)
    if (isOfOneTest(item)) {
      const own = item.kind === 'single' && item.isPart ? everyDiffOf(item) : undefined
      return { card: members[0] as number, own, isOdd: item.kind === 'single' && item.isOdd }
    }
    const facts = factsOf(item, MAX_VALUES).map((fact) => marked(fact, QUOTES))
    const example = item.kind === 'pattern' ? exampleOf(item, Infinity) : []
    return { title: headingOf(item, noun, QUOTES), facts, example, members }
  }
  return readingsOf(review).flatMap(([{ exceptions, items }, noun]) => [
    ...exceptions.map((exception) => ofException(exception, noun)),
    ...items.map((item) => ofItem(item, noun)),
  ])
}
