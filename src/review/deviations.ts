import { groupBy } from '../model/results.js'
import { keyOf, whereInLine } from './edits.js'
import { coreOf, effectOf, maskedEffectOf } from './effects.js'
import { maskedKeyOf } from './families.js'
import { leapOf, moveOf } from './numbers.js'
import { MIN_COMMON, mostExceptions, rareBy, sampleOf } from './rarity.js'
import { hasSnapshots, type RuleBook } from './rule-book.js'
import type { Deviation, DiffPlace, Edit, Rule } from './types.js'
import { hasLetter, hasWord, masked, nearLead, nearTrail } from './words.js'

// How places miss a common rule. suspects.ts and oddities.ts decide which of them are worth a flag.

/** A rule this small may be a mistake that was repeated, beside one that is so many times as common. */
export const MAX_REPEATED = 3
const DWARFS = 10
/** In few snapshots, a rule needs this many places to be common. */
export const MANY_PLACES = 12
const MAX_COMPARED = 30
const MIN_OVERLAP = 0.5
/** Beyond this, the places of a rule are not searched for values. */
const MAX_VALUED = 20_000
// 69, 1,302 or 69.00, but not the digits of `v12`
const VALUE = /(?<![\p{L}\p{N}_])\d+(?:,\d{3})*(?:\.\d+)?/gu

const numberIn = (text: string): number => Number(text.replaceAll(',', ''))

export const placeCount = (rule: Rule | undefined, book: RuleBook): number => (rule && book.get(rule)?.length) || 0

/** For each place that nearly fits a common rule, how. Only the `suspects` are searched for rare edits. */
export function deviationsOf(suspects: readonly DiffPlace[], book: RuleBook): Map<DiffPlace, Deviation> {
  const isCommon = (own: DiffPlace[]): boolean => own.length >= MANY_PLACES || hasSnapshots(own, MIN_COMMON)
  const common = [...book].flatMap(([rule, own]) => (isCommon(own) ? rule : []))
  const compared = common.slice(0, MAX_COMPARED)
  const found = [
    ...compared.flatMap((rule) => lostValues(rule)),
    ...common.flatMap((rule) => (rule.outliers ?? []).map((edit): Deviation => ({ reason: 'differs', edit, rule }))),
    ...nearMisses(suspects, compared, book),
    ...compared.flatMap((rule) => lackingCompanions(rule, book)),
  ]
  // The first that is found says the most.
  return new Map(found.reverse().map((deviation) => [deviation.edit.place, deviation]))
}

/** A word or a number says more than punctuation does, and a number more the further it leaps. */
export function oddness(edit: Edit): number {
  if (edit.kind === 'number' || edit.kind === 'name') return 1 + 2 * Math.min(4, leapOf(moveOf(edit)))
  if (edit.kind === 'space' || edit.kind === 'colour' || edit.kind === 'moved') return 0
  const words = effectOf(edit).filter(hasWord).length
  if (words === 0) return 0.5
  return words <= 2 ? 4 : 2
}

/** For each place, the rare edit that is most like a common rule, or that stands beside one. */
function nearMisses(suspects: readonly DiffPlace[], common: Rule[], book: RuleBook): Deviation[] {
  const sizeFor = (edit: Edit): number => placeCount(edit.rule, book)
  const models = suspects.length > 0 ? common.map(modelOf) : []
  return suspects.flatMap(({ edits }) => {
    const rare = edits.filter((edit) => sizeFor(edit) <= MAX_REPEATED)
    const own = new Set(edits.map((edit) => edit.rule))
    const findings = [...groupBy(rare, keyOf).values()].flatMap(([first]): Deviation[] => {
      const edit = first as Edit
      const greater = models.filter(({ rule }) => placeCount(rule, book) >= DWARFS * sizeFor(edit))
      const missed = greater.find((model) => isNear(edit, model))
      const model = missed ?? greater.find(({ rule }) => own.has(rule))
      return model ? [{ reason: missed ? 'differs' : 'extra', edit, rule: model.rule }] : []
    })
    return findings.sort((a, b) => oddness(b.edit) - oddness(a.edit)).slice(0, 1)
  })
}

