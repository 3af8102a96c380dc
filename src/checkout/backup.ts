import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { codeOf } from '../model/errors.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { isFile, repositoryPath, shortPath, statOf } from './paths.js'

export const MANIFEST = 'manifest.json'

/** Copies of the user's files, kept on disk while something may overwrite or remove them. */
export interface Backup {
  /** Puts back the files for which `wanted` holds, and discards the copies. */
  restore(wanted?: (file: string) => boolean): void
}

/** Inside .git, where no tool that walks the checkout looks. */
function homeOf(root: string): string {
  if (statOf(join(root, '.git'))?.isDirectory()) return join(root, '.git', 'goldgate', 'backups')
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.cache'), 'goldgate', 'backups', fingerprintOf(root))
}

export function newBackupFolder(root: string, kind: 'files' | 'tree'): string {
  mkdirSync(homeOf(root), { recursive: true })
  return mkdtempSync(join(homeOf(root), `${process.pid}-${kind}-`))
}

/** Those of runs that are no longer alive. */
export function abandonedBackups(root: string, kind: 'files' | 'tree'): string[] {
  const names = existsSync(homeOf(root)) ? readdirSync(homeOf(root)) : []
  return names
    .filter((name) => name.split('-')[1] === kind && !isAlive(Number.parseInt(name, 10)))
    .map((name) => join(homeOf(root), name))
}

/** Where recovery keeps what it can neither put back nor throw away. */
export function keptBeside(folder: string): string {
  return join(dirname(folder), `kept-${basename(folder)}`)
}

export function copy(from: string, to: string): void {
  cpSync(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true })
}

/** `files` are absolute. If this process is killed, `recoverBackups` finds the copies. */
export function backUp(root: string, files: readonly string[]): Backup {
  if (files.length === 0) return { restore: () => {} }
  const folder = newBackupFolder(root, 'files')
  for (const [index, file] of files.entries()) copy(file, join(folder, String(index)))
  // Written last: without it the copies may be partial, and nothing has been touched yet.
  writeFileSync(join(folder, MANIFEST), JSON.stringify(files))
  return {
    restore(wanted = () => true) {
      for (const [index, file] of files.entries()) if (wanted(file)) copy(join(folder, String(index)), file)
      rmSync(folder, { recursive: true, force: true })
    },
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Puts back what a killed run had set aside, and returns notes that say so. It overwrites nothing. */
export function recoverBackups(root: string): string[] {
  return abandonedBackups(root, 'files').flatMap((folder) => {
    const files: string[] = isFile(join(folder, MANIFEST))
      ? JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'))
      : []
    const kept = keptBeside(folder)
    const notes = files.flatMap((file, index) => {
      const saved = join(folder, String(index))
      const path = repositoryPath(root, file)
      if (isFile(file) && isFile(saved) && readFileSync(file).equals(readFileSync(saved))) return []
      const target = existsSync(file) ? join(kept, path) : file
      copy(saved, target)
      return target === file
        ? `An earlier run was killed. ${path} has been put back.`
        : `An earlier run was killed. ${path} as it was before that run is at ${shortPath(root, target)}.`
    })
    rmSync(folder, { recursive: true, force: true })
    return notes
  })
}
