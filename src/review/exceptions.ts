import { groupBy } from '../model/results.js'
import { keyOf, whereInLine } from './edits.js'
import { coreOf, effectOf, maskedEffectOf } from './effects.js'
import { leapOf, moveOf } from './numbers.js'
import { MIN_COMMON, mostExceptions, sampleOf } from './rarity.js'
import { hasTests, type RuleBook } from './rule-book.js'
import type { DiffPlace, Edit, Exception, Rule } from './types.js'
import { hasLetter, hasWord, masked, nearLead, nearTrail } from './words.js'

type Oddity = Pick<Exception, 'reason' | 'edit' | 'rule'>

/** A place with more edits of its own than this is a change of its own. */
const MAX_ODD_EDITS = 3
/** A rule this small may be a mistake that was repeated, beside one that is so many times as common. */
const MAX_REPEATED = 3
const DWARFS = 10
/** In few tests, a rule needs this many places to be common. */
const MANY_PLACES = 12
const MAX_COMPARED = 30
/** With more odd places than this, none is an exception. */
const MAX_SUSPECTS = 5000
const MIN_OVERLAP = 0.5

/** The places that nearly fit a common rule, each with a score: the higher, the likelier it is a mistake. */
export function exceptionsOf(places: readonly DiffPlace[], book: RuleBook): Map<Exception, number> {
  const isCommon = (own: DiffPlace[]): boolean => own.length >= MANY_PLACES || hasTests(own, MIN_COMMON)
  const common = [...book].flatMap(([rule, own]) => (isCommon(own) ? rule : []))
  const outliers = common.flatMap((rule) =>
    (rule.outliers ?? []).map((edit): Oddity => ({ reason: 'differs', edit, rule })),
  )
  const compared = common.slice(0, MAX_COMPARED)
  const near = nearMisses(places, compared, book)
  const lacking = compared.flatMap((rule) => lackingCompanions(rule, book))
  // Outliers were found to be few when their rule was made.
  const crowds = [
    ...crowdsOf(outliers),
    ...[...crowdsOf(near), ...crowdsOf(lacking)].filter((crowd) => isSmall(crowd, book)),
  ]

  const scores = new Map<Exception, number>()
  const claimed = new Set<DiffPlace>()
  for (const crowd of crowds) {
    for (const alike of crowd) {
      const fresh = alike.filter(({ edit }) => !claimed.has(edit.place))
      const [first] = fresh
      if (!first) continue
      const own = [...new Set(fresh.map(({ edit }) => edit.place))]
      for (const place of own) claimed.add(place)
      const rarity = Math.log2(sizeOf(first.rule, book) / (crowd.length * own.length))
      const tests = [...new Set(own.map(({ test }) => test))]
      scores.set({ kind: 'exception', ...first, places: own, tests }, rarity + oddness(first.edit))
    }
  }
  return scores
}

const sizeOf = (rule: Rule | undefined, book: RuleBook): number => (rule && book.get(rule)?.length) || 0

/** The findings that miss one rule in one manner, with those together that are exactly alike. */
function crowdsOf(findings: Oddity[]): Oddity[][][] {
  return [...groupBy(findings, ({ rule }) => rule).values()]
    .flatMap((own) => [...groupBy(own, ({ reason, edit }) => `${reason} ${edit.kind}`).values()])
    .map((crowd) => [...groupBy(crowd, ({ edit }) => keyOf(edit)).values()])
}

function isSmall(crowd: Oddity[][], book: RuleBook): boolean {
  return crowd.length <= Math.max(2, mostExceptions(sizeOf(crowd[0]?.[0]?.rule, book)))
}

/** A word or a number says more than punctuation does, and a number more the further it leaps. */
export function oddness(edit: Edit): number {
  if (edit.kind === 'number' || edit.kind === 'name') return 1 + 2 * Math.min(4, leapOf(moveOf(edit)))
  if (edit.kind === 'space' || edit.kind === 'moved') return 0
  const words = effectOf(edit).filter(hasWord).length
  if (words === 0) return 0.5
  return words <= 2 ? 4 : 2
}

