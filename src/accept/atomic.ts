import { randomUUID } from 'node:crypto'
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { isFile, statOf } from '../checkout/paths.js'
import { hashOf } from '../model/blobs.js'

interface AtomicWrite {
  /** Absolute. */
  file: string
  /** The bytes, or a file that holds them. Absent to remove the file. */
  from?: Buffer | string
  /** Whether the file is still what the run saw. It is asked at the last moment. */
  isAsSeen(): boolean
}

/** Whether a file has the bytes of this hash, or without one is missing. */
export function holds(file: string, hash: string | undefined): boolean {
  return isFile(file) ? hashOf(readFileSync(file)) === hash : hash === undefined
}

/** Writes every file or none: each is staged beside its target, and renamed only once all are staged. */
export function writeAll(writes: readonly AtomicWrite[]): void {
  const staged: [temporary: string, target: string][] = []
  const created: [target: string, existing: string][] = []
  try {
    for (const { file, from } of writes) {
      if (from === undefined) continue
      const old = statOf(file)
      const target = old ? realpathSync(file) : file
      if (old && !old.isFile()) throw new Error(`${file} is not a file`)
      const firstMade = mkdirSync(dirname(target), { recursive: true })
      if (firstMade) created.push([target, dirname(firstMade)])
      const temporary = join(dirname(target), `.goldgate-${randomUUID()}`)
      staged.push([temporary, target])
      if (typeof from === 'string') copyFileSync(from, temporary)
      else writeFileSync(temporary, from, { flag: 'wx' })
      if (old) chmodSync(temporary, old.mode)
    }
    const changed = writes.find(({ isAsSeen }) => !isAsSeen())
    if (changed) throw new Error(`${relative('.', changed.file)} has changed since the tests saw it`)
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true })
    for (const [target, existing] of created.reverse()) removeEmptyFolders(dirname(target), existing)
    throw error
  }
  for (const [temporary, target] of staged) renameSync(temporary, target)
  for (const { file, from } of writes) if (from === undefined) rmSync(file, { force: true })
}

/** Removes a folder, and those above it up to `kept`, as long as they are empty. */
export function removeEmptyFolders(folder: string, kept?: string): void {
  try {
    for (let current = folder; current !== kept; current = dirname(current)) rmdirSync(current)
  } catch {
    // The first folder that holds anything ends the climb.
  }
}
