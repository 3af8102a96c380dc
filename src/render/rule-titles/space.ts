import { tokensOf } from '../../diff/tokens.js'
import { whereInLine } from '../../review/edits.js'
import type { Edit, Rule } from '../../review/types.js'
import { count } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { MAX_LABEL, sharedBy } from './shared.js'

const BOM = '\ufeff'
const UNEVEN = { start: 'indentation changes', middle: 'spacing changes', end: 'space at the ends of lines changes' }

export function spaceTitle({ edits, hole }: Rule): Phrase {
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
