import { firstDifferingLine } from '../../diff/compare.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { Diff, TestResult } from '../../model/types.js'
import { showsNewCrash } from '../../text/crash.js'
import type { FileChange } from '../../tools/context.js'
import { linesBefore } from '../../tools/entries.js'
import type { EntryFile } from '../../tools/tool.js'
import { type Evidence, hasCrashed, offerOf, type Proposal } from './part.js'

/** An entry that differs. A side is absent where the entry is. */
interface EntryChange {
  key: string
  old?: string
  next?: string
  owner?: TestResult
}

/** Takes the entries of the tests that failed, and the removal of those that no test has. The rest stay as they were. */
export function entryProposals(
  change: FileChange,
  oldFile: EntryFile,
  newFile: EntryFile,
  evidence: Evidence,
): Proposal[] {
  const differing = differingEntries(change, oldFile, newFile, evidence)
  const taken = differing.filter((entry) => isTaken(entry, evidence))
  if (taken.length === 0) return []
  const accepted = taken.length === differing.length ? change.after : Buffer.from(textWith(taken, oldFile, newFile))
  return proposalsOf(taken, change, oldFile, offerOf(change.before, accepted, evidence))
}

/** For a file that must be written whole: one entry that may not be taken keeps all from being accepted. */
export function allEntryProposals(
  change: FileChange,
  oldFile: EntryFile,
  newFile: EntryFile,
  evidence: Evidence,
): Proposal[] {
  const differing = differingEntries(change, oldFile, newFile, evidence)
  // A test that failed on its snapshot still needs one.
  const isLost = ({ owner, next }: EntryChange): boolean => next === undefined && owner?.status === 'failed'
  const [left] = differing.filter((entry) => isLost(entry) || !isTaken(entry, evidence))
  if (!left) return proposalsOf(differing, change, oldFile, offerOf(change.before, change.after, evidence))
  const withheld = `the update would also ${left.next === undefined ? 'drop' : 'change'} the snapshot of "${left.key}"`
  const shown = differing.filter((entry) => !isLost(entry) && isTaken(entry, evidence))
  return proposalsOf(shown, change, oldFile, { withheld })
}

function differingEntries(
  { path }: FileChange,
  oldFile: EntryFile,
  newFile: EntryFile,
  { owners }: Evidence,
): EntryChange[] {
  return [...new Set([...oldFile.entries.keys(), ...newFile.entries.keys()])]
    .map((key) => ({ key, old: oldFile.entries.get(key), next: newFile.entries.get(key) }))
    .filter(({ old, next }) => old !== next)
    .map((entry) => ({ ...entry, owner: owners.ofEntry(path, entry.key, newFile.testNamesIn(entry.key)) }))
}

function proposalsOf(
  taken: EntryChange[],
  { path, before }: FileChange,
  oldFile: EntryFile,
  offer: Partial<Diff>,
): Proposal[] {
  const starts = linesBefore(oldFile, before?.toString() ?? '')
  const groups = groupBy(taken, ({ owner, next }) => (next === undefined ? 'obsolete' : owner))
  return Array.from(groups, ([owner, entries]) => {
    const diff = { path, ...diffOf(entries, starts), ...offer }
    return owner === 'obsolete'
      ? { diff: { ...diff, note: 'obsolete: no test uses these entries any more' } }
      : { owner, diff }
  })
}

function isTaken({ owner, old, next }: EntryChange, { isNarrowed }: Evidence): boolean {
  const isMended = owner?.status === 'failed' && !hasCrashed(owner) && !showsNewCrash(old, next)
  if (next !== undefined) return isMended || !owner
  if (!owner) return !isNarrowed
  // A test that stops early, or does not run, loses its entries under some tools.
  return owner.status === 'passed' || (isMended && owner.kind === 'snapshot')
}

/** The file with only these changes. */
function textWith(taken: EntryChange[], oldFile: EntryFile, newFile: EntryFile): string {
  const takenKeys = new Set(taken.map(({ key }) => key))
  const texts = mergedOrder(oldFile, newFile).flatMap(
    (key) => (takenKeys.has(key) ? newFile : oldFile).entries.get(key) ?? [],
  )
  // A file that the update removed has no header to give.
  return (newFile.entries.size > 0 ? newFile : oldFile).join(texts)
}

/** The new file's keys, with each that only the old one has after the key that it followed there. */
function mergedOrder(oldFile: EntryFile, newFile: EntryFile): string[] {
  let lastKept: string | undefined
  const runs = groupBy(oldFile.entries.keys(), (key) => {
    if (newFile.entries.has(key)) lastKept = key
    return lastKept
  })
  return [...(runs.get(undefined) ?? []), ...[...newFile.entries.keys()].flatMap((key) => runs.get(key) ?? key)]
}

function diffOf(entries: EntryChange[], starts: Map<string, number>): Pick<Diff, 'patch' | 'line'> {
  const offsetOf = (key: string): number => starts.get(key) ?? 0
  const patch = entries
    .map(({ key, old = '', next = '' }) => unifiedDiff(old, next, [offsetOf(key), offsetOf(key)]))
    .join('')
  const { key, old, next } = entries[0] as EntryChange
  if (old === undefined) return { patch }
  const lineInEntry = next === undefined ? 1 : firstDifferingLine(Buffer.from(old), Buffer.from(next))
  return { patch, line: offsetOf(key) + lineInEntry }
}
