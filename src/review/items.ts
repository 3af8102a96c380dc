import { idOf, type Snapshot } from '../model/snapshots.js'
import type { Diff, TestResult } from '../model/types.js'
import type { Flag, Item } from './types.js'

// What holds for a change of any kind.

const FLAGS: Partial<Record<Item['kind'], Flag>> = {
  warning: 'warning',
  'switched-off': 'warning',
  exception: 'exception',
  missed: 'exception',
}

export function flagOf(item: Item): Flag | undefined {
  if (item.kind === 'picture') return item.oddity && (item.oddity.reason === 'alone' ? 'check' : 'exception')
  return item.kind === 'single' && item.isOdd ? 'check' : FLAGS[item.kind]
}

/** The snapshots that these places are in, and their tests. Each stands once, in the order given. */
export function membersOf(places: Iterable<Snapshot>): Pick<Item, 'tests' | 'snapshots'> {
  const byDiff = new Map<Diff, Snapshot>()
  const tests = new Set<TestResult>()
  for (const place of places) {
    if (!byDiff.has(place.diff)) byDiff.set(place.diff, place)
    tests.add(place.test)
  }
  return { tests: [...tests], snapshots: [...byDiff.values()] }
}

/** What a change is counted in. A crash has no snapshots, and nor has an assertion that printed two values. */
export function nounOf({ snapshots: [first] }: Item): 'snapshot' | 'test' {
  return first?.diff.path === undefined ? 'test' : 'snapshot'
}

/** Each renderer asks several times, and the answer takes a look at every snapshot. */
const sizes = new WeakMap<Item, number>()

/** The one count of a change. A snapshot that several tests share counts once. */
export function sizeOf(item: Item): number {
  const counted = (): number => new Set(item.snapshots.map(({ diff }) => (diff.accept ? idOf(diff) : diff))).size
  const size = sizes.get(item) ?? (nounOf(item) === 'test' ? item.tests.length : counted())
  sizes.set(item, size)
  return size
}
