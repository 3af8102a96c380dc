import { rowsOf } from '../diff/parse.js'
import type { Snapshot } from '../model/snapshots.js'
import type { ChangedFile, Changes, Diff, TestResult } from '../model/types.js'
import { missedIn } from './beside-accepted.js'
import { batchesOf, binaryBatchOf, MAX_FEW } from './failures.js'
import { hasRegions } from './pictures.js'
import { readingOf, wholeReading } from './reading.js'
import type { Batch, Item, Reading } from './types.js'
import { readWithPictures } from './with-pictures.js'

/** The committed snapshots. Each stands as a test that passes, so that it is shown as a failure's diff is. */
export interface CommittedReading extends Reading {
  snapshots: TestResult[]
  /** How many files they are in. */
  files: number
  /** The files in which only a tool's own header differs. */
  metadataOnly: string[]
}

type Committed = Snapshot & Pick<ChangedFile, 'status'>

/** A few snapshots are shown whole only if that is soon read. A failure's author is the likelier to need every line. */
const MAX_FEW_LINES = 50
const UNREAD: Diff = { kind: 'unread', patch: 'Too much has changed to compare this file\n' }

export function readCommitted({ files, clues }: Changes): CommittedReading {
  const isMetadata = ({ status, patch, shortened }: ChangedFile): boolean =>
    status === 'changed' && !patch && !shortened
  const changed = files.filter((file) => !isMetadata(file))
  const all = changed.flatMap(snapshotsIn)
  const statuses = new Map(all.map(({ test, status }) => [test, status]))
  const whatOf = ({ test, diff }: Snapshot): Batch['what'] | undefined => {
    const status = statuses.get(test)
    if (status !== 'changed') return status
    if (diff.kind === 'unread') return 'unread'
    return diff.kind === 'binary' ? binaryBatchOf(diff) : undefined
  }
  const { batches, rest } = batchesOf(all, whatOf)
  // A file may be both renamed and edited.
  const renamed = batches.find(({ what }) => what === 'renamed')?.snapshots ?? []
  const edited = rest.filter(({ test }) => test.diffs).concat(renamed.filter(({ test }) => test.diffs))
  const lines = (): number => edited.reduce((sum, { diff }) => sum + rowsOf(diff.patch).length, 0)
  const isFew = all.length <= MAX_FEW && lines() <= MAX_FEW_LINES
  const read = (own: Snapshot[]): Reading<Item> =>
    isFew
      ? { items: [...missedIn(own, clues), ...wholeReading(own), ...batches], isFew, unsorted: 0 }
      : readingOf(own, batches, clues)
  return {
    ...readWithPictures(editedIn(clues?.accepted ?? []), edited, read),
    snapshots: all.map(({ test }) => test),
    files: changed.length,
    metadataOnly: files.filter(isMetadata).map(({ path }) => path),
  }
}

/** The snapshots of these files that were there before, and now read otherwise. */
export function editedIn(files: readonly ChangedFile[]): Snapshot[] {
  return files
    .flatMap(snapshotsIn)
    .filter(({ status, diff }) => status === 'changed' && diff.patch && (!diff.kind || hasRegions(diff)))
}

export function snapshotsIn(file: ChangedFile): Committed[] {
  const { path, from, status, patch, kind, line, note, signs, shortened, image, inline, entries } = file
  const diff: Diff = { path, patch, kind, line, note, signs, shortened, image, ...(!patch && shortened && UNREAD) }
  const place = status === 'removed' ? undefined : path
  if (!entries) return [snapshotOf({ name: path, file: place }, status, from, diff)]
  const hunks = patch.split(/(?<=\n)(?=@@ )/)
  let taken = 0
  const own = entries.map((entry) => {
    const text = hunks.slice(taken, taken + entry.hunks).join('')
    taken += entry.hunks
    const start = place ? Math.max(1, Number(/\+(\d+)/.exec(text)?.[1] ?? 1)) : undefined
    const isCut = shortened && (taken >= hunks.length || undefined)
    // Of a renamed entry, only the heading differs.
    const shown = entry.status === 'renamed' ? { patch: '' } : text ? { patch: text } : UNREAD
    const identity = entry.name ? { name: entry.name, suite: path } : { name: path }
    const facts = { line: start, note, signs: entry.signs, shortened: isCut, inline }
    const ownDiff = { path, entry: entry.name || undefined, ...shown, ...facts }
    return snapshotOf({ ...identity, file: place, line: start }, entry.status, entry.from, ownDiff)
  })
  return from ? [snapshotOf({ name: path, file: path }, 'renamed', from, { path, patch: '' }), ...own] : own
}

function snapshotOf(
  identity: Pick<TestResult, 'name' | 'suite' | 'file' | 'line'>,
  status: ChangedFile['status'],
  from: string | undefined,
  diff: Diff,
): Committed {
  const message = from ? `renamed from ${from}` : status === 'changed' ? undefined : status
  return { test: { ...identity, status: 'passed', message, diffs: diff.patch ? [diff] : undefined }, diff, status }
}
