import { existsSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { backUp } from '../../../checkout/backup.js'
import { statOf } from '../../../checkout/paths.js'
import { isSideFile, type SnapshotTest } from '../test.js'

/** File times move in clock ticks, so a rewrite within one tick would not show. */
const TICK_MS = 12

/** Absolute. A test that is its own output, as under a formatter, may rightly be left untouched. */
export function sideFilesOf(test: SnapshotTest, cwd: string): string[] {
  const files = test.outputs.flatMap(({ source }) => (isSideFile(source) ? resolve(cwd, source) : []))
  return files.length === 0 ? files : [...new Set(files)].filter((file) => file !== resolve(cwd, test.path))
}

/**
 * Runs `command` so that a side file from before cannot count as its output, and returns the files that
 * it did not write. They are not simply deleted first, because a command may edit one in place.
 */
export async function withFreshSideFiles<T>(
  root: string,
  files: string[],
  command: () => Promise<T>,
  worthRetrying: (result: T) => boolean,
): Promise<[T, string[]]> {
  const before = files.map((file) => statOf(file)?.ctimeMs)
  if (before.some((time) => time !== undefined && Date.now() - time < TICK_MS)) await sleep(TICK_MS)
  const first = await command()
  const stale = files.filter((file, index) => before[index] !== undefined && statOf(file)?.ctimeMs === before[index])
  if (stale.length === 0 || !worthRetrying(first)) return [first, stale]

  // A command such as make skips a file that is up to date. Without the file it has to show what it writes.
  const backup = backUp(root, stale)
  try {
    for (const file of stale) rmSync(file, { recursive: true })
    return [await command(), stale.filter((file) => !existsSync(file))]
  } finally {
    backup.restore((file) => !existsSync(file))
  }
}

/** Lets tests that touch the same file run only one after another, in their order. */
export class FileLocks {
  private readonly last = new Map<string, Promise<unknown>>()

  holding<T>(paths: string[], work: () => Promise<T>): Promise<T> {
    // Windows and macOS ignore case. Elsewhere this only makes two tests wait that need not.
    const files = paths.map((path) => path.normalize().toLowerCase())
    const result = Promise.allSettled(files.map((file) => this.last.get(file))).then(work)
    for (const file of files) this.last.set(file, result)
    return result
  }
}
