import { valuesTraded } from '../review/deviations.js'
import { contrastOf } from '../review/examples.js'
import { nounOf, sizeOf } from '../review/items.js'
import { lineCount } from '../review/lines.js'
import type { Edit, Exception, Missed } from '../review/types.js'
import { count, number } from '../text/words.js'
import { joined, labelsOf, nameOf, type Phrase, phrase, quote, someOf } from './markup.js'
import { editTitle, ruleTitle } from './rule-titles/rule.js'

const MAX_NAMES = 3
const MAX_MISSED_LINES = 3

/** "`cast.t` got `uint`, where 207 others got `int`." */
export function exceptionSentence(exception: Exception | Missed): Phrase {
  if (exception.kind === 'missed') return missedSentence(exception)
  const { reason, edit, rule } = exception
  const who = someOf(labelsOf(exception), MAX_NAMES, nameOf)
  const others = othersOf(exception)
  if (reason === 'lacks')
    return phrase`${who}: a part of the change is missing that ${others} have: ${ruleTitle(rule)}.`
  if (reason === 'value') {
    const { lost, gained } = valuesTraded(edit.place)
    return phrase`${who}: ${quote(lost[0] ?? '')} became ${quote(gained[0] ?? '')}, where ${others} kept their values.`
  }
  if (reason === 'extra' && rule.kind === 'moved')
    return phrase`${who}: ${editTitle(edit)}, while lines moved. In ${others}, they only move.`
  if (reason === 'extra') return phrase`${who}: ${editTitle(edit)}, on top of the change that ${others} have.`
  const usual = rule.edits[0] as Edit
  const isOtherWord =
    !rule.hole && edit.kind === 'text' && edit.before === usual.before && edit.after.trim() && usual.after.trim()
  if (isOtherWord) return phrase`${who} got ${quote(edit.after)}, where ${others} got ${quote(usual.after)}.`
  if (edit.kind === 'lines' && rule.kind === 'lines') return phrase`${who} ${linesContrast(exception, others)}.`
  return phrase`${who}: ${editTitle(edit)}. In ${others}: ${ruleTitle(rule)}.`
}

/** The count of the pattern's row. They are no "others" if the exception's own snapshot is among them. */
function othersOf({ pattern, snapshots, places }: Exception | Missed): string {
  if (!pattern) return 'the others'
  const own = new Set<unknown>([
    ...snapshots.map(({ diff }) => diff),
    ...places.map((one) => 'file' in one && one.file),
  ])
  const isAmong = pattern.snapshots.some(({ diff }) => own.has(diff) || (!diff.entry && own.has(diff.path)))
  if (!isAmong) return count(sizeOf(pattern), 'other')
  return sizeOf(pattern) === 1 ? 'its other places' : count(sizeOf(pattern), nounOf(pattern))
}

/** Only a difference of one word, or of some lines, can be told. The diff shows any other. */
function linesContrast(exception: Exception, others: string): Phrase {
  const { own, usual } = contrastOf(exception)
  const only = (tokens: string[], sign: string): Phrase | undefined => {
    const words = tokens.filter((token) => token[0] === sign)
    return words.length === 1 ? quote(words[0]?.slice(1) ?? '') : undefined
  }
  const growthOf = ({ before, after }: Edit): number => lineCount(after) - lineCount(before)
  const { edits } = exception.rule
  const growth = growthOf(edits[0] as Edit)
  const extra = edits.every((edit) => growthOf(edit) === growth) ? growthOf(exception.edit) - growth : 0
  const amount = Math.abs(extra) === 1 ? 'a line' : `${number(Math.abs(extra))} lines`
  if (extra !== 0) return phrase`has ${amount} ${extra > 0 ? 'more' : 'less'} than ${others}`
  const [got, old, expected] = [only(own, '+'), only(own, '-'), only(usual, '+')]
  if (got && expected) return phrase`got ${got}, where ${others} got ${expected}`
  if (got && old) return phrase`got ${got} in place of ${old}, unlike ${others}`
  return phrase`differs from ${others}: ${ruleTitle(exception.rule)}`
}

function missedSentence(missed: Missed): Phrase {
  const { was, now, total, places } = missed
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
  return phrase`${who} still ${owners.length === 1 ? 'has' : 'have'} ${form}${where}. It ${fate} in ${othersOf(missed)}.`
}

/** The first few lines that still have an old form, each text once. They did not change, so they are no diff. */
export function missedLines({ places }: Missed): string[] {
  return [...new Set(places.map(({ text }) => text))].slice(0, MAX_MISSED_LINES)
}
