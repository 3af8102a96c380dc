import { groupBy } from '../model/results.js'
import { keyOf } from './edits.js'
import { largestFirst, MIN_COMMON } from './rarity.js'
import type { RuleBook } from './rule-book.js'
import type { Edit, Pattern, Place, Rule } from './types.js'

/** So few tests with all the same changes are read as one row. */
const MAX_TWINS = 3
const MAX_CANDIDATES = 2000
const WIDE = 120

/** The rules, with those joined that always come together. `regular` are the places that have nothing else. */
export function patternsOf(book: RuleBook, regular: Set<Place>, excepted: Set<Place>): Pattern[] {
  const ids = new Map<object, number>()
  const idOf = (thing: object): number => ids.get(thing) ?? ids.set(thing, ids.size).size - 1
  const companyOf = ([, places]: [Rule, Place[]]): string => {
    const usual = places.filter((place) => !excepted.has(place))
    const tests = new Set(usual.map(({ test }) => test))
    const areTwins = tests.size <= MAX_TWINS && usual.length < 2 * MIN_COMMON
    const members = Float64Array.from(areTwins ? tests : usual, idOf)
    return members.sort().join()
  }
  const shown = [...book.placesOf].filter(([, places]) => places.some((place) => regular.has(place)))
  const groups = shown.length === 1 ? [shown] : [...groupBy(shown, companyOf).values()]
  const patterns = groups.map((group) => patternOf(new Map(group), book, regular))
  patterns.sort((a, b) => b.tests.length - a.tests.length || b.places.length - a.places.length)
  const counted = new Set<Place>()
  for (const pattern of patterns) {
    for (const place of pattern.places) {
      if (regular.has(place) && !counted.has(place)) pattern.lines += place.changed.length
      if (patterns.length > 1) counted.add(place)
    }
  }
  return patterns
}

function patternOf(placesOf: Map<Rule, Place[]>, { ruleOf }: RuleBook, regular: Set<Place>): Pattern {
  const rules = [...placesOf.keys()].sort((a, b) => Number(a.kind === 'space') - Number(b.kind === 'space'))
  const places =
    placesOf.size === 1 ? ([...placesOf.values()][0] as Place[]) : [...new Set([...placesOf.values()].flat())]
  const isPure = ({ edits }: Place): boolean => edits.every((edit) => placesOf.has(ruleOf.get(edit) as Rule))
  const lead = typicalOf(rules[0] as Rule, regular, isPure)
  const example = rules.map(
    ({ edits }) =>
      edits.find(({ place }) => place === lead.place) ??
      edits.find(({ place }) => place.test === lead.place.test) ??
      lead,
  )
  const tests = [...new Set([lead.place.test, ...places.map(({ test }) => test)])]
  return { kind: 'pattern', rules, tests, places, example, lines: 0, exceptions: [] }
}

/** The edit that shows a rule best: in a short place that has nothing else, and in its commonest form. */
function typicalOf({ edits }: Rule, regular: Set<Place>, isPure: (place: Place) => boolean): Edit {
  const candidates = edits.filter(({ place }) => regular.has(place)).slice(0, MAX_CANDIDATES)
  const commonest = new Set(largestFirst(groupBy(candidates, keyOf).values())[0])
  const costs = new Map<Place, number>()
  const costOf = (edit: Edit): number => {
    const { place } = edit
    const height = (): number =>
      place.changed.reduce((sum, row) => sum + Math.ceil((place.rows[row] as string).length / WIDE), 0)
    const cost = costs.get(place) ?? height() + (isPure(place) ? 0 : 20) + (hasContext(place) ? 0 : 1)
    costs.set(place, cost)
    return cost + (commonest.size > 1 && !commonest.has(edit) ? 3 : 0)
  }
  return candidates.reduce((best, edit) => (costOf(edit) < costOf(best) ? edit : best))
}

function hasContext({ rows, changed }: Place): boolean {
  return [(changed[0] as number) - 1, (changed.at(-1) as number) + 1].every((row) => rows[row]?.[0] === ' ')
}
