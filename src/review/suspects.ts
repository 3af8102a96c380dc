import { groupBy } from '../model/results.js'
import type { Diff } from '../model/types.js'
import { deviationsOf, MANY_PLACES, MAX_REPEATED, oddness, placeCount } from './deviations.js'
import { keyOf } from './edits.js'
import { coreOf, effectOf, maskedToken } from './effects.js'
import { standsNear } from './families.js'
import { leapOf, moveOf } from './numbers.js'
import { MAX_ODD, sampleOf } from './rarity.js'
import { isTidy, type RuleBook } from './rule-book.js'
import type { Deviation, DiffPlace, Edit, Rule } from './types.js'
import { hasLetter, masked } from './words.js'

// The places that have something of their own, sorted by how much that looks like a mistake.

/**
 * The likeliest first. `leap`: a number grew or shrank tenfold, or changed where the others were only reformatted.
 * `near miss`: a common change, but for a word. `word`: a few lines bring or lose a word that hardly any others do.
 * `half`: one part of a change, without the other. `number`: one number. `slight` and `large`: the rest, by size.
 */
export const SORTS = ['leap', 'near miss', 'word', 'half', 'number', 'slight', 'large'] as const
export type Sort = (typeof SORTS)[number]

export interface Suspect {
  place: DiffPlace
  /** Those that are its own, each once. The most surprising comes first. */
  edits: Edit[]
  deviation?: Deviation
  sort: Sort
}

/** What is known of the other places. */
interface Background {
  /** Whether hardly any snapshot gains, or loses, this token. */
  isNews(token: string): boolean
  /** Whether the snapshot has so many changes of its own that one more is no surprise. */
  isCrowded(diff: Diff): boolean
  coreOf(rule: Rule): Set<string>
  /** By how many powers of ten the numbers move that fit no rule, but for the few that move most. */
  usualLeap: number
}

/** With more places than this that have a rare edit, none is rare. */
const MAX_UNUSUAL = 5000
/** A place with more edits of its own than this misses no rule, but is another change. */
const MAX_OWN_EDITS = 3
/** A mistake is a few words on a few rows. With more, somebody meant it. */
const MAX_WORDS = 3
const MAX_ROWS = 4
const MAX_SLIGHT_ROWS = 12
/** A snapshot with more places of its own than this, and a larger share, is crowded. */
const MAX_OWN_PLACES = 3
const MAX_OWN_SHARE = 1 / 3
/** A token that this many snapshots gain or lose is what the branch does. */
const WIDESPREAD = 3
/** These bound the work for each rule and for each place. */
const SAMPLED_PLACES = 50
const SAMPLED_EDITS = 50

const isNumber = ({ kind, before, after }: Edit): boolean =>
  kind === 'number' || kind === 'name' || (kind === 'text' && /^\d+$/.test(before) && masked(before) === masked(after))

const leapIn = (edit: Edit): number => (isNumber(edit) ? leapOf(moveOf(edit)) : 0)

export const hasNumberEdit = ({ edits }: Suspect): boolean => edits.some(isNumber)

export function suspectsAmong(places: readonly DiffPlace[], book: RuleBook): Suspect[] {
  const isRare = (edit: Edit): boolean => placeCount(edit.rule, book) <= MAX_REPEATED
  const unusual = places.filter(({ edits }) => edits.some(isRare))
  if (unusual.length > MAX_UNUSUAL) return []
  const hasFewOwn = ({ edits }: DiffPlace): boolean => new Set(edits.filter(isRare).map(keyOf)).size <= MAX_OWN_EDITS
  const deviations = deviationsOf(unusual.filter(hasFewOwn), book)
  const suspected = places.filter((place) => deviations.has(place) || !isTidy(place))
  if (suspected.length === 0) return []

  const background = backgroundOf(places, unusual, book)
  const suspects = suspected.map((place): Suspect => {
    const deviation = deviations.get(place)
    const own = place.edits.filter((edit) => !edit.rule || edit === deviation?.edit)
    const distinct = Array.from(groupBy(own, keyOf).values(), ([edit]) => edit as Edit)
    const edits = distinct.length > SAMPLED_EDITS ? distinct : distinct.sort((a, b) => oddness(b) - oddness(a))
    return { place, edits, deviation, sort: sortOf({ place, edits, deviation }, background) }
  })
  const scores = new Map(suspects.map((suspect) => [suspect, oddness(suspect.edits[0] as Edit)]))
  return suspects.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0))
}

