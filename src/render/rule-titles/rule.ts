import { tokensOf } from '../../diff/tokens.js'
import { whereInLine } from '../../review/edits.js'
import type { Edit, Rule } from '../../review/types.js'
import { count } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { linesTitle, movedTitle } from './lines.js'
import { numberTitle } from './numbers.js'
import { MAX_LABEL, sharedBy } from './shared.js'
import { textTitle } from './text.js'

const BOM = '\ufeff'
const UNEVEN = { start: 'indentation changes', middle: 'spacing changes', end: 'space at the ends of lines changes' }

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

function spaceTitle({ edits, hole }: Rule): Phrase {
  const first = edits[0] as Edit
  const { before, after } = first
  const where = whereInLine(first)
  if (hole) return [UNEVEN[where]]
  if (before.includes(BOM) !== after.includes(BOM))
    return phrase`a byte order mark ${after.includes(BOM) ? 'added' : 'removed'}`
  if (before.includes('\r') !== after.includes('\r'))
    return phrase`line ends change to ${after.includes('\r') ? 'CRLF' : 'LF'}`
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

function unit(space: string): string {
  if (space.includes('\t')) return 'tab'
  return /^ *$/.test(space) ? 'space' : 'special space'
}
