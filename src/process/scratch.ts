import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { codeOf } from '../model/errors.js'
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
  try {
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, name), content)
  } catch (error) {
    throw codeOf(error) === 'ENOSPC' ? new Error(`The disk of ${folder} is full. Make room there.`) : error
  }
  return join(folder, name)
}

/** Where goldgate keeps things between runs. */
export function cacheFolder(env: Environment): string {
  return resolve(env.XDG_CACHE_HOME || env.LOCALAPPDATA || join(homedir(), '.cache'), 'goldgate')
}