function sortOf({ place, edits, deviation }: Omit<Suspect, 'sort'>, background: Background): Sort {
  const [first] = edits as [Edit]
  const isOneEdit = edits.length === 1
  const reason = deviation?.rule.kind === 'space' ? undefined : deviation?.reason
  const leaps = leapIn(first) >= background.usualLeap + 1
  if (edits.length <= 2 && (leaps || reason === 'value')) return 'leap'

  // What nothing has checked is no more settled than what is its own.
  const unsettled = place.edits.filter(({ kind, rule }) => kind === 'lines' && rule?.hole === 'free').concat(edits)
  const rows = new Set(unsettled.flatMap((edit) => (edit.kind === 'moved' ? [] : edit.rows))).size
  const missesFirmRule = isOneEdit && deviation !== undefined && deviation.rule.hole !== 'free'
  const bySize = rows <= MAX_SLIGHT_ROWS || missesFirmRule ? 'slight' : 'large'
  if (background.isCrowded(place.diff) || edits.length > SAMPLED_EDITS) return bySize

  const news = [...new Set(edits.flatMap(effectOf))].filter((token) => hasLetter(token) && background.isNews(token))
  const isCarried = (token: string): boolean =>
    token[0] === '+' && standsNear(place, first.rows[0] ?? 0, token.slice(1))
  const hasStranger = news.length <= MAX_WORDS && !news.every(isCarried)
  if (deviation && reason === 'differs' && isOneEdit && news.length <= MAX_WORDS) {
    const has = new Set(place.edits.flatMap(effectOf).map(maskedToken))
    const lacked = [...background.coreOf(deviation.rule)].filter((token) => hasLetter(token) && !has.has(token))
    // Where the rule's own places differ, a long one takes a word from nowhere and many to compare with.
    const isTelling = bySize === 'slight' || (hasStranger && deviation.rule.edits.length >= MANY_PLACES)
    if (isTelling && lacked.length <= MAX_WORDS && (hasStranger || lacked.length > 0)) return 'near miss'
  }
  if (bySize === 'large') return bySize
  if (reason === 'lacks' && isOneEdit) return 'half'
  if (isNumber(first) && isOneEdit) return 'number'
  return hasStranger && rows <= MAX_ROWS ? 'word' : bySize
}

function backgroundOf(places: readonly DiffPlace[], unusual: DiffPlace[], book: RuleBook): Background {
  const spread = new Map<string, Set<Diff>>()
  for (const { edits, diff } of unusual.concat([...book.values()].flatMap((own) => sampleOf(own, SAMPLED_PLACES))))
    for (const token of edits.slice(0, SAMPLED_EDITS).flatMap(effectOf).map(maskedToken))
      spread.set(token, (spread.get(token) ?? new Set()).add(diff))

  const diffs = new Set(unusual.map(({ diff }) => diff))
  const bySnapshot = groupBy(
    places.filter(({ diff }) => diffs.has(diff)),
    ({ diff }) => diff,
  )
  const crowded = new Set(
    Array.from(bySnapshot, ([diff, all]) => {
      const own = all.filter((place) => !isTidy(place)).length
      return own > MAX_OWN_PLACES && own > MAX_OWN_SHARE * all.length ? diff : undefined
    }),
  )
  const cores = new Map<Rule, Set<string>>()
  const leaps = unusual.map(({ edits }) =>
    Math.max(0, ...edits.slice(0, SAMPLED_EDITS).map((edit) => (edit.rule ? 0 : leapIn(edit)))),
  )
  return {
    usualLeap: leaps.sort((a, b) => b - a)[MAX_ODD] ?? 0,
    isNews: (token) => (spread.get(maskedToken(token))?.size ?? 0) < WIDESPREAD,
    isCrowded: (diff) => crowded.has(diff),
    coreOf: (rule) => cores.get(rule) ?? (cores.set(rule, coreOf(rule.edits)).get(rule) as Set<string>),
  }
}
