import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Failure } from '../test.js'

export const NO_ROOM: Failure = {
  kind: 'interrupted',
  message: 'the temporary folder is full, so its output may be cut off. Make room there, or set TMPDIR',
}

/** A few blocks, since a file system may refuse a write while it still has one or two. */
const PROBE = Buffer.alloc(16 * 1024)

/**
 * Tests print into a temporary folder, and many programs exit with 0 when a write fails. Only a write of its own
 * tells goldgate that the folder is full, since a quota does not show in the free space.
 */
export class Room {
  private lastFull = Number.NEGATIVE_INFINITY

  constructor(private readonly folder: string) {}

  /** To ask before any test's files are removed. That makes room, and would hide what befell the tests beside it. */
  hasRunOutSince(time: number): boolean {
    if (!this.takesWrite()) this.lastFull = performance.now()
    return this.lastFull >= time
  }

  private takesWrite(): boolean {
    try {
      writeFileSync(join(this.folder, 'probe'), PROBE)
      return true
    } catch {
      return false
    } finally {
      rmSync(join(this.folder, 'probe'), { force: true })
    }
  }
}
