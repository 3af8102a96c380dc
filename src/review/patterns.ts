import { groupBy } from '../model/results.js'
import { keyOf } from './edits.js'
import { membersOf } from './items.js'
import { largestFirst, MIN_COMMON } from './rarity.js'
import { isTidy, type RuleBook } from './rule-book.js'
import type { DiffPlace, Edit, Pattern, Rule } from './types.js'

/** So few snapshots with all the same changes are read as one row. */
const MAX_TWINS = 3
const MAX_CANDIDATES = 2000
const WIDE = 120

type IsRegular = (place: DiffPlace) => boolean

/** The rules, with those joined that always come together. The `odd` places are changes of their own. */
export function patternsOf(book: RuleBook, odd: Set<DiffPlace>): Pattern[] {
  const isRegular: IsRegular = (place) => isTidy(place) && !odd.has(place)
  const usual: RuleBook = new Map(Array.from(book, ([rule, own]) => [rule, own.filter((place) => !odd.has(place))]))
  const ids = new Map<object, number>()
  const idOf = (thing: object): number => ids.get(thing) ?? ids.set(thing, ids.size).size - 1
  const companies = [...usual]
    .filter(([, places]) => places.some(isRegular))
    .map(([rule, places]) => ({ rule, company: companyOf(places) }))
  const groups = [...groupBy(companies, ({ company }) => company.length).values()].flatMap((ofOneSize) =>
    ofOneSize.length === 1
      ? [ofOneSize]
      : [...groupBy(ofOneSize, ({ company }) => Float64Array.from(company, idOf).sort().join()).values()],
  )
  return groups
    .map((group) => group.map(({ rule }) => rule))
    .map((rules) => patternOf(rules, usual, isRegular))
    .sort((a, b) => b.places.length - a.places.length)
}

/** What two rules must share to be one row: all their places or, if they are rare, their few snapshots. */
function companyOf(places: DiffPlace[]): object[] {
  const diffs = places.length < 2 * MIN_COMMON ? [...new Set(places.map(({ diff }) => diff))] : undefined
  return diffs && diffs.length <= MAX_TWINS ? diffs : places
}

function patternOf(rules: Rule[], book: RuleBook, isRegular: IsRegular): Pattern {
  rules.sort((a, b) => Number(a.kind === 'space') - Number(b.kind === 'space'))
  const [first] = rules as [Rule]
  const places =
    rules.length === 1 ? (book.get(first) ?? []) : [...new Set(rules.flatMap((rule) => book.get(rule) ?? []))]
  const members = new Set<Rule | undefined>(rules)
  const isMember = ({ rule }: Edit): boolean => members.has(rule)
  const lead = typicalOf(first, isRegular, ({ edits }) => edits.every(isMember))
  const example = rules.map(
    ({ edits }) =>
      edits.find(({ place }) => place === lead.place) ??
      edits.find(({ place }) => place.diff === lead.place.diff) ??
      lead,
  )
  let lines = 0
  // A place with several patterns counts for that of its first edit.
  for (const place of places) if (isMember(place.edits[0] as Edit) && isRegular(place)) lines += place.changed.length
  return { kind: 'pattern', rules, ...membersOf([lead.place, ...places]), places, example, lines, exceptions: [] }
}

/** The edit that shows a rule best: in a short place that has nothing else, and in its commonest form. */
function typicalOf({ edits }: Rule, isRegular: IsRegular, isPure: (place: DiffPlace) => boolean): Edit {
  const candidates = edits.filter(({ place }) => isRegular(place)).slice(0, MAX_CANDIDATES)
  const commonest = new Set(largestFirst(groupBy(candidates, keyOf).values())[0])
  const placeCosts = new Map(
    Array.from(new Set(candidates.map(({ place }) => place)), (place) => {
      const height = place.changed.reduce((sum, row) => sum + Math.ceil((place.rows[row] as string).length / WIDE), 0)
      return [place, height + (isPure(place) ? 0 : 20) + (hasContext(place) ? 0 : 1)]
    }),
  )
  const costOf = (edit: Edit): number =>
    (placeCosts.get(edit.place) ?? 0) + (commonest.size > 1 && !commonest.has(edit) ? 3 : 0)
  return candidates.reduce((best, edit) => (costOf(edit) < costOf(best) ? edit : best))
}

function hasContext({ rows, changed }: DiffPlace): boolean {
  return [(changed[0] as number) - 1, (changed.at(-1) as number) + 1].every((row) => rows[row]?.[0] === ' ')
}
