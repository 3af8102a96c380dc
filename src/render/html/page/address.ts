import type { Card } from '../data.js'
import { cards } from './data.js'

/** What the page shows. It is all in the part of the address after `#`, such as `#change=k3f9a2&test=cast.t`. */
export interface Address {
  filter?: string
  search?: string
  change?: string
  /** A test's name, and what tells it from others of that name. */
  test?: string
  suite?: string
  nth?: string
}

const KEYS = ['filter', 'search', 'change', 'test', 'suite', 'nth'] as const

export function hashOf(address: Address): string {
  const pairs = KEYS.flatMap((key) => (address[key] ? [[key, address[key]]] : []))
  return `#${new URLSearchParams(pairs)}`
}

export function currentAddress(): Address {
  const parameters = new URLSearchParams(location.hash.slice(1))
  return Object.fromEntries(KEYS.map((key) => [key, parameters.get(key) ?? undefined]))
}

/** Says where the reader is, and shows nothing anew. A `step` can be undone with Back. */
export function noteAddress(address: Address, isStep: boolean): void {
  if (hashOf(address) !== hashOf(currentAddress()))
    history[isStep ? 'pushState' : 'replaceState'](null, '', hashOf(address))
}

/** The place in the list, under the filter and the search that are in force. */
export function within(place: Address): Address {
  const { filter, search } = currentAddress()
  return { filter, search, ...place }
}

const namesakesOf = (name: string, suite = ''): Card[] =>
  cards.filter((card) => card.name === name && (card.suite ?? '') === suite)

export function addressOfTest(card: Card): Address {
  const nth = namesakesOf(card.name, card.suite).indexOf(card) + 1
  return { test: card.name, suite: card.suite, nth: nth > 1 ? String(nth) : undefined }
}

export function testAt({ test, suite, nth = '1' }: Address): Card | undefined {
  if (test === undefined) return undefined
  // Someone may have typed the name alone.
  return namesakesOf(test, suite)[Number(nth) - 1] ?? cards.find(({ name }) => name === test)
}
