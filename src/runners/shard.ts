import type { Shard } from '../model/types.js'
import { fingerprintOf } from '../text/fingerprint.js'

export interface Share<Item> {
  items: Item[]
  /** Stands for the whole list, so that a merge can tell whether every shard split the same one. */
  plan?: string
}

/** This shard's items. Those of one key stay together, and keys are dealt out in code-point order. */
export function shareOf<Item>(items: Item[], keyOf: (item: Item) => string, shard: Shard | undefined): Share<Item> {
  if (!shard) return { items }
  const keys = [...new Set(items.map(keyOf))].sort()
  const own = new Set(keys.filter((_, position) => position % shard.count === shard.index - 1))
  return { items: items.filter((item) => own.has(keyOf(item))), plan: fingerprintOf(keys) }
}
