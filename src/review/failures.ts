import { groupBy } from '../model/results.js'
import { isWithin, type Snapshot, snapshotsOf } from '../model/snapshots.js'
import type { Clues, Diff, TestResult } from '../model/types.js'
import { oddBesideAccepted } from './beside-accepted.js'
import { causesOf, hasCause } from './causes.js'
import { identified } from './ids.js'
import { flagOf, membersOf } from './items.js'
import { missedOf, readingOf, wholeReading } from './reading.js'
import type { Batch, Cause, Item, Reading } from './types.js'
import { isInConflict, isMissing } from './warnings.js'

/** Up to this many snapshots and other failures are shown whole, test by test. */
export const MAX_FEW = 5
/** Fewer binary snapshots than this have a row each. */
const MIN_BINARY = 4

export function areFew(failed: readonly TestResult[]): boolean {
  const sizeOf = ({ diffs = [] }: TestResult): number => Math.max(1, diffs.filter(({ twin }) => !twin).length)
  return failed.length <= MAX_FEW && failed.reduce((sum, test) => sum + sizeOf(test), 0) <= MAX_FEW
}

/** `accepted` are the snapshots that the branch has already changed. */
export function readFailures(
  failed: readonly TestResult[],
  clues?: Clues,
  accepted: readonly Snapshot[] = [],
): Reading {
  const tests = failed.map(withoutBinaryTwins)
  const byCause = groupBy(tests, hasCause)
  const causes = causesOf(byCause.get(true) ?? [])
  const snapshots = snapshotsOf(byCause.get(false) ?? [])
  const read = (own: Snapshot[]): Reading<Item> =>
    areFew(tests) ? readFew(own, causes, tests, clues) : readMany(own, causes, clues)
  const alone = read(snapshots)
  const odd = oddBesideAccepted(
    snapshots.filter(({ diff }) => !batchOf(diff)),
    accepted,
    alone.items,
  )
  if (odd.length === 0) return { ...alone, items: identified(alone.items) }
  const taken = new Set(odd.flatMap((item) => item.snapshots.map(({ diff }) => diff)))
  const rest = read(snapshots.filter(({ diff }) => !taken.has(diff)))
  return {
    ...rest,
    items: identified([...rest.items.filter(flagOf), ...odd, ...rest.items.filter((item) => !flagOf(item))]),
  }
}

/** The flags, and then test by test. */
function readFew(
  snapshots: Snapshot[],
  causes: Cause[],
  tests: TestResult[],
  { leftovers = [] }: Clues = {},
): Reading<Item> {
  const rankOf = ({ kind, tests: [first] }: Item): number =>
    kind === 'warning' || kind === 'missed' ? -1 : tests.indexOf(first as TestResult)
  const missed = leftovers
    .filter(({ places }) => places.some((place) => snapshots.some(({ diff }) => isWithin(place, diff))))
    .map((leftover) => missedOf(leftover, []))
  const items = [...wholeReading(snapshots), ...missed, ...causes].sort((a, b) => rankOf(a) - rankOf(b))
  return { items, isFew: true, unsorted: 0 }
}

function readMany(snapshots: Snapshot[], causes: Cause[], clues: Clues | undefined): Reading<Item> {
  const { batches, rest } = batchesOf(snapshots, ({ diff }) => batchOf(diff))
  return readingOf(rest, [...causes, ...batches], clues)
}

/** Their readable twins say all that there is to say. */
function withoutBinaryTwins(test: TestResult): TestResult {
  return test.diffs?.some(({ twin }) => twin) ? { ...test, diffs: test.diffs.filter(({ twin }) => !twin) } : test
}

function batchOf(diff: Diff): Batch['what'] | undefined {
  if (diff.kind === 'obsolete') return 'removed'
  if (diff.kind === 'binary') return 'binary'
  return isMissing(diff) ? 'added' : undefined
}

/** Takes out the snapshots of which there is only one thing to say. */
export function batchesOf(
  snapshots: readonly Snapshot[],
  whatOf: (snapshot: Snapshot) => Batch['what'] | undefined,
): { batches: Batch[]; rest: Snapshot[] } {
  const byWhat = groupBy(snapshots, (snapshot) => (isInConflict(snapshot) ? undefined : whatOf(snapshot)))
  const batches = [...byWhat].flatMap(([what, own]): Batch[] => {
    if (!what || (what === 'binary' && own.length < MIN_BINARY)) return []
    return [{ kind: 'batch', what, ...membersOf(own) }]
  })
  const batched = new Set(batches.flatMap((batch) => batch.snapshots))
  return { batches, rest: snapshots.filter((snapshot) => !batched.has(snapshot)) }
}
