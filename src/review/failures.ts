import { groupBy } from '../model/results.js'
import { type Snapshot, snapshotsOf } from '../model/snapshots.js'
import type { Clues, Diff, TestResult } from '../model/types.js'
import { missedIn } from './beside-accepted.js'
import { faultsOf, hasFault } from './faults.js'
import { membersOf } from './items.js'
import { hasRegions } from './pictures.js'
import { readingOf, wholeReading } from './reading.js'
import type { Batch, Fault, Item, Reading } from './types.js'
import { isInConflict, isMissing } from './warnings.js'
import { readWithPictures } from './with-pictures.js'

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
  const byFault = groupBy(tests, hasFault)
  const faults = faultsOf(byFault.get(true) ?? [])
  const snapshots = snapshotsOf(byFault.get(false) ?? [])
  return readWithPictures(accepted, snapshots, (own) =>
    areFew(tests) ? readFew(own, faults, tests, clues) : readMany(own, faults, clues),
  )
}

/** The flags, and then test by test. */
function readFew(snapshots: Snapshot[], faults: Fault[], tests: TestResult[], clues: Clues | undefined): Reading<Item> {
  const rankOf = ({ kind, tests: [first] }: Item): number =>
    kind === 'warning' || kind === 'missed' ? -1 : tests.indexOf(first as TestResult)
  const items = [...wholeReading(snapshots), ...missedIn(snapshots, clues), ...faults].sort(
    (a, b) => rankOf(a) - rankOf(b),
  )
  return { items, isFew: true, unsorted: 0 }
}

function readMany(snapshots: Snapshot[], faults: Fault[], clues: Clues | undefined): Reading<Item> {
  const { batches, rest } = batchesOf(snapshots, ({ diff }) => batchOf(diff))
  return readingOf(rest, [...faults, ...batches], clues)
}

/** Their readable twins say all that there is to say. */
function withoutBinaryTwins(test: TestResult): TestResult {
  return test.diffs?.some(({ twin }) => twin) ? { ...test, diffs: test.diffs.filter(({ twin }) => !twin) } : test
}

function batchOf(diff: Diff): Batch['what'] | undefined {
  if (diff.kind === 'obsolete') return 'removed'
  if (diff.kind === 'binary') return diff.line === undefined ? 'added' : binaryBatchOf(diff)
  return isMissing(diff) ? 'added' : undefined
}

/** More is known of an image that has been compared. */
export const binaryBatchOf = (diff: Diff): 'binary' | undefined =>
  hasRegions(diff) || diff.signs ? undefined : 'binary'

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
