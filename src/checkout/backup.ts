import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { codeOf } from '../model/errors.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { isFile, repositoryPath, shortPath, statOf } from './paths.js'

const MANIFEST = 'manifest.json'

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

function copy(from: string, to: string): void {
  cpSync(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true })
}

/** `files` are absolute. If this process is killed, `recoverBackups` finds the copies. */
export function backUp(root: string, files: readonly string[]): Backup {
  if (files.length === 0) return { restore: () => {} }
  mkdirSync(homeOf(root), { recursive: true })
  const folder = mkdtempSync(join(homeOf(root), `${process.pid}-`))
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
  const home = homeOf(root)
  const abandoned = existsSync(home)
    ? readdirSync(home).filter((name) => /^\d+-/.test(name) && !isAlive(Number.parseInt(name, 10)))
    : []
  return abandoned.flatMap((name) => {
    const folder = join(home, name)
    const files: string[] = isFile(join(folder, MANIFEST))
      ? JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'))
      : []
    const kept = join(home, `kept-${name}`)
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