/** The numbers that a place's old lines have and its new lines do not, in whatever format, and the reverse. */
export function valuesTraded({ rows, changed }: DiffPlace): { had: number; lost: string[]; gained: string[] } {
  const valuesOn = (sign: string): Map<number, string> => {
    const texts = changed.flatMap((row) => (rows[row]?.[0] === sign && rows[row].match(VALUE)) || [])
    return new Map(texts.map((text) => [numberIn(text), text]))
  }
  const [old, next] = [valuesOn('-'), valuesOn('+')]
  const onlyIn = (own: Map<number, string>, other: Map<number, string>): string[] =>
    [...own].flatMap(([value, text]) => (other.has(value) ? [] : text))
  return { had: old.size, lost: onlyIn(old, next), gained: onlyIn(next, old) }
}

/** Whether these edits are the same but for their numbers, and each only writes its own in a new way. */
export function isReformat(edits: Edit[]): boolean {
  const valuesIn = (text: string): string => (text.match(VALUE) ?? []).map(numberIn).join()
  const form = maskedKeyOf(edits[0] as Edit)
  return edits.every((edit) => maskedKeyOf(edit) === form && valuesIn(edit.before) === valuesIn(edit.after))
}

/** The few places where a number became another, although the rule only writes numbers in a new way. */
function lostValues({ kind, edits, hole }: Rule): Deviation[] {
  if ((kind !== 'text' && kind !== 'lines') || !hole || edits.length > MAX_VALUED) return []
  const numbered = edits.filter(({ before, after }) => /\d/.test(before + after))
  const ofPlaces = new Map(numbered.map((edit) => [edit.place, edit]))
  const trades = new Map(Array.from(ofPlaces, ([place, edit]) => [edit, valuesTraded(place)]))
  const isChanged = (edit: Edit): boolean => Boolean(trades.get(edit)?.lost.length && trades.get(edit)?.gained.length)
  // Lines that only come or go have no value to keep.
  const compared = [...trades].flatMap(([edit, { had, lost }]) => (had > lost.length || isChanged(edit) ? edit : []))
  if (2 * compared.length < trades.size) return []
  return rareBy(compared, isChanged)
    .filter(isChanged)
    .map((edit) => ({ reason: 'value', edit, rule: edit.rule as Rule }))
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
  // Where a rule's places differ, one of them may be there by chance, and says nothing of where the rule applies.
  const isUsual = ({ length }: Edit[]): boolean => rule.hole !== 'free' || length > 1
  const bySurroundings = [...groupBy(sampleOf(rule.edits), surroundingsOf)]
  const surroundings = new Set(bySurroundings.flatMap(([text, own]) => (isUsual(own) ? text : [])))
  return { rule, sample: rule.edits[0] as Edit, core: coreOf(rule.edits), surroundings }
}

function isNear(edit: Edit, { rule, sample, core, surroundings }: Model): boolean {
  if (rule.kind === 'moved' || edit.kind === 'moved') return false
  if (rule.kind === 'colour' || edit.kind === 'colour') return rule.kind === edit.kind && edit.before === sample.before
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
function lackingCompanions(rule: Rule, book: RuleBook): Deviation[] {
  const places = book.get(rule) ?? []
  const limit = mostExceptions(places.length)
  // What nearly all have, one of the first few has.
  const candidates = new Set(places.slice(0, limit + 1).flatMap(({ edits }) => edits.map((edit) => edit.rule)))
  return [...candidates].flatMap((companion) => {
    if (!companion || companion === rule || companion.kind === 'space' || rule.kind === 'space') return []
    const isAsCommon = Math.abs((book.get(companion)?.length ?? 0) - places.length) <= limit
    const lacking = isAsCommon ? places.filter(({ edits }) => !edits.some((edit) => edit.rule === companion)) : []
    // A change that spans lines has its two ends in two places.
    const hasOtherEnd = ({ diff }: DiffPlace): boolean =>
      (book.get(companion) ?? []).some(
        (other) => other.diff === diff && !other.edits.some((edit) => edit.rule === rule),
      )
    return (lacking.length > limit ? [] : lacking.filter((place) => !hasOtherEnd(place))).map((place): Deviation => {
      const edit = place.edits.find((own) => own.rule === rule) as Edit
      return { reason: 'lacks', edit, rule: companion }
    })
  })
}
