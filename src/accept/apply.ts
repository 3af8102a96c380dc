import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { statOf } from '../checkout/paths.js'
import type { Change } from '../report/acceptance.js'
import { writeAll } from './atomic.js'
import { type Contents, hashOf } from './contents.js'
import { pathRefusal } from './safe-path.js'

interface Checked {
  change: Change
  /** Why nothing may be written. */
  refusal?: string
  /** Whether the file already has the new content. */
  done?: boolean
}

/** Checks each change of an untrusted report against the checkout. */
export function checkChanges(changes: readonly Change[], root: string, contents: Contents): Checked[] {
  const paths = new Set(changes.map(({ path }) => path.toLowerCase()))
  const underAnother = (path: string): boolean =>
    path.includes('/') && (paths.has(posix.dirname(path)) || underAnother(posix.dirname(path)))
  return changes.map((change) => {
    const unsafe = change.path.length > 4096 ? 'too long' : pathRefusal(root, change.path)
    if (unsafe) return { change, refusal: `its path is ${unsafe}` }
    if (underAnother(change.path.toLowerCase())) return { change, refusal: 'the report also has its folder as a file' }
    if (!contents.get(change.after))
      return { change, refusal: 'its new content is not stored beside the report, or is damaged' }
    const file = join(root, change.path)
    const stats = statOf(file)
    if (stats && !stats.isFile()) return { change, refusal: 'it is not a file' }
    const current = stats && hashOf(readFileSync(file))
    if (current === change.after) return { change, done: true }
    return current === change.before
      ? { change }
      : { change, refusal: 'it is not the snapshot that the run compared against' }
  })
}

export function writeChanges(changes: readonly Change[], root: string, contents: Contents): void {
  writeAll(changes.map(({ path, after }) => ({ file: join(root, path), from: contents.get(after) as Buffer })))
}
