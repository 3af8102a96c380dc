import { resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { statOf } from '../../../checkout/paths.js'
import { isSideFile, type SnapshotTest } from '../test.js'

/** File times move in clock ticks, so a rewrite within one tick would not show. */
const TICK_MS = 12

/** Absolute. A test that is its own output, as under a formatter, may rightly be left untouched. */
export function sideFilesOf(test: SnapshotTest, cwd: string): string[] {
  const files = test.outputs.flatMap(({ source }) => (isSideFile(source) ? resolve(cwd, source) : []))
  return files.length === 0 ? files : [...new Set(files)].filter((file) => file !== resolve(cwd, test.path))
}

/** Runs `command`, and returns the side files from before that it did not write. They must not count as its output. */
export async function withStaleFiles<T>(files: string[], command: () => Promise<T>): Promise<[T, string[]]> {
  const before = files.map((file) => statOf(file)?.ctimeMs)
  if (before.some((time) => time !== undefined && Date.now() - time < TICK_MS)) await sleep(TICK_MS)
  const result = await command()
  return [result, files.filter((file, index) => before[index] !== undefined && statOf(file)?.ctimeMs === before[index])]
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