/** For each place with a few rare edits, the one that is most like a common rule, or that stands beside one. */
function nearMisses(places: readonly DiffPlace[], common: Rule[], book: RuleBook): Oddity[] {
  const sizeFor = (edit: Edit): number => sizeOf(edit.rule, book)
  const isRare = (edit: Edit): boolean => sizeFor(edit) <= MAX_REPEATED
  const suspects = common.length > 0 ? places.filter(({ edits }) => edits.some(isRare)) : []
  if (suspects.length === 0 || suspects.length > MAX_SUSPECTS) return []
  const models = common.map(modelOf)
  return suspects.flatMap(({ edits }) => {
    const rare = [...groupBy(edits.filter(isRare), keyOf).values()].map(([edit]) => edit as Edit)
    if (rare.length > MAX_ODD_EDITS) return []
    const own = new Set(edits.map((edit) => edit.rule))
    const findings = rare.flatMap((edit): Oddity[] => {
      const greater = models.filter(({ rule }) => sizeOf(rule, book) >= DWARFS * sizeFor(edit))
      const missed = greater.find((model) => isNear(edit, model))
      // Where numbers are handed out anew, one more that changes a little is to be expected.
      const isRenumbered = (rule: Rule): boolean => rule.kind === 'name' && edit.kind === 'number' && oddness(edit) < 2
      const model = missed ?? greater.find(({ rule }) => own.has(rule) && !isRenumbered(rule))
      return model ? [{ reason: missed ? 'differs' : 'extra', edit, rule: model.rule }] : []
    })
    return findings.sort((a, b) => oddness(b.edit) - oddness(a.edit)).slice(0, 1)
  })
}

/** A common rule, as rare edits are compared with it. */
interface Model {
  rule: Rule
  sample: Edit
  core: Set<string>
  surroundings: Set<string>
}

const surroundingsOf = ({ lead, trail }: Edit): string => masked(`${nearLead(lead)}\0${nearTrail(trail)}`)

function modelOf(rule: Rule): Model {
  const surroundings = new Set(sampleOf(rule.edits).map(surroundingsOf))
  return { rule, sample: rule.edits[0] as Edit, core: coreOf(rule.edits), surroundings }
}

function isNear(edit: Edit, { rule, sample, core, surroundings }: Model): boolean {
  if (rule.kind === 'moved' || edit.kind === 'moved') return false
  if (rule.kind === 'space' || edit.kind === 'space')
    return rule.kind === edit.kind && whereInLine(edit) === whereInLine(sample)
  if ((edit.kind === 'lines') !== (rule.kind === 'lines')) return false
  if (edit.kind !== 'lines') {
    const isLabelled = hasLetter(edit.lead + edit.trail)
    if (isLabelled && surroundings.has(surroundingsOf(edit))) return true
    if (!rule.hole && hasLetter(edit.before) && edit.before === sample.before) return true
  }
  // Any two numbers that change have the same effect.
  if ([edit.kind, rule.kind].some((kind) => kind === 'number' || kind === 'name')) return false
  const effect = maskedEffectOf(edit)
  const shared = [...core].filter((token) => effect.has(token))
  const sharesWord = shared.some(hasLetter) || ![...core].some(hasLetter)
  return sharesWord && shared.length > 0 && 2 * shared.length >= MIN_OVERLAP * (core.size + effect.size)
}

/** The few places that have a rule without another that nearly always comes with it. */
function lackingCompanions(rule: Rule, book: RuleBook): Oddity[] {
  const places = book.get(rule) ?? []
  const limit = mostExceptions(places.length)
  // What nearly all have, one of the first few has.
  const candidates = new Set(places.slice(0, limit + 1).flatMap(({ edits }) => edits.map((edit) => edit.rule)))
  return [...candidates].flatMap((companion) => {
    if (!companion || companion === rule || companion.kind === 'space' || rule.kind === 'space') return []
    const isAsCommon = Math.abs((book.get(companion)?.length ?? 0) - places.length) <= limit
    const lacking = isAsCommon ? places.filter(({ edits }) => !edits.some((edit) => edit.rule === companion)) : []
    return (lacking.length > limit ? [] : lacking).map((place): Oddity => {
      const edit = place.edits.find((own) => own.rule === rule) as Edit
      return { reason: 'lacks', edit, rule: companion }
    })
  })
}
