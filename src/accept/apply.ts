import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { checkedOutAsCrlf } from '../checkout/git.js'
import { matcher } from '../checkout/globs.js'
import { statOf } from '../checkout/paths.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import { withTwins } from '../model/snapshots.js'
import type { TestResult } from '../model/types.js'
import { isBlank } from '../tools/snapshot-files.js'
import { holds, writeAll } from './atomic.js'
import { storedBytes, toCrlf } from './line-ends.js'
import type { Change } from './plan.js'
import { pathRefusal } from './safe-path.js'

export const NOT_COMPARED = 'it is not the snapshot that the run compared against'

export interface Checked {
  change: Change
  /** Why nothing may be written. */
  refusal?: string
  /** Whether the file already has the new content. */
  done?: boolean
  /** With this checkout's line ends. */
  content?: Buffer
  /** The hash of the file that was checked. */
  seen?: string
}

/** A glob may name the snapshot or its test. Without any, all are chosen. */
export function selectedChanges(changes: Change[], tests: TestResult[], globs: readonly string[]): Change[] {
  if (globs.length === 0) return changes
  const matches = matcher(globs.map((pattern) => pattern.replace(/^\.\/|\/$/g, '')))
  const ofTests = new Set(
    tests.flatMap(({ name, diffs }) => (diffs && matches(name) ? diffs.map(({ path }) => path) : [])),
  )
  const chosen = changes.map(({ path }) => path).filter((path) => ofTests.has(path) || matches(path))
  const wanted = withTwins(chosen, tests)
  return changes.filter(({ path }) => wanted.has(path))
}

/** Checks each change of an untrusted report against the checkout. */
export function checkChanges(changes: readonly Change[], root: string, blobs: Blobs): Checked[] {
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
    if (!blobs.has(change.after))
      return { change, refusal: 'its new content is not stored beside the report, or is damaged' }
    const file = join(root, change.path)
    const stats = statOf(file)
    if (stats && !stats.isFile()) return { change, refusal: 'it is not a file' }
    return compared(change, stats && readFileSync(file), converted.has(change.path), blobs)
  })
}

/** core.autocrlf may give this checkout other line ends than the one that ran. */
function compared(change: Change, current: Buffer | undefined, crlf: boolean, blobs: Blobs): Checked {
  const exact = blobs.get(change.after) as Buffer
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
  return isExact || isOld ? { change, content, seen } : { change, refusal: NOT_COMPARED }
}

export function writeChecked(checked: readonly Checked[], root: string): void {
  const writes = checked.flatMap(({ change, content, seen }) => {
    const file = join(root, change.path)
    return content ? { file, from: change.removes ? undefined : content, isAsSeen: () => holds(file, seen) } : []
  })
  writeAll(writes)
}
