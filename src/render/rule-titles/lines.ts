import { tokensOf } from '../../diff/tokens.js'
import { groupBy } from '../../model/results.js'
import { coreOf, reordersWords } from '../../review/effects.js'
import { lineCount } from '../../review/lines.js'
import { lineAt } from '../../review/places.js'
import { largestFirst, sampleOf } from '../../review/rarity.js'
import type { Edit, Rule } from '../../review/types.js'
import { generalised, hasLetter, hasWord, masked, NO_NEWLINE } from '../../review/words.js'
import { count } from '../../text/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { isLegible, sharedBy } from './shared.js'

// `12 | x = 1`, as a compiler quotes the source around an error
const NUMBERED_LINE = /^\d+ +[|│]/m

/** Undefined where the edits have too little in common to be told as one. */
export function linesTitle({ edits, hole }: Rule): Phrase | undefined {
  const first = edits[0] as Edit
  const sample = sampleOf(edits)
  if (first.before && first.after) return rewriteTitle(sample)
  const [side, verb] = first.before ? (['before', 'removed'] as const) : (['after', 'added'] as const)
  const size = Number(sharedBy(edits, (edit) => String(lineCount(edit[side]))))
  if (!first[side].trim())
    return phrase`${size === 1 ? 'a blank line' : count(size, 'blank line')} ${verb}${beforeWhat(edits)}`
  const excerpts = sample.filter((edit) => NUMBERED_LINE.test(edit[side]))
  if (hole && excerpts.length >= 0.9 * sample.length && !size) return [`lines of context ${verb}`]
  const line = tellingLine(sample, side, coreOf(sample))
  const lines = size === 1 ? 'a line' : size ? count(size, 'line') : 'lines'
  if (!line) return [`${lines} ${verb}, ${size === 1 ? 'a different one' : 'different ones'} in each place`]
  return phrase`${lines} ${verb}${size === 1 ? ':' : ', with'} ${line}`
}

function rewriteTitle(edits: Edit[]): Phrase | undefined {
  if (edits.every(({ before, after }) => before === after)) return ['lines differ in what cannot be seen']
  const core = coreOf(edits)
  const isOneLine = edits.every(({ before, after }) => lineCount(before) === 1 && lineCount(after) === 1)
  const [old = '', next = ''] = (['before', 'after'] as const).map((side) =>
    generalised(edits.map((edit) => edit[side].trim())),
  )
  const areLegible = edits.length === 1 || (isLegible(old) && isLegible(next))
  if (isOneLine && old !== next && hasLetter(old + next) && areLegible) return phrase`${quote(old)} → ${quote(next)}`
  if ([...core].some(hasWord)) {
    const [was, now] = [tellingLine(edits, 'before', core), tellingLine(edits, 'after', core)]
    return was && now && phrase`lines rewritten: ${was} → ${now}`
  }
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
function tellingLine(edits: Edit[], side: 'before' | 'after', core: Set<string>): Phrase | undefined {
  const sign = side === 'before' ? '-' : '+'
  const isShared = (token: string): boolean => core.has(sign + masked(token))
  const lineOf = (edit: Edit): string => {
    const lines = edit[side].split('\n', 50).filter(Boolean)
    return lines.find((line) => tokensOf(line).some((token) => hasLetter(token) && isShared(token))) ?? lines[0] ?? ''
  }
  const text = generalised(edits.map(lineOf))
  if (edits.length > 1 && !isLegible(text)) return undefined
  return text ? quote(text.replace(NO_NEWLINE, '')) : ['a blank line']
}

export function movedTitle({ edits }: Rule): Phrase {
  const text = sharedBy(edits, ({ before }) => before)
  return text && lineCount(text) === 1 ? phrase`the line ${quote(text)} moves` : ['lines change their order']
}
