import { tokensOf } from '../../diff/tokens.js'
import { groupBy } from '../../model/results.js'
import { coreOf, reordersWords } from '../../review/effects.js'
import { lineCount } from '../../review/lines.js'
import { lineAt } from '../../review/places.js'
import { largestFirst, sampleOf } from '../../review/rarity.js'
import type { Edit, Rule } from '../../review/types.js'
import { generalised, HOLE, hasLetter, hasWord, masked, NO_NEWLINE } from '../../review/words.js'
import { count } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { sharedBy } from './shared.js'

export function linesTitle({ edits }: Rule): Phrase {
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

export function movedTitle({ edits }: Rule): Phrase {
  const text = sharedBy(edits, ({ before }) => before)
  return text && lineCount(text) === 1 ? phrase`the line ${quote(text)} moves` : ['lines change their order']
}
