import { groupBy } from '../model/results.js'
import { keyOf } from './edits.js'
import { coreOf, effectOf, maskedEffectOf, reordersWords } from './effects.js'
import { standsNear } from './families.js'
import { largestFirst, MIN_COMMON, mostExceptions, rareBy, without } from './rarity.js'
import type { Edit, Rule } from './types.js'
import { hasLetter, hasWord } from './words.js'

// Rules for whole lines that are added, removed or rewritten. They are compared by their effect, so what a rewritten
// block keeps of its old text makes no difference.

/** The edits that have one effect, whatever their numbers. */
interface Variant {
  edits: Edit[]
  effect: Set<string>
}

const MIN_VARIANTS = 4
/** Of two effects, weighed by how common each token is, and plainly. */
const MIN_LIKENESS = 0.5
const MIN_SHARED = 0.25
/** So many unlike rules, in so many snapshots, are no list that anyone reads. */
const MIN_SCATTERED = 30
/** These bound the comparisons for each variant. */
const MAX_LOOKUPS = 24
const MAX_LEADERS = 6

export const lineCount = (text: string): number => text.split('\n').length - 1
const directionOf = ({ before, after }: Edit): string => `${before ? '-' : ''}${after ? '+' : ''}`

export function linesRules(edits: Edit[]): Rule[] {
  const exact = Array.from(groupBy(edits, keyOf).values(), (same) => ({
    same,
    effect: maskedEffectOf(same[0] as Edit),
  }))
  const byEffect = groupBy(exact, ({ same: [edit], effect }) => {
    // Blank lines and braces have little else to tell them apart.
    const { before, after } = edit as Edit
    const size = (before && after) || hasWord(before + after) ? '' : lineCount(before + after)
    const order = before && after && reordersWords({ before, after }) ? 'reordered' : ''
    return `${directionOf(edit as Edit)}${size}${order}\0${[...effect].sort().join('\0')}`
  })
  const variants = Array.from(byEffect.values(), (own) => ({
    edits: own.flatMap(({ same }) => same),
    effect: own[0]?.effect as Set<string>,
  }))
  const rules = familiesOf(variants).flatMap(rulesOf)
  return [...groupBy(rules, ({ edits: [edit] }) => edit && directionOf(edit))].flatMap(([direction, own]) =>
    direction === '-' || direction === '+' ? withScatteredJoined(own) : own,
  )
}

/** Where lines of all kinds come or go, as when less context is printed, that is one change and none of them is odd. */
function withScatteredJoined(rules: Rule[]): Rule[] {
  const total = rules.reduce((sum, { edits }) => sum + edits.length, 0)
  const isApart = ({ edits, hole }: Rule): boolean => edits.length >= total * (hole ? 2 / 3 : 1 / 10)
  const scattered = rules.filter((rule) => !isApart(rule))
  const edits = scattered.flatMap((rule) => rule.edits.concat(rule.outliers ?? []))
  const snapshots = new Set(edits.map(({ place }) => place.diff))
  // Lines that are like no others at all are each their own change.
  const areAlike = 2 * scattered.filter((rule) => rule.edits.length === 1).length < edits.length
  if (!areAlike || Math.min(scattered.length, snapshots.size) < MIN_SCATTERED) return rules
  return [...rules.filter(isApart), { kind: 'lines', edits, hole: 'free' }]
}

/** Each variant joins the commoner one that it is most like. */
function familiesOf(variants: Variant[]): Variant[][] {
  const weights = new Map<string, number>()
  for (const { edits, effect } of variants)
    for (const token of effect) weights.set(token, (weights.get(token) ?? 0) + edits.length)
  const weightOf = (token: string): number => weights.get(token) ?? 0
  const families = new Map<Variant, Variant[]>()
  const leadersByWord = new Map<string, Variant[]>()
  for (const variant of variants.toSorted((a, b) => b.edits.length - a.edits.length)) {
    const direction = directionOf(variant.edits[0] as Edit)
    const words = [...variant.effect]
      .filter((token) => hasLetter(token) && weightOf(token) > variant.edits.length)
      .sort((a, b) => weightOf(b) - weightOf(a))
      .slice(0, MAX_LOOKUPS)
      .map((token) => direction + token)
    const leaders = new Set(words.flatMap((word) => leadersByWord.get(word) ?? []))
    const scored = Array.from(leaders, (leader) => ({
      leader,
      score: likeness(leader.effect, variant.effect, weightOf),
    }))
    const [best] = scored.sort((a, b) => b.score - a.score)
    if (best && best.score >= MIN_LIKENESS) {
      families.get(best.leader)?.push(variant)
      continue
    }
    families.set(variant, [variant])
    for (const word of words)
      leadersByWord.set(word, [...(leadersByWord.get(word) ?? []), variant].slice(0, MAX_LEADERS))
  }
  return [...families.values()]
}

