import { areUnsteady } from '../model/outcomes.js'
import { groupBy } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { isReformat } from '../review/deviations.js'
import { coreOf, effectOf } from '../review/effects.js'
import { type Move, moveOf } from '../review/numbers.js'
import { largestFirst } from '../review/rarity.js'
import type { Edit, Item, Pattern, Rule } from '../review/types.js'
import { hasLetter, hasWord, masked } from '../review/words.js'
import { firstLine } from '../text/clip.js'
import { count, number } from '../text/words.js'
import { badgesOf, endedBadly } from './describe.js'
import { labelOf, nameOf, type Phrase, phrase, quote, someOf } from './markup.js'
import { pictureFacts } from './pictures.js'
import { percent } from './rule-titles/numbers.js'
import { warningFacts } from './warnings.js'

// What a title and one example leave unsaid: everything in which the places of a row differ.

const MAX_VALUES = 8
const MAX_VALUE_WORDS = 4
const MAX_RULES = 4
const MAX_MOVERS = 2
const MAX_REMARKS = 4
/** Telling the values of whole lines takes their tokens, so beyond this they are only counted. */
const MAX_COMPARED = 5000

/** `maxValues` are listed. Of more, a few stand for the rest. */
export function factsOf(item: Item, maxValues = MAX_VALUES): Phrase[] {
  if (item.kind === 'fault' && item.headlines.length > 0)
    return [
      phrase`Others differ in a number or a path: ${someOf(item.headlines, Math.min(3, maxValues), (text) => quote(text, 120))}.`,
    ]
  if (item.kind === 'warning') return warningFacts(item, maxValues > MAX_VALUES ? maxValues : 3)
  if (item.kind === 'picture') return [...pictureFacts(item), ...remarksOf(item)]
  if (item.kind !== 'pattern') return []
  // The next run will have other values.
  if (areUnsteady(item.places)) return remarksOf(item)
  const varied = item.rules.filter(
    ({ hole, kind }) => hole && hole !== 'step' && hole !== 'carried' && kind !== 'space',
  )
  const odd = new Set(item.exceptions.flatMap((exception) => (exception.kind === 'exception' ? exception.places : [])))
  const usual = (rule: Rule): Rule =>
    odd.size === 0 ? rule : { ...rule, edits: rule.edits.filter(({ place }) => !odd.has(place)) }
  const values = varied.slice(0, MAX_RULES).map((rule) => valuesOf(usual(rule), maxValues))
  const rest =
    varied.length > MAX_RULES
      ? [[`${count(varied.length - MAX_RULES, 'more edit')} differ from place to place, and were not checked.`]]
      : []
  return [...values, ...rest, ...remarksOf(item)]
}

/** Whether every place has exactly the change of the example. */
export function isUniform({ rules }: Pattern): boolean {
  const isOneMove = ({ edits }: Rule): boolean => edits.every(({ before }) => before === edits[0]?.before)
  return rules.every((rule) => (rule.kind === 'moved' ? isOneMove(rule) : !rule.hole))
}

function valuesOf(rule: Rule, maxValues: number): Phrase {
  const { kind, edits, hole } = rule
  if (hole === 'metric') return movement(edits.map(moveOf), maxValues)
  if (kind === 'lines' && edits.length > MAX_COMPARED) return ['The rest of these lines differs, and was not checked.']
  const core = kind === 'lines' ? coreOf(edits) : new Set<string>()
  const varies = (side: 'before' | 'after'): boolean => edits.some((edit) => edit[side] !== edits[0]?.[side])
  const sides = (['before', 'after'] as const).filter(varies)
  const holeOf = (edit: Edit): string =>
    kind === 'lines' ? ownWords(edit, core) : sides.map((side) => edit[side].trim()).join(' → ')
  const values = largestFirst(groupBy(edits.map(holeOf), (value) => value).values())
  const isWordy = ([value = '']: string[]): boolean => value.split(' ').length > MAX_VALUE_WORDS
  if (kind === 'lines' && values.some(isWordy))
    return [`The rest of these lines differs in ${count(values.length, 'way')}, which were not checked.`]
  if (values.length === 1) return ['They differ in punctuation or order, which was not checked.']
  const listed = (same: string[]): Phrase =>
    phrase`${same[0] ? quote(same[0], 40) : 'none'}${same.length > 1 ? ` (${number(same.length)})` : ''}`
  if (values.length <= maxValues) return phrase`Values: ${someOf(values, maxValues, listed)}.`
  const verdict = verdictOn(rule)
  const samples = values.filter(([value]) => value).slice(0, Math.max(2, maxValues - MAX_VALUES))
  return phrase`${number(values.length)} different values, such as ${someOf(samples, samples.length, ([value = '']) => quote(value, 40))}. ${verdict}.`
}

