import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { checkedOutAsCrlf } from '../checkout/git.js'
import { statOf } from '../checkout/paths.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import type { Snapshot } from '../model/snapshots.js'
import { isBlank } from '../tools/snapshot-files.js'
import { holds, writeAll } from './atomic.js'
import { exactBytes, storedBytes, toCrlf } from './line-ends.js'
import type { FileWrite } from './plan.js'
import { pathRefusal } from './safe-path.js'
import { spansOfAll } from './selection.js'
import { spansLeftIn } from './spans.js'

export interface Checked {
  /** Where an earlier accepting has written some of the file's snapshots, it takes only the others. */
  change: FileWrite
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

/** Checks each change of an untrusted report against the checkout. */
export function checkChanges(changes: readonly FileWrite[], root: string, blobs: Blobs): Checked[] {
  const paths = new Set(changes.map(({ path }) => path.toLowerCase()))
  const underAnother = (path: string): boolean =>
    path.includes('/') && (paths.has(posix.dirname(path)) || underAnother(posix.dirname(path)))
  const faults = new Map(changes.map(({ path }) => [path, path.length > 4096 ? 'too long' : pathRefusal(root, path)]))
  const converted = checkedOutAsCrlf(
    root,
    [...faults].flatMap(([path, fault]) => (fault ? [] : path)),
  )
  return changes.map((change) => {
    const unsafe = faults.get(change.path)
    if (unsafe) return { change, refusal: `its path is ${unsafe}` }
    if (underAnother(change.path.toLowerCase())) return { change, refusal: 'the report also has its folder as a file' }
    const lacksOld = change.left.length > 0 && change.before !== undefined && !blobs.has(change.before)
    if (lacksOld || !blobs.has(change.after))
      return { change, refusal: 'its new content is not stored beside the report, or is damaged' }
    const file = join(root, change.path)
    const stats = statOf(file)
    if (stats && !stats.isFile()) return { change, refusal: 'it is not a file' }
    return compared(change, stats && readFileSync(file), converted.has(change.path), blobs)
  })
}

/** core.autocrlf may give this checkout other line ends than the one that ran. */
function compared(change: FileWrite, current: Buffer | undefined, crlf: boolean, blobs: Blobs): Checked {
  const exact = exactBytes(change, blobs).after
  const stored = storedBytes(change, blobs)
  const here = (content: Buffer): Buffer => (crlf ? toCrlf(content) : content)
  const seen = current && hashOf(current)
  // A blank file where the run saw none holds nothing to lose.
  const isExact = seen === change.before || (!change.before && isBlank(current))
  const sameEnds = crlf === Boolean(change.crlf) || (isExact && current?.includes('\n'))
  const content = isExact && sameEnds ? exact : here(stored.after)
  if (change.removes ? !current : current?.equals(content) || (!isExact && current?.equals(exact)))
    return { change, done: true }
  const isOld = current && stored.before && [stored.before, here(stored.before)].some((old) => current.equals(old))
  if (isExact || isOld) return { change, content, seen }
  const refusal = 'it is not the snapshot that the run compared against'
  return (current && afterEarlier(change, current, here, blobs)) ?? { change, refusal, isOther: true }
}

/** For a file in which only some of this report's snapshots have been written. Undefined for any other. */
function afterEarlier(
  change: FileWrite,
  current: Buffer,
  here: (content: Buffer) => Buffer,
  blobs: Blobs,
): Checked | undefined {
  const spans = spansOfAll(change)
  const { before = Buffer.alloc(0), after } = storedBytes({ ...change, left: [] }, blobs)
  const unwritten = spans && spansLeftIn(current, here(before), here(after), spans)
  if (!unwritten) return undefined
  const keys = new Set(unwritten.map(String))
  const isUnwritten = ({ diff }: Snapshot): boolean => diff.spans?.some((span) => keys.has(String(span))) ?? false
  const [snapshots, left] = [change.snapshots.filter(isUnwritten), change.left.filter(isUnwritten)]
  if (snapshots.length === 0) return { change, done: true }
  const removes = left.length === 0 ? snapshots[0]?.diff.accept?.removes : undefined
  const written = [...change.snapshots, ...change.left, ...(change.written ?? [])].filter((own) => !isUnwritten(own))
  const rest = { ...change, snapshots, left, written, removes }
  return { change: rest, content: here(storedBytes(rest, blobs).after), seen: hashOf(current) }
}

export function writeChecked(checked: readonly Checked[], root: string): void {
  const writes = checked.flatMap(({ change, content, seen }) => {
    const file = join(root, change.path)
    return content ? { file, from: change.removes ? undefined : content, isAsSeen: () => holds(file, seen) } : []
  })
  writeAll(writes)
}
