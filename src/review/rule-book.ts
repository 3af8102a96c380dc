import { groupBy } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { without } from './rarity.js'
import type { Edit, Place, Rule } from './types.js'

/** The rules that are worth a row. */
export interface RuleBook {
  ruleOf: Map<Edit, Rule>
  /** The commonest comes first. */
  placesOf: Map<Rule, Place[]>
}

/** A change that only one test has is still a pattern, if it has it this often. */
const MIN_REPEATS = 4
/** So many tests, or places, have no rule in common by chance. */
const MANY_TESTS = 10
const MANY_PLACES = 30
/** A test with this many changed lines that fit no rule, and fewer that do, is rewritten. */
const MIN_REWRITTEN = 16

interface Shared {
  rule: Rule
  places: Place[]
}

export function ruleBookOf(rules: readonly Rule[], all: readonly Place[]): RuleBook {
  let shared = rules
    .filter(({ edits }) => edits.length > 1)
    .map((rule): Shared => ({ rule, places: [...new Set(rule.edits.map(({ place }) => place))] }))
    .filter(({ places }) => isShared(places))
    .sort((a, b) => b.places.length - a.places.length)
  const ruleOf = new Map<Edit, Rule>()
  for (const { rule } of shared) for (const edit of rule.edits) ruleOf.set(edit, rule)

  // Large rewrites have scraps in common. Without those, more of each is seen to be rewritten.
  const isTidy = ({ edits }: Place): boolean => edits.every((edit) => ruleOf.has(edit))
  for (let round = 0; round < 3; round++) {
    const doubtful = shared.filter(({ places }) => testCount(places) < MANY_TESTS)
    const rewritten = doubtful.length > 0 ? rewrittenTests(all, isTidy) : new Set()
    const scraps = doubtful.filter(({ places }) => {
      const tidy = places.filter(isTidy)
      const stands = tidy.length >= MANY_PLACES || isShared(places.filter(({ test }) => !rewritten.has(test)))
      return !stands || 2 * tidy.length < places.length
    })
    if (scraps.length === 0) break
    for (const { rule } of scraps) for (const edit of rule.edits) ruleOf.delete(edit)
    shared = without(shared, scraps)
  }
  return { ruleOf, placesOf: new Map(shared.map(({ rule, places }) => [rule, places])) }
}

const testCount = (places: Place[]): number => new Set(places.map(({ test }) => test)).size
const isShared = (places: Place[]): boolean => places.length >= MIN_REPEATS || testCount(places) > 1

function rewrittenTests(places: readonly Place[], isTidy: (place: Place) => boolean): Set<TestResult> {
  const linesIn = (own: Place[]): number => own.reduce((sum, { changed }) => sum + changed.length, 0)
  const rewritten = [...groupBy(places, ({ test }) => test)].filter(([, own]) => {
    const untidy = linesIn(own.filter((place) => !isTidy(place)))
    return untidy >= MIN_REWRITTEN && 2 * untidy > linesIn(own)
  })
  return new Set(rewritten.map(([test]) => test))
}
