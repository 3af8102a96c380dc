import { snapshotDiff } from '../../diff/compare.js'
import { type Offsets, unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { ChangedEntry, ChangedFile } from '../../model/types.js'
import { isText } from '../../text/decode.js'
import { linesBefore } from '../../tools/entries.js'
import { entriesIn, headerLines, toolDiff } from '../../tools/snapshot-files.js'
import type { EntryFile } from '../../tools/tool.js'

type FileDiff = Pick<ChangedFile, 'patch' | 'line' | 'note' | 'entries'>

const NO_BYTES = Buffer.alloc(0)

/** What changed in a snapshot file, entry by entry if it holds many. A side is absent where the file is. */
export function changedContent(path: string, before: Buffer | undefined, after: Buffer = NO_BYTES): FileDiff {
  const byEntry = entryDiffs(path, before ?? NO_BYTES, after)
  if (byEntry) return byEntry
  const { patch = '', line, note } = toolDiff(path, before, after) ?? {}
  const newLine = (line ?? 1 + headerLines(before)) - headerLines(before) + headerLines(after)
  return { patch, line: patch && after.length > 0 ? newLine : undefined, note }
}

/** One side of a file of entries. */
interface Side extends EntryFile {
  starts: Map<string, number>
}

/** Undefined unless both sides are wholly made of entries, and some of those differ. */
function entryDiffs(path: string, before: Buffer, after: Buffer): FileDiff | undefined {
  const old = sideOf(path, before) ?? (before.length === 0 ? noEntries() : undefined)
  const next = old && (sideOf(path, after) ?? (after.length === 0 ? noEntries() : undefined))
  if (!old || !next) return undefined
  const gone = [...old.entries.keys()].filter((key) => !next.entries.has(key))
  const goneByValue = groupBy(gone, (key) => old.values.get(key))
  const parts: (Omit<ChangedEntry, 'hunks'> & { patch: string; note?: string })[] = []
  let oldEnd = 0
  for (const [name, text] of next.entries) {
    const oldText = old.entries.get(name)
    const offsets: Offsets = [old.starts.get(name) ?? oldEnd, next.starts.get(name) ?? 0]
    oldEnd = offsets[0] + (oldText ?? '').split('\n').length - 1
    if (oldText === text) continue
    const from = oldText === undefined ? goneByValue.get(next.values.get(name))?.shift() : undefined
    if (from !== undefined) {
      const patch = unifiedDiff(old.entries.get(from) ?? '', text, [old.starts.get(from) ?? 0, offsets[1]])
      parts.push({ name, status: 'renamed', from, patch })
      continue
    }
    const { patch, note } = snapshotDiff(path, Buffer.from(oldText ?? ''), Buffer.from(text), offsets)
    parts.push({ name, status: oldText === undefined ? 'added' : 'changed', patch, note })
  }
  for (const name of [...goneByValue.values()].flat()) {
    const start = old.starts.get(name) ?? 0
    parts.push({ name, status: 'removed', patch: unifiedDiff(old.entries.get(name) ?? '', '', [start, start]) })
  }
  if (parts.length === 0) return undefined
  const hasBoth = before.length > 0 && after.length > 0
  const top = hasBoth ? toolDiff(path, Buffer.from(old.join([])), Buffer.from(next.join([]))) : undefined
  if (top?.patch.match(/^[-+].*\S/m)) parts.unshift({ name: '', status: 'changed', patch: top.patch })
  const patch = parts.map((part) => part.patch).join('')
  return {
    patch,
    line: after.length > 0 ? Math.max(1, Number(/\+(\d+)/.exec(patch)?.[1])) : undefined,
    note: parts.every(({ note }) => note === parts[0]?.note) ? parts[0]?.note : undefined,
    entries: parts.map((part) => ({
      name: part.name,
      status: part.status,
      from: part.from,
      hunks: part.patch.match(/(?:^|\n)@@ /g)?.length ?? 0,
    })),
  }
}

function sideOf(path: string, content: Buffer): Side | undefined {
  const text = content.toString()
  const file = entriesIn(path, text)
  if (!file?.entries.size || !isText(content)) return undefined
  // Of two entries with one key, only the last is known.
  const withoutSpace = (own: string): number => own.replace(/\s+/g, '').length
  if (withoutSpace(file.join([...file.entries.values()])) !== withoutSpace(text)) return undefined
  return { ...file, starts: linesBefore(file, text) }
}

function noEntries(): Side {
  return { entries: new Map(), values: new Map(), starts: new Map(), join: () => '', testNamesIn: () => [] }
}
