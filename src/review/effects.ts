import { posix } from 'node:path'
import { tokensOf } from '../diff/tokens.js'
import { groupBy } from '../model/results.js'
import { sampleOf } from './rarity.js'
import type { Edit } from './types.js'
import { hasLetter, hasWord, masked } from './words.js'

// An edit's effect is what it leaves more and less of. What it keeps of the old text makes no difference to that.

type Texts = Pick<Edit, 'before' | 'after'>

/** A token that this share of a rule's edits have belongs to the rule. */
const CORE = 0.8

/** The tokens that an edit leaves more of, as `+token`, and fewer of, as `-token`. */
export function effectOf({ before, after }: Texts): string[] {
  const balance = new Map<string, number>()
  for (const token of tokensOf(before)) balance.set(token, (balance.get(token) ?? 0) - 1)
  for (const token of tokensOf(after)) balance.set(token, (balance.get(token) ?? 0) + 1)
  const effect: string[] = []
  for (const [token, amount] of balance) if (amount !== 0 && token.trim()) effect.push((amount > 0 ? '+' : '-') + token)
  return effect
}

export const maskedToken = (token: string): string => token[0] + masked(token.slice(1))

/** Without what is bound to differ from one snapshot to the next: its numbers, and its own name. */
export function maskedEffectOf(edit: Edit): Set<string> {
  const [name] = posix.basename(edit.place.diff.path ?? '').split('.')
  return new Set(effectOf(edit).flatMap((token) => (token.slice(1) === name ? [] : maskedToken(token))))
}

/** The tokens that nearly all of these edits add or remove. */
export function coreOf(edits: readonly Edit[]): Set<string> {
  const sample = sampleOf(edits)
  const all = groupBy(
    sample.flatMap((edit) => [...maskedEffectOf(edit)]),
    (token) => token,
  )
  return new Set([...all].flatMap(([token, { length }]) => (length >= CORE * sample.length ? token : [])))
}

/** Whether the words that it keeps once each are in another order. */
export function reordersWords({ before, after }: Texts): boolean {
  const lone = (text: string): string[] =>
    [...groupBy(tokensOf(text).filter(hasWord), (word) => word)].flatMap(([word, { length }]) =>
      length === 1 ? word : [],
    )
  const [old, next] = [new Set(lone(before)), new Set(lone(after))]
  return [...old].filter((word) => next.has(word)).join() !== [...next].filter((word) => old.has(word)).join()
}

/** Whether most of the words that `edit` gains, or most that it loses, only come from or go to the `others`. */
export function tradesWords(edit: Texts, others: Texts[]): boolean {
  const elsewhere = new Set(others.flatMap(effectOf))
  const words = effectOf(edit).filter(hasLetter)
  return ['+-', '-+'].some(([own, opposite]) => {
    const side = words.filter((word) => word[0] === own)
    const traded = side.filter((word) => elsewhere.has(opposite + word.slice(1)))
    return traded.length > 0 && traded.length >= 0.6 * side.length
  })
}