function likeness(a: Set<string>, b: Set<string>, weightOf: (token: string) => number): number {
  if (Math.min(a.size, b.size) < MIN_SHARED * Math.max(a.size, b.size)) return 0
  let [shared, sharedWeight, weight] = [0, 0, 0]
  for (const token of a) {
    weight += weightOf(token)
    if (!b.has(token)) continue
    shared++
    sharedWeight += weightOf(token)
  }
  for (const token of b) if (!a.has(token)) weight += weightOf(token)
  return shared < MIN_SHARED * Math.max(a.size, b.size) ? 0 : sharedWeight / weight
}

/** One rule if its variants are so many that they are expected to differ, and else one for each. */
function rulesOf(family: Variant[]): Rule[] {
  const all = family.flatMap(({ edits }) => edits)
  const outliers = family.length > 1 ? outliersAmong(family, all) : []
  const isOutlier = new Set(outliers)
  const ordinary = family.filter(({ edits }) => !edits.every((edit) => isOutlier.has(edit)))
  const groups = ordinary.length >= MIN_VARIANTS ? [all] : largestFirst(ordinary.map(({ edits }) => edits))
  return groups.map((group, index) => {
    const usual = without(group, outliers)
    const uneven = rareBy(usual, ({ before, after }) => (before && after ? 0 : lineCount(before + after)))
    const edits = without(usual, uneven)
    return { kind: 'lines', edits, hole: holeOf(edits), outliers: index === 0 ? outliers.concat(uneven) : uneven }
  })
}

function holeOf(edits: Edit[]): Rule['hole'] {
  const first = edits[0] as Edit
  if (edits.every((edit) => keyOf(edit) === keyOf(first))) return undefined
  const effect = effectOf(first).sort().join('\0')
  const isRewrite = first.before !== '' && first.after !== ''
  return isRewrite && edits.every((edit) => effectOf(edit).sort().join('\0') === effect) ? 'carried' : 'free'
}

/** The few that lack a word which the rest have, or that gain or lose one for no reason that the rest share. */
function outliersAmong(family: Variant[], all: Edit[]): Edit[] {
  const limit = mostExceptions(all.length)
  const core = coreOf(all)
  const coreWords = [...core].filter(hasLetter)
  const rare = family.filter(({ edits }) => edits.length <= Math.min(3, limit))
  const known = new Set(without(family, rare).flatMap(({ effect }) => [...effect]))
  const lacksWord = ({ effect }: Variant): boolean => coreWords.some((word) => !effect.has(word))
  const hasStranger = ({ effect, edits: [edit] }: Variant): boolean =>
    [...effect].some((token) => {
      const { place, rows, before, after } = edit as Edit
      if (!hasLetter(token) || core.has(token) || known.has(token)) return false
      const isRewrite = before !== '' && after !== ''
      return isRewrite || (token[0] === '+' && !standsNear(place, rows[0] as number, token.slice(1)))
    })
  const [commonest] = family
  const isNextToCommon = ({ effect }: Variant): boolean =>
    (commonest as Variant).edits.length >= MIN_COMMON && wordsApart(effect, (commonest as Variant).effect) <= 2
  const ifFew = (isOdd: (variant: Variant) => boolean): Edit[] => {
    const odd = rare.filter(isOdd).flatMap(({ edits }) => edits)
    return odd.length <= limit ? odd : []
  }
  const strangers = ifFew(hasStranger)
  const close = strangers.length > 0 ? [] : ifFew((variant) => isNextToCommon(variant) && hasStranger(variant))
  return [...new Set([...ifFew(lacksWord), ...strangers, ...close])]
}

function wordsApart(a: Set<string>, b: Set<string>): number {
  return [...a, ...b].filter((token) => hasLetter(token) && !(a.has(token) && b.has(token))).length
}
