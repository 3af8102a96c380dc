import { tokensOf } from '../diff/tokens.js'
import { groupBy } from '../model/results.js'
import { whereInLine } from '../review/edits.js'
import { coreOf, reordersWords } from '../review/effects.js'
import { changedPart } from '../review/families.js'
import { lineCount } from '../review/lines.js'
import { labelOf, type Move, moveOf } from '../review/numbers.js'
import { lineAt } from '../review/places.js'
import { largestFirst, sampleOf } from '../review/rarity.js'
import type { Edit, Rule } from '../review/types.js'
import {
  generalised,
  HOLE,
  hasLetter,
  hasWord,
  isHash,
  masked,
  NO_NEWLINE,
  nearLead,
  nearTrail,
} from '../review/words.js'
import { count, number } from '../text/words.js'
import { type Phrase, phrase, quote } from './markup.js'

const MAX_LABEL = 32
const SHORT = 16
const BOM = '\ufeff'

export const editTitle = (edit: Edit): Phrase => ruleTitle({ kind: edit.kind, edits: [edit] })

/** What a rule's edits do, such as "`global::` added before `System`". */
export function ruleTitle(rule: Rule): Phrase {
  switch (rule.kind) {
    case 'text':
      return textTitle(rule)
    case 'space':
      return spaceTitle(rule)
    case 'number':
      return numberTitle(rule)
    case 'name':
      return rule.hole ? phrase`names like ${quote((rule.edits[0] as Edit).before)} are renumbered` : textTitle(rule)
    case 'lines':
      return linesTitle(rule)
    case 'moved':
      return movedTitle(rule)
  }
}

/** What every edit gives, if they all give the same. */
function sharedBy(edits: Edit[], textOf: (edit: Edit) => string): string | undefined {
  const first = textOf(edits[0] as Edit)
  return edits.every((edit) => textOf(edit) === first) ? first : undefined
}

function textTitle({ edits, hole }: Rule): Phrase {
  const first = edits[0] as Edit
  const sides = (): string[] => [
    generalised(edits.map((edit) => edit.before)),
    generalised(edits.map((edit) => edit.after)),
  ]
  const [before = '', after = ''] = (hole === 'carried' && changedPart(first)) || sides()
  if (before + after === NO_NEWLINE) return phrase`the final newline ${before ? 'added' : 'removed'}`
  const areHashes = hole !== undefined && edits.every((edit) => isHash(edit.before) && isHash(edit.after))
  if (before === after || areHashes) return phrase`the value${whereOf(edits)} changes`
  if (!before.trim() || !after.trim())
    return phrase`${quote(before.trim() || after)} ${before.trim() ? 'removed' : 'added'}${whereOf(edits)}`
  const needsContext = (edits.length === 1 && before.length + after.length <= SHORT) || !hasLetter(before + after)
  return phrase`${quote(before)} → ${quote(after)}${needsContext ? whereOf(edits, true) : ''}`
}

/** " after `label:`" or " before `word`", if that holds for all. */
function whereOf(edits: Edit[], onlyLabel = false): Phrase {
  const lead = sharedBy(edits, (edit) => leadOf(edit.lead))
  const trail = onlyLabel ? undefined : sharedBy(edits, (edit) => nearTrail(edit.trail))
  const [after, before] = [
    lead && hasLetter(lead) && phrase` after ${quote(lead)}`,
    trail && hasLetter(trail) && phrase` before ${quote(trail)}`,
  ]
  const touchesTrail = /\s$/.test(lead ?? '') && /^\w/.test(trail ?? '')
  return (touchesTrail && before) || after || before || []
}

/** A short start of a line is given whole. */
const leadOf = (lead: string): string => (lead.trimStart().length <= MAX_LABEL / 2 ? lead.trimStart() : nearLead(lead))

function spaceTitle({ edits, hole }: Rule): Phrase {
  const first = edits[0] as Edit
  const { before, after } = first
  const where = whereInLine(first)
  if (hole)
    return [
      where === 'start'
        ? 'indentation changes'
        : where === 'end'
          ? 'space at the ends of lines changes'
          : 'spacing changes',
    ]
  if (before.includes(BOM) !== after.includes(BOM))
    return phrase`a byte order mark ${after.includes(BOM) ? 'added' : 'removed'}`
  if (before.includes('\r') !== after.includes('\r'))
    return phrase`line ends change to ${after.includes('\r') ? 'CRLF' : 'LF'}`
  const unit = (text: string): string => (text.includes('\t') ? 'tab' : /^ *$/.test(text) ? 'space' : 'special space')
  if (before && after && unit(before) !== unit(after))
    return phrase`${unit(before)}s → ${unit(after)}s${where === 'start' ? ' in the indentation' : ''}`
  const by = after.length - before.length
  const amount = Math.abs(by) === 1 ? `a ${unit(before + after)}` : count(Math.abs(by), unit(before + after))
  if (where === 'start') return phrase`indented by ${amount} ${by > 0 ? 'more' : 'less'}`
  const what = `${amount} ${by > 0 ? 'added' : 'removed'}`
  if (where === 'end') return phrase`${what} at the end of the line`
  const next = sharedBy(edits, ({ trail }) => tokensOf(trail.slice(0, MAX_LABEL))[0] ?? '')
  const previous = sharedBy(edits, ({ lead }) => tokensOf(lead.slice(-MAX_LABEL)).at(-1) ?? '')
  if (next) return phrase`${what} before ${quote(next)}`
  return previous ? phrase`${what} after ${quote(previous)}` : [what]
}

