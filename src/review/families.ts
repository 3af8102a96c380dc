import { groupBy } from '../model/results.js'
import { largestFirst, mostExceptions, rareBy, without } from './rarity.js'
import type { DiffPlace, Edit, Rule } from './types.js'
import { hasLetter, hasWord, isHash, masked, mentions, nearLead, wordsIn } from './words.js'

// Rules for text that changed within lines. Edits that are exactly the same are a variant, and a family has several.

/** A way in which different edits can be alike. */
interface Likeness {
  /** Equal for edits that are alike in this way. */
  keyOf(edit: Edit): string | undefined
  /** With fewer variants than this, each is a change of its own. */
  minVariants: number
  isCarried?: true
}

const MIN_VARIANTS = 4
/** A variant with this share of its family is a change of its own. */
const DOMINANT = 0.6
const NEARBY_ROWS = 8
// get, Value, HTTP, 2 and _
const NAME_PART = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|_/g

/** `get_a` → `fetch_a` is `get…` → `fetch…`. Undefined unless both are names with a part in common. */
export function changedPart({ before, after }: Edit): [before: string, after: string] | undefined {
  if (!/^\w+$/.test(before) || !/^\w+$/.test(after) || isHash(after)) return undefined
  const [old, next] = [before.match(NAME_PART) ?? [], after.match(NAME_PART) ?? []]
  let [head, tail] = [0, 0]
  while (head < old.length && old[head] === next[head]) head++
  while (tail < Math.min(old.length, next.length) - head && old.at(-1 - tail) === next.at(-1 - tail)) tail++
  const middle = (parts: string[]): string =>
    `${head ? '…' : ''}${parts.slice(head, parts.length - tail).join('')}${tail ? '…' : ''}`
  return head + tail > 0 ? [middle(old), middle(next)] : undefined
}

/** `[a.txt:1]` and `[b.html:2]` have one shape. */
const shapeOf = (text: string): string =>
  isHash(text)
    ? 'hash'
    : masked(text)
        .replace(/[\p{L}_][\p{L}\x1a_$.-]*/gu, 'w')
        .replace(/\s+/g, ' ')
        .replace(/(\W)\1{2,}/g, '$1$1$1')

/** A line with nothing else on it, or a test's only line, is an answer. Unlike answers are not one change. */
export function isAnswer(edit: Edit): boolean {
  return isOnlyLine(edit) || !hasLetter(edit.lead + edit.trail)
}

export function isOnlyLine({ place: { rows, changed } }: Edit): boolean {
  return changed.length === 2 && rows.length <= 5 && !rows.some((row) => row[0] === ' ')
}

const isReplacement = ({ before, after }: Edit): boolean => before.trim() !== '' && after.trim() !== ''

export const maskedKeyOf = ({ before, after }: Edit): string => masked(`${before}\0${after}`)

const PART_OF_NAME: Likeness = { keyOf: (edit) => changedPart(edit)?.join('\0'), minVariants: 3, isCarried: true }
const HASHES: Likeness = {
  keyOf: ({ before, after, lead }) => (isHash(before) && isHash(after) ? masked(nearLead(lead)) : undefined),
  minVariants: 3,
}
/** Underlines, which are as long as what they mark. */
const UNDERLINES: Likeness = {
  keyOf({ before, after }) {
    const marks = `${before}\0${after}`
    return !hasWord(marks) && /(\S)\1\1/.test(marks) ? marks.replace(/ /g, '').replace(/(.)\1+/g, '$1') : undefined
  },
  minVariants: 3,
}
/** For variants that are known to differ only in their numbers. */
const NUMBERS: Likeness = {
  keyOf: (edit) => (isOnlyLine(edit) && !hasLetter(edit.before + edit.after) ? undefined : ''),
  minVariants: 3,
}

/** For variants that differ in words, the closest first. */
const WORDS: Likeness[] = [
  // Text of one shape is added or removed.
  {
    keyOf: (edit) => {
      const shape = shapeOf(`${edit.before}\0${edit.after}`)
      return !isReplacement(edit) && /w/.test(shape) && /[^w\s\0]/.test(shape) ? shape : undefined
    },
    minVariants: MIN_VARIANTS,
  },
  // One text becomes many, or many become one.
  {
    keyOf: (edit) => (isReplacement(edit) && (!isAnswer(edit) || isNearby(edit)) ? masked(edit.before) : undefined),
    minVariants: MIN_VARIANTS,
  },
  { keyOf: (edit) => (isReplacement(edit) ? masked(edit.after) : undefined), minVariants: MIN_VARIANTS },
  // The value of one label changes.
  {
    keyOf: (edit) => {
      const label = masked(nearLead(edit.lead))
      return hasLetter(label) && !isAnswer(edit) ? `${label}\0${!edit.before}\0${shapeOf(edit.after)}` : undefined
    },
    minVariants: 2 * MIN_VARIANTS,
  },
]

