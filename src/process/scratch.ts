import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import type { Environment } from './environment.js'

/** Runs `work` with a temporary folder, which is removed however the work or the process ends. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(resolve(process.env.RUNNER_TEMP || tmpdir()), 'goldgate-'))
  const remove = (): void => {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
    } catch {
      // On Windows, a process that outlived its test may still have a file open.
    }
  }
  process.once('exit', remove)
  try {
    return await work(folder)
  } finally {
    process.off('exit', remove)
    remove()
  }
}

/** Writes a file in a temporary folder, and returns its path. */
export function writeScratch(folder: string, name: string, content: string | Buffer): string {
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

/** Where goldgate keeps things between runs. */
export function cacheFolder(env: Environment): string {
  return resolve(env.XDG_CACHE_HOME || env.LOCALAPPDATA || join(homedir(), '.cache'), 'goldgate')
}
