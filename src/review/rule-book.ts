import { groupBy } from '../model/results.js'
import type { Diff } from '../model/types.js'
import { without } from './rarity.js'
import type { DiffPlace, Rule } from './types.js'

/** The rules that are worth a row, each with its places. The commonest comes first. */
export type RuleBook = Map<Rule, DiffPlace[]>

/** A change that only one snapshot has is still a pattern, if it has it this often. */
const MIN_REPEATS = 4
/** So many snapshots, or places, have no rule in common by chance. */
const MANY_SNAPSHOTS = 10
const MANY_PLACES = 30
/** A snapshot with this many changed lines that fit no rule, and fewer that do, is rewritten. */
const MIN_REWRITTEN = 16

interface Shared {
  rule: Rule
  places: DiffPlace[]
}

/** Also gives each edit of those rules its `rule`. */
export function ruleBookOf(rules: readonly Rule[], all: readonly DiffPlace[]): RuleBook {
  let shared = rules
    .filter(({ edits }) => edits.length > 1)
    .map((rule): Shared => ({ rule, places: [...new Set(rule.edits.map(({ place }) => place))] }))
    .filter(({ places }) => isShared(places))
    .sort((a, b) => b.places.length - a.places.length)
  for (const { rule } of shared) for (const edit of rule.edits) edit.rule = rule

  // Large rewrites have scraps in common. Without those, more of each is seen to be rewritten.
  for (let round = 0; round < 3; round++) {
    const doubtful = shared.filter(({ places }) => !hasSnapshots(places, MANY_SNAPSHOTS))
    const rewritten = doubtful.length > 0 ? rewrittenDiffs(all) : new Set()
    const scraps = doubtful.filter(({ places }) => {
      const tidy = places.filter(isTidy)
      const stands = tidy.length >= MANY_PLACES || isShared(places.filter(({ diff }) => !rewritten.has(diff)))
      return !stands || 2 * tidy.length < places.length
    })
    if (scraps.length === 0) break
    for (const { rule } of scraps) for (const edit of rule.edits) edit.rule = undefined
    shared = without(shared, scraps)
  }
  return new Map(shared.map(({ rule, places }) => [rule, places]))
}

/** Whether all of its edits are shared. */
export const isTidy = ({ edits }: DiffPlace): boolean => edits.every(({ rule }) => rule)

export function hasSnapshots(places: readonly DiffPlace[], atLeast: number): boolean {
  const diffs = new Set<Diff>()
  return places.some(({ diff }) => diffs.add(diff).size >= atLeast)
}

const isShared = (places: DiffPlace[]): boolean => places.length >= MIN_REPEATS || hasSnapshots(places, 2)

function rewrittenDiffs(places: readonly DiffPlace[]): Set<Diff> {
  const linesIn = (own: DiffPlace[]): number => own.reduce((sum, { changed }) => sum + changed.length, 0)
  const rewritten = [...groupBy(places, ({ diff }) => diff)].filter(([, own]) => {
    const untidy = linesIn(own.filter((place) => !isTidy(place)))
    return untidy >= MIN_REWRITTEN && 2 * untidy > linesIn(own)
  })
  return new Set(rewritten.map(([diff]) => diff))
}
