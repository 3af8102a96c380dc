import { tokensOf } from '../../diff/tokens.js'
import { groupBy } from '../../model/results.js'
import { keyOf, spaceUnit, whereInLine } from '../../review/edits.js'
import { largestFirst, sampleOf } from '../../review/rarity.js'
import type { Edit, Rule } from '../../review/types.js'
import { count } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { linesTitle, movedTitle } from './lines.js'
import { numberTitle } from './numbers.js'
import { MAX_LABEL, sharedBy } from './shared.js'
import { textTitle } from './text.js'

const BOM = '\ufeff'
const UNEVEN = { start: 'indentation changes', middle: 'spacing changes', end: 'space at the ends of lines changes' }

export const editTitle = (edit: Edit): Phrase => sharedTitle({ kind: edit.kind, edits: [edit] }) ?? ['lines change']

/** What a rule's edits do, such as "`global::` added before `System`". Where no words fit all, the commonest stands for them. */
export function ruleTitle(rule: Rule): Phrase {
  const commonest = (): Edit => largestFirst(groupBy(sampleOf(rule.edits), keyOf).values())[0]?.[0] as Edit
  return sharedTitle(rule) ?? phrase`${editTitle(commonest())}, and edits like it`
}

function sharedTitle(rule: Rule): Phrase | undefined {
  switch (rule.kind) {
    case 'text':
      return textTitle(rule)
    case 'space':
      return spaceTitle(rule)
    case 'colour':
      return colourTitle(rule.edits[0] as Edit)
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

function colourTitle({ before, after }: Edit): Phrase {
  return before ? phrase`colour changes from ${quote(before)} to ${quote(after)}` : ['other colour codes are used']
}

function spaceTitle({ edits, hole }: Rule): Phrase {
  const first = edits[0] as Edit
  const { before, after } = first
  const where = whereInLine(first)
  if (hole) return [UNEVEN[where]]
  if (before.includes(BOM) !== after.includes(BOM))
    return phrase`a byte order mark ${after.includes(BOM) ? 'added' : 'removed'}`
  if (before.includes('\r') !== after.includes('\r'))
    return phrase`line ends change to ${after.includes('\r') ? 'CRLF' : 'LF'}`
  if (before && after && spaceUnit(before) !== spaceUnit(after)) {
    const isIndentation = edits.every((edit) => whereInLine(edit) === 'start')
    return phrase`${spaceUnit(before)}s → ${spaceUnit(after)}s${isIndentation ? ' in the indentation' : ''}`
  }
  const by = after.length - before.length
  const amount = Math.abs(by) === 1 ? `a ${spaceUnit(before + after)}` : count(Math.abs(by), spaceUnit(before + after))
  if (where === 'start') return phrase`indented by ${amount} ${by > 0 ? 'more' : 'less'}`
  const what = `${amount} ${by > 0 ? 'added' : 'removed'}`
  if (where === 'end') return phrase`${what} at the end of the line`
  const next = sharedBy(edits, ({ trail }) => tokensOf(trail.slice(0, MAX_LABEL))[0] ?? '')
  const previous = sharedBy(edits, ({ lead }) => tokensOf(lead.slice(-MAX_LABEL)).at(-1) ?? '')
  if (next) return phrase`${what} before ${quote(next)}`
  return previous ? phrase`${what} after ${quote(previous)}` : [what]
}
