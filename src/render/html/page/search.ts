import { placeOf } from '../../../text/words.js'
import type { Card } from '../data.js'
import { isChange, type Listed } from './data.js'

/** What a title puts around a name: quotes, brackets for its suite, and dots for the start of a long path. */
const DECORATION = /[“”`…()]|[,:.]+(?=[\s“”`]|$)/g
const MAX_SNIPPET = 160

const plain = (text: string): string => text.toLowerCase().replace(DECORATION, ' ')

export const wordsOf = (search: string): string[] => {
  const words = plain(search).split(/\s+/).filter(Boolean)
  // Someone may be looking for just such a sign.
  return words.length > 0 ? words : search.split(/\s+/).filter(Boolean)
}

function textsOf(found: Listed): string[] {
  if (isChange(found)) {
    const { id, title, facts, lines = [] } = found
    return [id, title, ...facts, ...lines.map(({ place, text }) => `${place}: ${text}`)]
  }
  const { name, suite = '', badges, reason, details, diffs = [], origin } = found
  const places = [placeOf(found), origin ? placeOf(origin) : '']
  return [
    name,
    suite,
    reason,
    ...places,
    ...badges,
    ...diffs.flatMap(({ path = '', patch }) => [path, patch]),
    ...details,
  ]
}

/** Each key of a search reads all of it again. */
const lowerCase = new WeakMap<object, string>()

export function isFound(found: Listed, words: string[]): boolean {
  const text = lowerCase.get(found) ?? textsOf(found).join('\n').toLowerCase()
  lowerCase.set(found, text)
  return words.every((word) => text.includes(word))
}

/** Lower for a better match: the very name or id, a name that ends so, a change, a name that has the words, the rest. */
export function rankOf(found: Listed, words: string[]): number {
  const phrase = words.join(' ')
  if (isChange(found)) return found.id === phrase ? 0 : 2
  const name = found.name.toLowerCase()
  const title = `${name} ${found.suite?.toLowerCase() ?? ''}`
  if (!words.every((word) => title.includes(word))) return 4
  const spelled = wordsOf(name).join(' ')
  if (spelled === phrase || wordsOf(title).join(' ') === phrase) return 0
  return spelled.endsWith(phrase) ? 1 : 3
}

/** The first line below its heading that has one of the words. */
export function snippetOf(card: Card, words: string[]): string | undefined {
  const heading = `${card.name} ${card.suite} ${card.reason}`.toLowerCase()
  const word = words.find((own) => !heading.includes(own))
  if (word === undefined) return undefined
  for (const text of textsOf(card)) {
    const at = text.toLowerCase().indexOf(word)
    if (at < 0) continue
    const start = Math.max(text.lastIndexOf('\n', at) + 1, at - MAX_SNIPPET / 2)
    return text.slice(start, start + MAX_SNIPPET).split('\n', 1)[0]
  }
  return undefined
}
