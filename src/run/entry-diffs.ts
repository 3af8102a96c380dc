import { withoutColours } from '../diff/colours.js'
import { snapshotDiff } from '../diff/compare.js'
import { signIn, withSigns } from '../diff/signs.js'
import type { Diff, Span } from '../model/types.js'
import { isText } from '../text/decode.js'
import { type Entry, type EntryFile, type EntryFormat, lineCount, parseEntries } from '../tools/entries.js'
import { entryFormatOf } from '../tools/snapshot-files.js'

/** Two versions of a file of entries. A missing file has none. */
export interface EntryVersions {
  format: EntryFormat
  old: EntryFile
  next: EntryFile
  /** In the new file's order, with each that is gone after the one that it followed. */
  differing: EntryDiff[]
}

/** A side is absent where the entry is. */
export interface EntryDiff {
  key: string
  old?: Entry
  next?: Entry
  span: Span
  diff: Diff
}

/** Compares a file entry by entry, whether an update or a commit has changed it. Undefined if it is one snapshot. */
export function compareEntries(path: string, before?: Buffer, after?: Buffer): EntryVersions | undefined {
  if ([before, after].some((content) => content && !isText(content))) return undefined
  const [oldText, newText] = [before?.toString() ?? '', after?.toString() ?? '']
  // A merge's markers cut across the entries.
  if (Boolean(signIn(oldText, 'conflict')) !== Boolean(signIn(newText, 'conflict'))) return undefined
  const format = entryFormatOf(path, newText) ?? entryFormatOf(path, oldText)
  const old = format && parseEntries(oldText, format)
  const next = format && parseEntries(newText, format)
  if (!format || !old || !next) return undefined

  const goneAfter = goneEntries(old, next)
  const differing: EntryDiff[] = []
  const add = (key: string, span: Span): void => {
    const entry = { key, old: old.entries.get(key), next: next.entries.get(key), span }
    differing.push({ ...entry, diff: diffOf(path, format, entry) })
  }
  const addGone = (kept: string | undefined, line: number): void => {
    for (const [key, { startOfGap, end }] of goneAfter.get(kept) ?? []) add(key, [startOfGap, end, line, line])
  }
  let oldLine = topOf(old)
  // Where the file is gone, the lines are those that its header would have.
  addGone(undefined, newText ? topOf(next) : oldLine)
  for (const [key, entry] of next.entries) {
    const was = old.entries.get(key)
    oldLine = was?.end ?? oldLine
    if (!was) add(key, [oldLine, oldLine, entry.startOfGap, entry.end])
    else if (was.text !== entry.text) add(key, [was.start, was.end, entry.start, entry.end])
    addGone(key, entry.end)
  }
  return { format, old, next, differing }
}

/** The line at which the entries start. */
function topOf({ header, entries }: EntryFile): number {
  const [first] = entries.values()
  return first?.startOfGap ?? lineCount(header)
}

/** The entries that only the old file has, by the last key above them that both have. */
function goneEntries(old: EntryFile, next: EntryFile): Map<string | undefined, [string, Entry][]> {
  const gone = new Map<string | undefined, [string, Entry][]>([[undefined, []]])
  let kept: string | undefined
  for (const [key, entry] of old.entries) {
    if (next.entries.has(key)) {
      kept = key
      gone.set(key, [])
    } else gone.get(kept)?.push([key, entry])
  }
  return gone
}

function diffOf(path: string, format: EntryFormat, { key, old, next, span }: Omit<EntryDiff, 'diff'>): Diff {
  const [oldStart, , newStart] = span
  const offsets: [number, number] = [old?.start ?? oldStart, next?.start ?? newStart]
  const diff = snapshotDiff(path, Buffer.from(old?.text ?? ''), Buffer.from(next?.text ?? ''), offsets)
  const own = { ...diff, entry: key, line: old && diff.line }
  const bare = ({ value }: Entry): string => withoutColours(format.frame ? value.replace(format.frame, '') : value)
  return old && next ? withSigns(own, bare(old), bare(next)) : own
}