export function textRules(edits: Edit[]): Rule[] {
  const rules: Rule[] = []
  /** Makes the families, and returns the variants that are in none. */
  const gather = (variants: Edit[][], likeness: Likeness): Edit[][] => {
    const candidates = groupBy(variants, ([edit]) => likeness.keyOf(edit as Edit))
    candidates.delete(undefined)
    const joined = [...candidates.values()].flatMap((own) => {
      const members = likeness.isCarried || own.length < likeness.minVariants ? own : withoutDominant(own)
      const rule = members.length >= likeness.minVariants ? familyOf(members, likeness) : undefined
      if (rule) rules.push(rule)
      return rule ? members : []
    })
    return without(variants, joined)
  }
  const exact = [PART_OF_NAME, HASHES, UNDERLINES].reduce(gather, variantsOf(edits))
  // Edits that differ only in their numbers count as one variant, until no likeness of words is left to try.
  const sameWords = groupBy(exact, ([edit]) => maskedKeyOf(edit as Edit)).values()
  const parts = new Map(Array.from(sameWords, (own) => [own.length === 1 ? (own[0] as Edit[]) : own.flat(), own]))
  const unlike = WORDS.reduce(gather, [...parts.keys()])
  const lone = unlike.flatMap((variant) => gather(parts.get(variant) ?? [], NUMBERS))
  return rules.concat(lone.map((same): Rule => ({ kind: 'text', edits: same })))
}

function variantsOf(edits: Edit[]): Edit[][] {
  return [...groupBy(edits, ({ before }) => before).values()].flatMap((own) => [
    ...groupBy(own, ({ after }) => after).values(),
  ])
}

/** Leaves out each variant that is far commoner than the rest. If the rest are few, they are its exceptions. */
function withoutDominant(variants: Edit[][]): Edit[][] {
  const sorted = largestFirst(variants)
  let total = sorted.reduce((sum, { length }) => sum + length, 0)
  let start = 0
  for (; start < sorted.length && (sorted[start] as Edit[]).length >= DOMINANT * total; start++) {
    const { length } = sorted[start] as Edit[]
    total -= length
    if (total <= mostExceptions(length)) return []
  }
  return sorted.slice(start)
}

function familyOf(variants: Edit[][], { minVariants, isCarried }: Likeness): Rule | undefined {
  const all = variants.flat()
  if (isCarried) return { kind: 'text', edits: all, hole: 'carried' }
  const byNewText = [...groupBy(all, ({ after }) => masked(after)).values()]
  const outliers = byNewText.length > 1 ? outliersAmong(all, byNewText) : []
  const isOutlier = new Set(outliers)
  const isOrdinary = (own: Edit[]): boolean => own.some((edit) => !isOutlier.has(edit))
  if (variants.filter(isOrdinary).length < minVariants) return undefined
  const edits = without(all, outliers)
  const hasNewWords = byNewText.filter(isOrdinary).length > 1
  return { kind: 'text', edits, outliers, hole: hasNewWords && edits.every(isNearby) ? 'nearby' : 'free' }
}

/** The few that have a rare new word from nowhere, or another shape than the rest. */
function outliersAmong(all: Edit[], byNewText: Edit[][]): Edit[] {
  const limit = mostExceptions(all.length)
  const strangers: Edit[] = []
  for (const [edit, ...others] of byNewText) {
    if (edit && others.length === 0 && hasWord(edit.after) && !isNearby(edit)) strangers.push(edit)
    if (strangers.length > limit) break
  }
  const misshapen = rareBy(all, ({ after }) => shapeOf(after)).filter((edit) => !isNearby(edit))
  return [...new Set([...(strangers.length > limit ? [] : strangers), ...misshapen])]
}

/** Whether each word that it brings stands in the old text around it, or in its test's name. */
function isNearby({ after, rows: [row = 0], place }: Edit): boolean {
  const words = wordsIn(after)
  return words.length > 0 && words.every((word) => standsNear(place, row, word))
}

export function standsNear({ rows, test, diff }: DiffPlace, row: number, token: string): boolean {
  // `_create` repeats `create`.
  const word = token.replace(/^[_$]+(?=[^_$])/, '')
  if (mentions(test.name, word) || mentions(diff.path ?? '', word)) return true
  return rows
    .slice(Math.max(0, row - NEARBY_ROWS), row + NEARBY_ROWS)
    .some((text) => text[0] !== '+' && mentions(text, word))
}
