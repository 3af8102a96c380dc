import { groupBy } from '../model/results.js'
import { keyOf } from './edits.js'
import { isAnswer, isOnlyLine } from './families.js'
import { largestFirst, MIN_COMMON, mostExceptions, without } from './rarity.js'
import type { Edit, Rule } from './types.js'
import { hasLetter, masked, nearLead } from './words.js'

export interface Move {
  edit: Edit
  before: number
  after: number
  delta: number
}

/** What a run costs moves in every test, and by different amounts. */
const COST_WORDS = new Set(
  `alloc allocated allocation byte cost count cycle elapsed gas inst instr instruction latency memory ops runtime size step
  time ms ns µs s`.split(/\s+/),
)
// `total`, `dyn` and `Inst` of `total_dynInst`
const LABEL_WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu
/** How far the ratios of a metric lie from their median, at most. */
const COST_BAND = 3
const BAND = 1.15
const POSITION_WORDS = new Set(
  'line lineno row col column character offset start end pos position index id address'.split(' '),
)
// `main.rs:`, `#` or `%`, as in `%12 = add`
const POSITION_MARK = /(?:\.\w+:|[#@%])$/
const MANY_TO_ONE = 8
const MIN_ALIKE = 3
const MIN_METRIC = 4
const MIN_IN_BAND = 0.8
const DOMINANT = 0.6
// 12, -0.5 or 1,302. Within 4:2-4:10 a dash is no sign.
const NUMBER = /(?:^-)?\d+(?:,\d{3})*(?:\.\d+(?![.\d]))?/g

const numbersIn = (token: string): number[] =>
  (token.match(NUMBER) ?? []).map((text) => Number(text.replaceAll(',', '')))
const wordsOfLabel = (label: string): string[] => (label.match(LABEL_WORD) ?? []).map((word) => word.toLowerCase())
const namesCost = (label: string): boolean =>
  wordsOfLabel(label).some((word) => COST_WORDS.has(word) || COST_WORDS.has(word.replace(/s$/, '')))
/** A position, a date or a version. */
const isCompound = ({ before }: Edit): boolean => /\d[:-]\d|\.\d+\.\d/.test(before)

/** Of a token with several numbers, the one that moved most. */
export function moveOf(edit: Edit): Move {
  const [old, next] = [numbersIn(edit.before), numbersIn(edit.after)]
  const moves = old.map((before, index): Move => {
    const after = next[index] ?? before
    // Rounded, or 0.3 − 0.2 would not be 0.2 − 0.1.
    const delta = Number.isInteger(after - before) ? after - before : Number((after - before).toPrecision(10))
    return { edit, before, after, delta }
  })
  return moves.reduce((most, move) => (Math.abs(move.delta) > Math.abs(most.delta) ? move : most))
}

/** By how many powers of ten it moved. */
export function leapOf({ before, after }: Move): number {
  return Math.abs(Math.log10((Math.abs(after) + 1) / (Math.abs(before) + 1)))
}

/** What says which number it is, with its digits masked: `cycles: 12`, `<3 byte`, `[4:2-4:10]`, or `v7` for a name. */
export function labelOf({ kind, lead, trail, before }: Edit): string {
  if (kind === 'name') return masked(before)
  const start = masked(nearLead(lead)).replace(/\s+/g, ' ')
  // ` bytes` or `%`
  const unit = hasLetter(start) ? '' : (/^ ?\p{L}+|^[^\s\d,;]/u.exec(trail)?.[0] ?? '')
  return start + masked(before).replace(/_.*/, '_…') + unit
}

export function numberRules(edits: Edit[]): Rule[] {
  const rules = [...groupBy(edits, labelOf).values()].flatMap((own) => rulesOf(own.map(moveOf)))
  // Numbers under many labels that all moved by one step, as line numbers do.
  const lone = rules.filter(({ edits: own }) => own.length === 1)
  const bySteps = groupBy(lone, ({ edits: [edit] }) => stepOf(moveOf(edit as Edit)))
  const steps = [...bySteps].flatMap(([step, own]) => (step !== undefined && own.length > MIN_COMMON ? [own] : []))
  const joined = steps.map((own): Rule => ({ kind: 'number', hole: 'step', edits: own.flatMap((rule) => rule.edits) }))
  return without(rules, steps.flat()).concat(joined)
}

const stepOf = ({ edit, delta }: Move): number | undefined => (isCompound(edit) ? undefined : delta)
const editsOf = (moves: Move[]): Edit[] => moves.map(({ edit }) => edit)

function ruleOf(moves: Move[], hole: Rule['hole'], outliers: Move[] = []): Rule {
  const edits = editsOf(without(moves, outliers))
  const first = edits[0] as Edit
  const isOneChange = edits.every(({ before, after }) => before === first.before && after === first.after)
  return { kind: first.kind, edits, hole: isOneChange ? undefined : hole, outliers: editsOf(outliers) }
}

/** Sorts numbers of one label by how they moved. */
function rulesOf(moves: Move[]): Rule[] {
  if (moves.length < 2) return moves.map((move) => ruleOf([move], undefined))
  const ways = [
    { hole: 'step', by: (move: Move): unknown => stepOf(move) ?? keyOf(move.edit) },
    { hole: 'free', by: (move: Move): unknown => move.edit.after },
  ] as const
  for (const { hole, by } of ways) {
    const [commonest = []] = largestFirst(groupBy(moves, by).values())
    const rest = without(moves, commonest)
    // Two numbers move alike by chance.
    if (commonest.length < MIN_ALIKE) continue
    const areExceptions = rest.length <= mostExceptions(commonest.length)
    if (areExceptions) return [ruleOf(moves, hole, rest)]
    const standsApart = commonest.length >= DOMINANT * moves.length
    if (standsApart && !namesCost(labelOf((moves[0] as Move).edit))) return [ruleOf(commonest, hole), ...rulesOf(rest)]
  }
  const same = largestFirst(groupBy(moves, ({ edit }) => keyOf(edit)).values())
  // Many that are exactly the same say more than a range that includes them.
  const [commonest = []] = same
  if (commonest.length >= Math.max(2 * MIN_COMMON, moves.length / 3))
    return [ruleOf(commonest, undefined), ...rulesOf(without(moves, commonest))]
  if (moves.length >= MIN_METRIC) {
    const outliers = farOut(moves)
    const usual = without(moves, outliers)
    if (moveAlike(usual)) return [ruleOf(moves, 'metric', outliers.concat(againstTheTide(usual)))]
    if (areDetails(editsOf(usual))) return [ruleOf(moves, 'free', outliers)]
  }
  return same.map((own) => ruleOf(own, undefined))
}

/** Whether they are names' numbers, positions, or too many to each snapshot to be what it answers. */
function areDetails(edits: Edit[]): boolean {
  if (edits.every((edit) => edit.kind === 'name' || isPosition(edit))) return true
  const diffs = new Set(edits.map(({ place }) => place.diff))
  return !edits.some(isAnswer) && edits.length >= MANY_TO_ONE * diffs.size
}

function isPosition(edit: Edit): boolean {
  const lastWord = wordsOfLabel(nearLead(edit.lead)).at(-1) ?? ''
  return isCompound(edit) || POSITION_WORDS.has(lastWord) || POSITION_MARK.test(edit.lead.slice(-40))
}

function moveAlike(moves: Move[]): boolean {
  const { edit } = moves[0] as Move
  const label = labelOf(edit)
  const isInOwnFile = moves.every((move) => isOnlyLine(move.edit))
  if (edit.kind === 'name' || isCompound(edit) || !(hasLetter(label) || isInOwnFile)) return false
  const isCost = namesCost(label)
  const ratios = moves.map(({ before, after }) => after / before)
  const middle = median(ratios)
  const band = isCost ? COST_BAND : BAND
  const isInBand = (ratio: number): boolean =>
    ratio <= middle * band && ratio >= middle / band && (isCost || ratio > 1 === middle > 1)
  return ratios.filter(isInBand).length >= MIN_IN_BAND * moves.length
}

/** The few that rose where the rest fell, or the reverse. */
function againstTheTide(moves: Move[]): Move[] {
  const sides = [moves.filter(({ delta }) => delta > 0), moves.filter(({ delta }) => delta < 0)]
  return sides.filter(({ length }) => length <= mostExceptions(moves.length) / 2 + 0.5).flat()
}

/** The few that grew or shrank by a far greater factor than any other. */
function farOut(moves: Move[]): Move[] {
  const ranked = moves.map((move) => ({ move, leap: leapOf(move) })).sort((a, b) => b.leap - a.leap)
  for (let amount = Math.max(1, Math.min(5, mostExceptions(moves.length))); amount > 0; amount--) {
    const [last, next] = [ranked[amount - 1]?.leap ?? 0, ranked[amount]?.leap ?? 0]
    const isFiveTimesFurther = last > next + Math.log10(5)
    const isAloneInMoving = last > 4 * next && last > Math.log10(1.25)
    if (isFiveTimesFurther || isAloneInMoving) return ranked.slice(0, amount).map(({ move }) => move)
  }
  return []
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0
}
