import { areUnsteady } from '../../model/outcomes.js'
import { labelOf, type Move, moveOf } from '../../review/numbers.js'
import { sampleOf } from '../../review/rarity.js'
import type { Edit, Rule } from '../../review/types.js'
import { generalised, masked, NUMBER, nearLead } from '../../review/words.js'
import { number } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { MAX_LABEL, sharedBy } from './shared.js'
import { textTitle } from './text.js'

export function numberTitle(rule: Rule): Phrase | undefined {
  const { edits, hole } = rule
  const first = edits[0] as Edit
  // The rest of the line can stand on both sides only if nothing else in it changes.
  const isAlone = (edit: Edit): boolean => edit.place.edits.every((other) => other === edit || other.rows !== edit.rows)
  if (!hole && !sampleOf(edits, 20).every(isAlone)) return textTitle(rule)
  const shape = edits.length === 1 ? (text: string): string => text : masked
  const sharedPart = (...ways: ((edit: Edit) => string)[]): string =>
    ways
      .map((way) => sharedBy(edits, (edit) => shape(way(edit))))
      .find((text) => text !== undefined && text.length <= MAX_LABEL) ?? ''
  const start = sharedPart(
    ({ lead }) => lead.trimStart(),
    ({ lead }) => nearLead(lead),
  )
  const end = sharedPart(
    ({ trail }) => trail.replace(/[,;]\s*$/, ''),
    ({ trail }) => /^[)\]}>%]?/.exec(trail)?.[0] ?? '',
  )
  const around = (value: string): Phrase => quote(start + value + end)
  if (!hole) return phrase`${around(first.before)} → ${around(first.after)}`
  const value = generalised(edits.map(({ after }) => masked(after)))
  const hasLabel = sharedBy(edits, labelOf) !== undefined && /[^\x1a\s]/.test(start + value + end)
  const followsLabel = value === NUMBER && !end && /[:=]\s*$/.test(start)
  const where = followsLabel ? phrase` after ${quote(start)}` : phrase` in ${around(value)}`
  const subject = phrase`numbers${hasLabel ? where : ''}`
  const target = sharedBy(edits, ({ after }) => after)
  if (target) return phrase`${subject} all become ${quote(target)}`
  const isRandom = hole === 'free' || areUnsteady(edits.map(({ place }) => place))
  return phrase`${subject} ${isRandom ? 'change' : howTheyMove(edits.map(moveOf), hole === 'step')}`
}

function howTheyMove(moves: Move[], isOneStep: boolean): string {
  const steps = Float64Array.from(moves, ({ delta }) => delta).sort()
  const [least = 0, most = 0] = [steps[0], steps.at(-1)]
  if (isOneStep || least === most) return `${least > 0 ? 'rise' : 'fall'} by ${number(Math.abs(least))}`
  const hasShares = moves.every(({ before }) => before > 0)
  const values = hasShares ? Float64Array.from(moves, ({ before, delta }) => (100 * delta) / before).sort() : steps
  const [low = 0, high = 0] = [values[0], values.at(-1)]
  const size = (value: number): string => (hasShares ? percent(Math.abs(value)) : number(Math.abs(value)))
  const range = (from: number, to: number): string =>
    size(from) === size(to) ? size(from) : `${size(from)} to ${size(to)}`
  if (low > 0) return `rise by ${range(low, high)}`
  return high < 0 ? `fall by ${range(high, low)}` : `fall by up to ${size(low)}, or rise by up to ${size(high)}`
}

/** Never 0%, for what is not. */
export function percent(value: number): string {
  return `${number(value >= 1 ? Math.round(value) : Number(value.toPrecision(1)))}%`
}
