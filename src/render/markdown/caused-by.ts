import type { Item } from '../../review/types.js'
import {
  type CausedBy,
  type CausePlace,
  causedByText,
  causeFacts,
  hunksOf,
  placeOfHunk,
  shownHunksOf,
} from '../caused-by.js'
import { marked } from '../markup.js'
import { code, fenced, HTML, link, urlOf } from './escape.js'

const linked = (place: CausePlace, sourceUrl: string | undefined): string =>
  link(code(place.label), urlOf(place, sourceUrl))

export const causeCell = (causedBy: CausedBy, sourceUrl: string | undefined): string =>
  causedByText(causedBy, (place) => linked(place, sourceUrl))

/** What has caused a change, and the hunks themselves. */
export function causeBlocks(item: Item, sourceUrl: string | undefined): string[] {
  const places = hunksOf(item).map(placeOfHunk)
  const withLinks = {
    ...HTML,
    code: (label: string) => linked(places.find((own) => own.label === label) ?? { label }, sourceUrl),
  }
  const hunks = shownHunksOf(item).flatMap(({ label, rows }) => [
    ...(label ? [`<p><sub>${code(label)}</sub></p>`] : []),
    fenced(rows, 'diff'),
  ])
  return [...causeFacts(item).map((fact) => `<p>${marked(fact, withLinks)}</p>`), ...hunks]
}
