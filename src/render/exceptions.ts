import { contrastOf } from '../review/examples.js'
import { lineCount } from '../review/lines.js'
import { without } from '../review/rarity.js'
import type { Edit, Exception, Missed } from '../review/types.js'
import { count, number } from '../text/words.js'
import { joined, nameOf, type Phrase, phrase, quote, someOf } from './markup.js'
import { editTitle, ruleTitle } from './rule-titles/rule.js'

const MAX_NAMES = 3
const MAX_WORDS = 3
const MAX_MISSED_LINES = 3

/** "`cast.t` got `uint`, where 207 others got `int`." */
export function exceptionSentence(exception: Exception | Missed): Phrase {
  if (exception.kind === 'missed') return missedSentence(exception)
  const { tests, places, reason, edit, rule } = exception
  const who = someOf(tests, MAX_NAMES, nameOf)
  const others = count(without([...new Set(rule.edits.map(({ place }) => place))], places).length, 'other')
  if (reason === 'lacks')
    return phrase`${who}: a part of the change is missing that ${others} have: ${ruleTitle(rule)}.`
  if (reason === 'extra' && rule.kind === 'moved')
    return phrase`${who}: ${editTitle(edit)}, while lines moved. In ${others}, they only move.`
  if (reason === 'extra') return phrase`${who}: ${editTitle(edit)}, on top of the change that ${others} have.`
  const usual = rule.edits[0] as Edit
  const isOtherWord =
    !rule.hole && edit.kind === 'text' && edit.before === usual.before && edit.after.trim() && usual.after.trim()
  if (isOtherWord) return phrase`${who} got ${quote(edit.after)}, where ${others} got ${quote(usual.after)}.`
  const contrast = edit.kind === 'lines' && rule.kind === 'lines' ? linesContrast(exception) : []
  if (contrast.length > 0) return phrase`${who}: ${contrast}, unlike ${others}.`
  return phrase`${who}: ${editTitle(edit)}. In ${others}: ${ruleTitle(rule)}.`
}

function linesContrast(exception: Exception): Phrase {
  const { own, usual } = contrastOf(exception)
  const told = (verb: string, tokens: string[], sign: string): Phrase[] => {
    const words = tokens.filter((token) => token[0] === sign).map((token) => token.slice(1))
    return words.length > 0 ? [phrase`${verb} ${someOf(words, MAX_WORDS, quote)}`] : []
  }
  const growthOf = ({ before, after }: Edit): number => lineCount(after) - lineCount(before)
  const { edits } = exception.rule
  const growth = growthOf(edits[0] as Edit)
  const extra = edits.every((edit) => growthOf(edit) === growth) ? growthOf(exception.edit) - growth : 0
  const amount = Math.abs(extra) === 1 ? 'a line' : `${number(Math.abs(extra))} lines`
  const size = phrase`has ${amount} ${extra > 0 ? 'more' : 'less'}`
  const parts = [
    ...(extra === 0 ? [] : [size]),
    ...told('gains', own, '+'),
    ...told('loses', own, '-'),
    ...told('lacks', usual, '+'),
    ...told('keeps', usual, '-'),
  ]
  return joined(parts.slice(0, 2), ' and ')
}

function missedSentence({ was, now, changed, total, places }: Missed): Phrase {
  const byName = new Map(
    places.map(({ file, name }) => [`${file}\0${name}`, { name: name ?? file, suite: name && file, file }]),
  )
  const owners = [...byName.values()]
  const who =
    total > places.length
      ? phrase`${joined(owners.slice(0, MAX_NAMES).map(nameOf))} and more`
      : someOf(owners, MAX_NAMES, nameOf)
  const where = total > 1 ? ` in ${count(total, 'place')}` : ''
  const isSpacing = was.replace(/\s/g, '') === now.replace(/\s/g, '')
  const form = isSpacing ? phrase`the old spacing of ${quote(was)}` : quote(was)
  const fate = now && !isSpacing ? phrase`became ${quote(now)}` : ['changed']
  return phrase`${who} still ${owners.length === 1 ? 'has' : 'have'} ${form}${where}. Elsewhere it ${fate}, ${count(changed, 'time')}.`
}

/** The first few lines that still have an old form, each text once. They did not change, so they are no diff. */
export function missedLines({ places }: Missed): string[] {
  return [...new Set(places.map(({ text }) => text))].slice(0, MAX_MISSED_LINES)
}
