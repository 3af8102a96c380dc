import { chmodSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { lstatOf } from '../checkout/paths.js'

// The sandbox has the checkout's modes, so goldgate has to open a read-only folder before it can work there.

const FOR_OWNER = 0o700

export const isOpen = (mode: number): boolean => (mode & FOR_OWNER) === FOR_OWNER

/** Gives the owner every right to a file or folder. Returns what takes them back. */
export function open(path: string): () => void {
  const stats = lstatOf(path)
  const needed = stats?.isDirectory() ? FOR_OWNER : 0o600
  if (!stats || stats.isSymbolicLink() || (stats.mode & needed) === needed) return () => {}
  chmodSync(path, stats.mode | needed)
  return () => lstatOf(path) && chmodSync(path, stats.mode)
}

/** Removes a file, a link or a folder with all that it holds, whatever their modes. */
export function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true })
  } catch {
    openAll(path)
    rmSync(path, { recursive: true, force: true })
  }
}

function openAll(folder: string): void {
  if (!lstatOf(folder)?.isDirectory()) return
  open(folder)
  for (const name of readdirSync(folder)) openAll(join(folder, name))
}
