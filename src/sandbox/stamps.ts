import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { contentOf } from '../checkout/paths.js'
import { parseJson } from '../text/json.js'
import type { Inode } from './listing.js'

/** What a file and its copy looked like when they were last known to be alike. */
export type Stamp = [ctimeMs: number, size: number, ino: number, copyCtimeMs: number, copyMtimeMs: number]

export const stampOf = (real: Inode, copy: Inode): Stamp => [
  real.ctimeMs,
  real.size,
  real.ino,
  copy.ctimeMs,
  copy.mtimeMs,
]

export function isSourceAsStamped(stamp: Stamp | undefined, { ctimeMs, size, ino }: Inode): boolean {
  return stamp?.[0] === ctimeMs && stamp[1] === size && stamp[2] === ino
}

export function isCopyAsStamped(stamp: Stamp | undefined, copy: Inode | undefined): boolean {
  return copy !== undefined && stamp?.[3] === copy.ctimeMs && stamp[4] === copy.mtimeMs
}

/** By the real paths. Undefined until the copy has been made. */
export function readStamps(slot: string): Map<string, Stamp> | undefined {
  const content = contentOf(join(slot, 'index.json'))
  const stored = content && parseJson(String(content))
  return content && new Map(Array.isArray(stored) ? stored : [])
}

/** Comparing this many files again costs less than writing all the stamps. */
export const FEW_FILES = 100

export function writeStamps(slot: string, stamps: Iterable<[string, Stamp]>): void {
  writeFileSync(join(slot, 'index.json'), JSON.stringify([...stamps]))
}
