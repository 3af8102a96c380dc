import type { Diff, TestResult } from '../../model/types.js'
import { acceptable } from '../../review/choices.js'
import { everyDiffOf, exampleOf } from '../../review/examples.js'
import { flagOf } from '../../review/items.js'
import type { Review } from '../../review/review.js'
import type { Change, Reading } from '../../review/types.js'
import { placeOf } from '../../text/words.js'
import { causedByText, causeFacts, hunksOf } from '../caused-by.js'
import { factsOf } from '../facts.js'
import { FLAG_LABELS, headingOf, isOfOneTest } from '../headings.js'
import { type Markup, marked } from '../markup.js'
import { overviewOf } from '../overview.js'
import { switchesOf } from '../warnings.js'
import type { Overview, PageChange, PageRow, ShownLine } from './data.js'

export const QUOTES: Markup = { plain: (text) => text, code: (text) => `“${text}”` }
const MAX_VALUES = 500

export function overviewsOf({ fresh, old, committed }: Review): Overview[] {
  const tableOf = (reading: Reading | undefined, title: string): Overview[] => {
    if (!reading || reading.isFew) return []
    const { heading, rows } = overviewOf(reading)
    const cells = rows.map(
      ({ id, firstOfRest = '', title, flag, size, exceptions, firstException = '', causedBy }): PageRow => ({
        id: id ?? firstOfRest,
        isRest: id ? undefined : true,
        title: `${flag ? `${FLAG_LABELS[flag]}: ` : ''}${marked(title, QUOTES)}`,
        size,
        exceptions: exceptions ? { text: exceptions, id: firstException } : undefined,
        causedBy: causedBy ? causedByText(causedBy) : '',
      }),
    )
    return [{ title, heading, rows: cells }]
  }
  return [...tableOf(fresh, 'Change'), ...tableOf(old, 'Still failing'), ...tableOf(committed, 'Committed change')]
}

/** `positions` are those of the tests among the page's cards. */
export function pageChangesOf(review: Review, positions: Map<TestResult, number>): PageChange[] {
  const { switchedOff, fresh, old, committed } = review
  const offers = offersOf(review)
  const pageChangeOf = (change: Change, filter: PageChange['filter']): PageChange => ({
    id: change.id,
    flag: flagOf(change),
    title: headingOf(change, QUOTES),
    filter,
    members: change.kind === 'switched-off' ? [] : change.tests.map((test) => positions.get(test) as number),
    isOfOneTest: isOfOneTest(change) || undefined,
    example: pageExampleOf(change),
    facts: factsOf(change, MAX_VALUES).map((fact) => marked(fact, QUOTES)),
    cause: change.explained && {
      facts: causeFacts(change).map((fact) => marked(fact, QUOTES)),
      hunks: hunksOf(change)
        .filter(({ patch }) => patch)
        .map(({ file, line, patch }) => ({ path: `${file}:${line}`, patch })),
    },
    lines: linesOf(change),
    offers: offers.get(change.id),
  })
  return [
    ...switchedOff.map((change) => pageChangeOf(change, undefined)),
    ...[...fresh.items, ...old.items].map((change) => pageChangeOf(change, 'failed')),
    ...(committed?.items ?? []).map((change) => pageChangeOf(change, 'changed')),
  ]
}

function pageExampleOf(change: Change): Diff[] {
  if (change.kind === 'single') return change.isPart ? everyDiffOf(change) : []
  if (change.kind === 'exception') return everyDiffOf(change)
  if (change.kind === 'fault') return []
  const example = exampleOf(change, Infinity)
  if (change.kind !== 'picture') return example
  return example.map((diff) => ({ ...diff, image: diff.image && { ...diff.image, regions: change.regions } }))
}

function linesOf(change: Change): ShownLine[] | undefined {
  if (change.kind === 'switched-off')
    return switchesOf(change).map(([mark]) => ({ place: placeOf(mark), text: mark.text }))
  if (change.kind !== 'missed') return undefined
  return change.places.map((place) => ({ place: placeOf(place), text: place.text, word: change.was }))
}

/** By each change's id. What the base branch has changed too cannot be accepted from this run. */
function offersOf({ choices, plan }: Review): Map<string, number[]> {
  const behind = new Set(plan.writes.flatMap(({ path, behind }) => (behind ? path : [])))
  const numbers = new Map<string, number>()
  const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1
  const all = acceptable(choices).map(({ change, offers }) => {
    return [change.id, offers.flatMap(({ key, path }) => (behind.has(path) ? [] : numberOf(key)))] as const
  })
  return new Map(all.filter(([, own]) => own.length > 0))
}
