import type { Baseline, NoBaseline } from '../model/compare.js'
import type { Shard } from '../model/types.js'
import { fingerprintOf } from '../text/fingerprint.js'

export interface ShardShare<Item> {
  items: Item[]
  /** Stands for the whole list and its split, so that a merge can tell whether the shards agreed. */
  plan?: string
}

/** How long each key's items took before, if that is known. */
export type Timing = (key: string) => number | undefined

/** One shard's report times only its own tests, and the shards would not agree by it. */
export function durationsIn(baseline: Baseline | NoBaseline | undefined): Map<string, number> {
  const durations = new Map<string, number>()
  if (!baseline || !('report' in baseline) || (baseline.report.part?.shard?.count ?? 1) > 1) return durations
  for (const { name, durationMs } of baseline.report.tests)
    if (durationMs !== undefined && durationMs >= 0) durations.set(name, (durations.get(name) ?? 0) + durationMs)
  return durations
}

/** The keys with their times, the longest first. A new one is taken to be average. Undefined if none is known. */
export function longestFirst(keys: readonly string[], timing: Timing): [key: string, ms: number][] | undefined {
  const known = keys.flatMap((key) => timing(key) ?? [])
  if (known.length === 0) return undefined
  const mean = known.reduce((sum, ms) => sum + ms, 0) / known.length
  // Even a test that took no time costs a process.
  return keys.map((key): [string, number] => [key, 1 + (timing(key) ?? mean)]).sort(([, a], [, b]) => b - a)
}

/** This shard's items. Those of one key stay together. Each key goes to the least loaded shard, or without times to the next. */
export function shareOf<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  shard: Shard | undefined,
  timing?: Timing,
): ShardShare<Item> {
  if (!shard) return { items }
  const keys = [...new Set(items.map(keyOf))].sort()
  const timed = timing && longestFirst(keys, timing)
  const loads = new Array<number>(shard.count).fill(0)
  const dealt = (timed ?? keys.map((key): [string, number] => [key, 1])).map(
    ([key, ms], position): [string, number] => {
      const index = timed ? loads.indexOf(Math.min(...loads)) : position % shard.count
      loads[index] = (loads[index] ?? 0) + ms
      return [key, index]
    },
  )
  const own = new Set(dealt.filter(([, index]) => index === shard.index - 1).map(([key]) => key))
  return { items: items.filter((item) => own.has(keyOf(item))), plan: fingerprintOf(timed ? dealt.flat() : keys) }
}