function verdictOn({ edits, hole }: Rule): string {
  if (hole === 'nearby') return 'Each repeats words from near it, or from its name'
  return isReformat(edits) ? 'Each number has kept its value' : 'They were not checked'
}

function ownWords(edit: Edit, core: Set<string>): string {
  const isShared = (token: string): boolean => hasLetter(token) && !/\d/.test(token) && core.has(masked(token))
  return effectOf(edit)
    .filter((token) => hasWord(token) && !isShared(token))
    .map((token) => token.slice(1))
    .join(' ')
}

function movement(moves: Move[], maxValues: number): Phrase {
  const ranked = moves.toSorted((a, b) => Math.abs(b.delta) - Math.abs(a.delta))
  const told = ({ edit, before, after }: Move): Phrase =>
    phrase`${nameOf(labelOf(edit.place))} ${number(before)} → ${number(after)}`
  if (moves.length <= maxValues) return phrase`Each: ${someOf(ranked, maxValues, told)}.`
  const sum = (side: 'before' | 'after'): number =>
    Number(moves.reduce((total, move) => total + move[side], 0).toPrecision(12))
  const [before, after] = [sum('before'), sum('after')]
  const share =
    before > 0 && before !== after
      ? ` (${after < before ? '−' : '+'}${percent(Math.abs(after / before - 1) * 100)})`
      : ''
  return phrase`Total ${number(before)} → ${number(after)}${share}. Largest: ${someOf(ranked.slice(0, MAX_MOVERS), MAX_MOVERS, told)}.`
}

/** Each of the four renderers asks, and the answer takes a look at every test. */
const knownRemarks = new WeakMap<Item, Phrase[]>()

function remarksOf(item: Item): Phrase[] {
  const remarks = knownRemarks.get(item) ?? partialRemarks(item)
  knownRemarks.set(item, remarks)
  return remarks
}

/** What sets some of a change's tests apart from the rest, other than their diffs. */
function partialRemarks({ tests }: Item): Phrase[] {
  const remarks = tests.flatMap((test) => ownRemarks(test).map((remark) => ({ remark, test })))
  const partial = [...groupBy(remarks, ({ remark }) => remark)].filter(([, own]) => own.length < tests.length)
  const shown = partial.sort((a, b) => a[1].length - b[1].length).slice(0, MAX_REMARKS)
  const rest =
    partial.length > MAX_REMARKS ? [[`report.html has ${count(partial.length - MAX_REMARKS, 'more remark')}.`]] : []
  return [
    ...shown.map(([remark, own]) => phrase`${someOf(own, 3, ({ test }) => nameOf(test))}: ${quote(remark, 200)}.`),
    ...rest,
  ]
}

function ownRemarks(test: TestResult): string[] {
  const { diffs = [], kind, message = '', change, failsDifferently } = test
  const withheld = diffs.flatMap((diff) => (diff.withheld ? `not in the patch: ${diff.withheld}` : []))
  // Without a snapshot file, the message may tell of a further failure.
  const isBeyondDiff = kind !== 'snapshot' && diffs.every(({ path }) => !path)
  const error = isBeyondDiff ? /^[\w.]*(?:Error|Exception)\b/.exec(message)?.[0] : undefined
  const badges = badgesOf({ ...test, past: undefined, change: failsDifferently && change })
  return [
    ...new Set([...withheld, ...badges, ...(endedBadly(test) ? [firstLine(message)] : []), ...(error ? [error] : [])]),
  ]
}
