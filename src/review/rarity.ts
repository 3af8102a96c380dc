import { groupBy } from '../model/results.js'

/** A change is common, and so can have exceptions, from this many places. */
export const MIN_COMMON = 5
/** No more than this many oddities stand out in one review. */
export const MAX_ODD = 5
const MAX_RARE = 12
const MAX_ALIKE = 3

/** How many among so many can be exceptions. Any more, and they are what is to be expected. */
export function mostExceptions(total: number): number {
  return total <= MIN_COMMON ? 0 : Math.min(MAX_RARE, Math.max(1, Math.floor(total / 10)))
}

/** The items that share their trait with hardly any other, provided that there are few such. */
export function rareBy<Item>(items: readonly Item[], traitOf: (item: Item) => unknown): Item[] {
  const limit = mostExceptions(items.length)
  if (limit === 0) return []
  const groups = [...groupBy(items, traitOf).values()]
  const rare = groups.filter(({ length }) => length <= Math.min(MAX_ALIKE, limit)).flat()
  if (rare.length <= limit) return rare
  const lone = groups.filter(({ length }) => length === 1).flat()
  return lone.length <= limit ? lone : []
}

export function without<Item>(items: Item[], unwanted: readonly Item[]): Item[] {
  const set = new Set(unwanted)
  return set.size > 0 ? items.filter((item) => !set.has(item)) : items
}

export function largestFirst<Item>(groups: Iterable<Item[]>): Item[][] {
  return [...groups].sort((a, b) => b.length - a.length)
}

/** Items from all along a list, which are enough to tell what it mostly holds. */
export function sampleOf<Item>(items: readonly Item[], size = 200): Item[] {
  const step = Math.max(1, items.length / size)
  return Array.from({ length: Math.min(size, items.length) }, (_, index) => items[Math.floor(index * step)] as Item)
}
