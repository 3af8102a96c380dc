import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { checkedOutAsCrlf } from '../checkout/git.js'
import { statOf } from '../checkout/paths.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import type { Snapshot } from '../model/snapshots.js'
import { isBlank } from '../tools/snapshot-files.js'
import { holds, writeAll } from './atomic.js'
import { exactBytes, followedBytes, storedBytes, toCrlf } from './line-ends.js'
import type { FileWrite } from './plan.js'
import { pathRefusal } from './safe-path.js'
import { spansOfAll } from './selection.js'
import { removeSettled } from './settled.js'
import { spansLeftIn } from './spans.js'

export interface Checked {
  /** Where an earlier accepting has written some of the file's snapshots, it takes only the others. */
  write: FileWrite
  /** Why nothing may be written. */
  refusal?: string
  /** The refusal is that the file has other bytes than the run saw. */
  isOther?: boolean
  /** Whether the file already has the new content. */
  done?: boolean
  /** With this checkout's line ends. */
  content?: Buffer
  /** The hash of the file that was checked. */
  seen?: string
}

/** Checks each file of an untrusted report against the checkout. */
export function checkWrites(writes: readonly FileWrite[], root: string, blobs: Blobs): Checked[] {
  const paths = new Set(writes.map(({ path }) => path.toLowerCase()))
  const underAnother = (path: string): boolean =>
    path.includes('/') && (paths.has(posix.dirname(path)) || underAnother(posix.dirname(path)))
  const faults = new Map(writes.map(({ path }) => [path, path.length > 4096 ? 'too long' : pathRefusal(root, path)]))
  const converted = checkedOutAsCrlf(
    root,
    [...faults].flatMap(([path, fault]) => (fault ? [] : path)),
  )
  const check = (write: FileWrite): Checked => {
    const unsafe = faults.get(write.path)
    if (unsafe) return { write, refusal: `its path is ${unsafe}` }
    if (underAnother(write.path.toLowerCase())) return { write, refusal: 'the report also has its folder as a file' }
    const lacksOld = (write.follows ?? write).left.length > 0 && write.before !== undefined && !blobs.has(write.before)
    if (lacksOld || !blobs.has(write.after))
      return { write, refusal: 'its new content is not stored beside the report, or is damaged' }
    const file = join(root, write.path)
    const stats = statOf(file)
    if (stats && !stats.isFile()) return { write, refusal: 'it is not a file' }
    const current = stats && readFileSync(file)
    const readable = byPath.get(write.follows?.path ?? '')
    if (readable?.refusal) return { write, refusal: `it goes with ${readable.write.path}`, isOther: readable.isOther }
    const asTwin = readable && afterTwin(write, current, readable, root, blobs)
    return asTwin ?? compared(write, current, converted.has(write.path), blobs)
  }
  // A binary file comes after the twin that it follows.
  const byPath = new Map<string, Checked>()
  for (const write of writes.filter(({ follows }) => !follows)) byPath.set(write.path, check(write))
  return writes.map((write) => byPath.get(write.path) ?? check(write))
}

/** For a binary file that is as far along as its readable twin. Undefined for any other. */
function afterTwin(
  write: FileWrite,
  current: Buffer | undefined,
  readable: Checked,
  root: string,
  blobs: Blobs,
): Checked | undefined {
  const file = join(root, readable.write.path)
  const now = statOf(file) ? readFileSync(file) : Buffer.alloc(0)
  const seen = current && hashOf(current)
  const isOurs = seen === write.before || followedBytes(write, now, blobs)?.equals(current ?? Buffer.alloc(0))
  const content = isOurs ? followedBytes(write, readable.content ?? now, blobs) : undefined
  if (!content) return undefined
  if (content.equals(current ?? Buffer.alloc(0))) return { write, done: true }
  return { write: { ...write, removes: content.length === 0 || undefined }, content, seen }
}

/** core.autocrlf may give this checkout other line ends than the one that ran. */
function compared(write: FileWrite, current: Buffer | undefined, crlf: boolean, blobs: Blobs): Checked {
  const exact = exactBytes(write, blobs).after
  const stored = storedBytes(write, blobs)
  const here = (content: Buffer): Buffer => (crlf ? toCrlf(content) : content)
  const seen = current && hashOf(current)
  // A blank file where the run saw none holds nothing to lose.
  const isExact = seen === write.before || (!write.before && isBlank(current))
  const sameEnds = crlf === Boolean(write.crlf) || (isExact && current?.includes('\n'))
  const content = isExact && sameEnds ? exact : here(stored.after)
  if (write.removes ? !current : current?.equals(content) || (!isExact && current?.equals(exact)))
    return { write, done: true }
  const isOld = current && stored.before && [stored.before, here(stored.before)].some((old) => current.equals(old))
  if (isExact || isOld) return { write, content, seen }
  const refusal = 'it is not the snapshot that the run compared against'
  return (current && afterEarlier(write, current, here, blobs)) ?? { write, refusal, isOther: true }
}

/** For a file in which only some of this report's snapshots have been written. Undefined for any other. */
function afterEarlier(
  write: FileWrite,
  current: Buffer,
  here: (content: Buffer) => Buffer,
  blobs: Blobs,
): Checked | undefined {
  const spans = spansOfAll(write)
  const { before = Buffer.alloc(0), after } = storedBytes({ ...write, left: [] }, blobs)
  const unwritten = spans && spansLeftIn(current, here(before), here(after), spans)
  if (!unwritten) return undefined
  const keys = new Set(unwritten.map(String))
  const isUnwritten = ({ diff }: Snapshot): boolean => diff.spans?.some((span) => keys.has(String(span))) ?? false
  const [snapshots, left] = [write.snapshots.filter(isUnwritten), write.left.filter(isUnwritten)]
  if (snapshots.length === 0) return { write, done: true }
  const removes = left.length === 0 ? snapshots[0]?.diff.accept?.removes : undefined
  const written = [...write.snapshots, ...write.left, ...(write.written ?? [])].filter((own) => !isUnwritten(own))
  const rest = { ...write, snapshots, left, written, removes }
  return { write: rest, content: here(storedBytes(rest, blobs).after), seen: hashOf(current) }
}

/** Returns the tools' pending files that it has settled, and so removed. */
export async function writeChecked(checked: readonly Checked[], root: string, blobs: Blobs): Promise<string[]> {
  const files = checked.flatMap(({ write, content, seen }) => {
    const file = join(root, write.path)
    return content ? { file, from: write.removes ? undefined : content, isAsSeen: () => holds(file, seen) } : []
  })
  writeAll(files)
  return removeSettled(checked, root, blobs)
}
