import type { FileWrite } from '../../accept/plan.js'
import { imageOf } from '../../diff/images.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { ChangedEntry, ChangedFile, Diff } from '../../model/types.js'
import { headerLines, toolDiff } from '../../tools/snapshot-files.js'
import { compareEntries, type EntryDiff } from '../entry-diffs.js'

type FileDiff = Pick<ChangedFile, 'patch' | 'line' | 'note' | 'signs' | 'kind' | 'entries'>
export type ShownEntry = Omit<ChangedEntry, 'hunks'> & Pick<Diff, 'patch' | 'note'>

const NO_BYTES = Buffer.alloc(0)

/** What changed in a snapshot file, entry by entry if it holds many. A side is absent where the file is. */
export function changedContent(path: string, before: Buffer | undefined, after: Buffer = NO_BYTES): FileDiff {
  const byEntry = entryDiffs(path, before ?? NO_BYTES, after)
  if (byEntry) return byEntry
  const { patch = '', line, note, signs, kind } = toolDiff(path, before, after) ?? {}
  const newLine = (line ?? 1 + headerLines(before)) - headerLines(before) + headerLines(after)
  return { patch, line: patch && after.length > 0 ? newLine : undefined, note, signs, kind }
}

/** A file that accepting writes, as the change of the branch that it becomes. */
export function writtenFile({ path, removes }: FileWrite, before: Buffer | undefined, after: Buffer): ChangedFile {
  const status = removes ? 'removed' : before ? 'changed' : 'added'
  return {
    path,
    status,
    ...changedContent(path, before, after),
    image: imageOf(path, before, removes ? undefined : after),
  }
}

/** Undefined unless both sides are wholly made of entries, and some of those differ. */
function entryDiffs(path: string, before: Buffer, after: Buffer): FileDiff | undefined {
  const { old, next, differing = [] } = compareEntries(path, before, after) ?? {}
  if (!old || !next || old.hasRepeatedKey || next.hasRepeatedKey || differing.length === 0) return undefined
  const shown = withRenames(differing)
  const hasBoth = old.entries.size > 0 && next.entries.size > 0
  const top = hasBoth ? toolDiff(path, Buffer.from(old.header), Buffer.from(next.header)) : undefined
  if (top?.patch.match(/^[-+].*\S/m)) shown.unshift({ name: '', status: 'changed', patch: top.patch })
  return sharedOut(shown, after.length > 0)
}

/** One patch for the file, of which each entry has its number of hunks. */
export function sharedOut(shown: ShownEntry[], isPresent: boolean): FileDiff {
  const patch = shown.map((entry) => entry.patch).join('')
  return {
    patch,
    line: isPresent ? Math.max(1, Number(/\+(\d+)/.exec(patch)?.[1])) : undefined,
    note: shown.every(({ note }) => note === shown[0]?.note) ? shown[0]?.note : undefined,
    entries: shown.map(({ name, status, from, signs, patch: own }) => ({
      name,
      status,
      from,
      signs,
      hunks: own.match(/(?:^|\n)@@ /g)?.length ?? 0,
    })),
  }
}

/** A new entry with the value of one that is gone is that one, renamed. Those that are really gone come last. */
function withRenames(differing: EntryDiff[]): ShownEntry[] {
  const goneByValue = groupBy(
    differing.filter(({ next }) => !next),
    ({ old }) => old?.value,
  )
  const present = differing.flatMap(({ key: name, old, next, diff: { patch, note, signs } }): ShownEntry | [] => {
    if (!next) return []
    const from = old ? undefined : goneByValue.get(next.value)?.shift()
    if (!from?.old) return { name, status: old ? 'changed' : 'added', patch, note, signs }
    const renaming = unifiedDiff(from.old.text, next.text, [from.old.start, next.start])
    return { name, status: 'renamed', from: from.key, patch: renaming }
  })
  const gone = [...goneByValue.values()].flat()
  return [...present, ...gone.map(({ key, diff }): ShownEntry => ({ name: key, status: 'removed', patch: diff.patch }))]
}
