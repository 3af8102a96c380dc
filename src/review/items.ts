import { groupBy } from '../model/results.js'
import type { ChangedFile, Changes, TestResult } from '../model/types.js'
import { type Cause, causesOf } from './causes.js'
import { type Cluster, clusterDiffs, type Single } from './clusters.js'

/** Snapshots of which there is only one thing to say, such as that they are gone. */
export interface Batch {
  kind: 'batch'
  what: 'binary' | 'removed' | 'renamed'
  tests: TestResult[]
}

export type Item = Single | Cluster | Cause | Batch

/** What there is to read, each thing once and the rarest first. */
export interface Reading {
  items: Item[]
  /** Changed lines that were too many to compare with the others. */
  unsorted: number
}

/** Fewer than this are simply listed. */
const MIN_BATCH = 4

function readingOf(tests: readonly TestResult[], batchOf: (test: TestResult) => Batch['what'] | undefined): Reading {
  const batches = [...groupBy(tests, batchOf)].flatMap(([what, own]): Batch[] =>
    what && own.length >= (what === 'binary' ? MIN_BATCH : 2) ? [{ kind: 'batch', what, tests: own }] : [],
  )
  const batched = new Set(batches.flatMap((batch) => batch.tests))
  const rest = tests.filter((test) => !batched.has(test))
  const { singles, clusters, unsorted } = clusterDiffs(rest.filter(({ diffs }) => diffs?.length))
  const causes = causesOf(rest.filter(({ diffs }) => !diffs?.length)).map(
    (cause): Item =>
      cause.tests.length > 1 ? cause : { kind: 'single', tests: [cause.tests[0] as TestResult], lines: 0, whole: [] },
  )
  const positions = new Map(tests.map((test, index) => [test, index]))
  const ranked = [...singles, ...causes, ...clusters, ...batches].map((item) => ({
    item,
    // Among lone changes, one that hides in a test with a common change is the easiest to miss.
    rank: item.kind === 'single' ? (item.isOdd ? 0 : 0.5) : item.tests.length,
    position: positions.get(item.tests[0] as TestResult) ?? 0,
  }))
  return { items: ranked.sort((a, b) => a.rank - b.rank || a.position - b.position).map(({ item }) => item), unsorted }
}

const isBinary = ({ diffs }: TestResult): boolean =>
  diffs?.every(({ patch }) => /^(?:New binary|Binary) output/.test(patch)) === true && diffs.length > 0

export function readFailures(tests: readonly TestResult[]): Reading {
  return readingOf(tests, (test) => (isBinary(test) ? 'binary' : undefined))
}

/** The committed snapshots. Each stands as a test that passes, so that it is shown as a failure's diff is. */
export interface ChangesReading extends Reading {
  files: TestResult[]
  /** Those in which only a tool's own header differs. */
  metadataOnly: string[]
}

export function readChanges({ files }: Changes): ChangesReading {
  const isMetadata = ({ status, patch, shortened }: ChangedFile): boolean =>
    status === 'changed' && !patch && !shortened
  const statuses = new Map<TestResult, ChangedFile['status']>()
  for (const file of files.filter((own) => !isMetadata(own))) {
    const { path, from, status, patch, line, note, shortened, image } = file
    const message = from ? `renamed from ${from}` : status === 'changed' ? undefined : status
    const diffs =
      patch || shortened
        ? [{ path, patch: patch || 'Too much has changed to compare this file\n', line, note, shortened, image }]
        : undefined
    statuses.set(
      { name: path, file: status === 'removed' ? undefined : path, status: 'passed', message, diffs },
      status,
    )
  }
  const tests = [...statuses.keys()]
  const reading = readingOf(tests, (test) => {
    if (statuses.get(test) === 'removed') return 'removed'
    return !test.diffs ? 'renamed' : isBinary(test) ? 'binary' : undefined
  })
  return { ...reading, files: tests, metadataOnly: files.filter(isMetadata).map(({ path }) => path) }
}