function numberTitle(rule: Rule): Phrase {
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
  const hasLabel = sharedBy(edits, labelOf) !== undefined && /[^#\s]/.test(start + value + end)
  const subject = hasLabel ? phrase`numbers in ${around(value)}` : ['numbers']
  const target = sharedBy(edits, ({ after }) => after)
  if (target) return phrase`${subject} all become ${quote(target)}`
  return phrase`${subject} ${hole === 'free' ? 'change' : howTheyMove(edits.map(moveOf), hole === 'step')}`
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

function linesTitle({ edits }: Rule): Phrase {
  const first = edits[0] as Edit
  const sample = sampleOf(edits)
  if (first.before && first.after) return rewriteTitle(sample)
  const [side, verb] = first.before ? (['before', 'removed'] as const) : (['after', 'added'] as const)
  const size = Number(sharedBy(edits, (edit) => String(lineCount(edit[side]))))
  if (!first[side].trim())
    return phrase`${size === 1 ? 'a blank line' : count(size, 'blank line')} ${verb}${beforeWhat(edits)}`
  const line = tellingLine(sample, side, coreOf(sample))
  if (size === 1) return phrase`a line ${verb}: ${line}`
  return phrase`${size ? count(size, 'line') : 'lines'} ${verb}, with ${line}`
}

function rewriteTitle(edits: Edit[]): Phrase {
  if (edits.every(({ before, after }) => before === after)) return ['lines differ in what cannot be seen']
  const core = coreOf(edits)
  const isOneLine = edits.every(({ before, after }) => lineCount(before) === 1 && lineCount(after) === 1)
  const [old = '', next = ''] = (['before', 'after'] as const).map((side) =>
    generalised(edits.map((edit) => edit[side].trim())),
  )
  if (isOneLine && old !== next && hasLetter(old + next)) return phrase`${quote(old)} → ${quote(next)}`
  if ([...core].some(hasWord))
    return phrase`lines rewritten: ${tellingLine(edits, 'before', core)} → ${tellingLine(edits, 'after', core)}`
  if (reordersWords(edits[0] as Edit)) return ['words change their order']
  return [core.size === 0 ? 'lines are broken differently' : 'lines are rewritten, with the same words']
}

/** " before `---`", or " mostly before `---`". */
function beforeWhat(edits: Edit[]): Phrase {
  const following = edits.map(({ place, rows }) => {
    const row = (rows.at(-1) as number) + 1
    return place.rows[row]?.[0] === ' ' ? lineAt(place.rows, row).trim() : ''
  })
  const [commonest = []] = largestFirst(groupBy(following, (text) => text).values())
  if (!commonest[0] || 2 * commonest.length <= edits.length) return []
  return phrase`${commonest.length < edits.length ? ', mostly' : ''} before ${quote(commonest[0])}`
}

/** The line of one side that has most of what all the edits share, with holes for the rest. */
function tellingLine(edits: Edit[], side: 'before' | 'after', core: Set<string>): Phrase {
  const sign = side === 'before' ? '-' : '+'
  const isShared = (token: string): boolean => core.has(sign + masked(token))
  const lineOf = (edit: Edit): string => {
    const lines = edit[side].split('\n', 50).filter(Boolean)
    return lines.find((line) => tokensOf(line).some((token) => hasLetter(token) && isShared(token))) ?? lines[0] ?? ''
  }
  const text = generalised(edits.map(lineOf))
  if (hasLetter(text) || edits.length === 1) return text ? quote(text.replace(NO_NEWLINE, '')) : ['a blank line']
  const tokens = tokensOf(lineOf(edits[0] as Edit)).map((token) => (!hasWord(token) || isShared(token) ? token : HOLE))
  return quote(tokens.join('').replace(/…(?:\W{0,2}…)+/g, HOLE))
}

function movedTitle({ edits }: Rule): Phrase {
  const text = sharedBy(edits, ({ before }) => before)
  return text && lineCount(text) === 1 ? phrase`the line ${quote(text)} moves` : ['lines change their order']
}
