import { groupBy } from '../model/results.js'
import { type Snapshot, snapshotsOf } from '../model/snapshots.js'
import type { Clues, Diff, TestResult } from '../model/types.js'
import { causesOf, hasCause } from './causes.js'
import { readingOf, wholeTests } from './reading.js'
import type { Batch, Reading } from './types.js'

/** Up to this many failures are shown whole, test by test. */
export const MAX_FEW = 5
/** Fewer binary snapshots than this have a row each. */
const MIN_BINARY = 4

export function readFailures(failed: readonly TestResult[], clues?: Clues): Reading {
  const tests = failed.map(withoutBinaryTwins)
  const byCause = groupBy(tests, hasCause)
  const causes = causesOf(byCause.get(true) ?? [])
  const differing = byCause.get(false) ?? []
  if (tests.length <= MAX_FEW) {
    const items = [...wholeTests(differing), ...causes]
    items.sort((a, b) => tests.indexOf(a.tests[0] as TestResult) - tests.indexOf(b.tests[0] as TestResult))
    return { items, exceptions: [], isFew: true, unsorted: 0 }
  }
  const snapshots = snapshotsOf(differing)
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
  const onlyAdds = diff.patch.startsWith('@@') && !/^[- ]/m.test(diff.patch)
  return diff.path !== undefined && diff.line === undefined && !diff.inline && onlyAdds ? 'added' : undefined
}

/** Takes out the snapshots of which there is only one thing to say. */
export function batchesOf(
  snapshots: readonly Snapshot[],
  whatOf: (snapshot: Snapshot) => Batch['what'] | undefined,
): { batches: Batch[]; rest: Snapshot[] } {
  const batches = [...groupBy(snapshots, whatOf)].flatMap(([what, own]): Batch[] => {
    if (!what || (what === 'binary' && own.length < MIN_BINARY)) return []
    return [{ kind: 'batch', what, snapshots: own, tests: [...new Set(own.map(({ test }) => test))] }]
  })
  const batched = new Set(batches.flatMap((batch) => batch.snapshots))
  return { batches, rest: snapshots.filter((snapshot) => !batched.has(snapshot)) }
}
