import { renameSync, writeFileSync } from 'node:fs'
import { type Folders, textIn } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import { at, isObject, objectsIn, parseJson, textOf, textsIn } from '../../text/json.js'
import type { WantedTest } from '../../tools/context.js'
import { makeRoom, placeInCache } from './cache.js'
import type { CliOptions } from './flags.js'

// What `--failed` needs of earlier runs: one file for each working directory, in the cache.

export interface LastRun {
  /** Those that chose its tests. */
  flags: CliOptions
  failed: WantedTest[]
  /** Something besides its tests went wrong, so running those alone would not show that all is well. */
  hadProblems: boolean
}

function fileOf(folders: Folders, env: Environment): string | undefined {
  const place = placeInCache('failed', folders, env)
  return place && `${place}.json`
}

/** The newest first. A file that is missing or damaged has none. */
export function readLastRuns(folders: Folders, env: Environment): LastRun[] {
  const file = fileOf(folders, env)
  return objectsIn(file && at(parseJson(textIn(file)), 'runs')).map(({ flags, failed, hadProblems }) => ({
    flags: isObject(flags) ? (flags as CliOptions) : {},
    failed: objectsIn(failed).map(({ name, suite, file, parents }) => ({
      name: textOf(name) ?? '',
      suite: textOf(suite),
      file: textOf(file),
      parents: parents === undefined ? undefined : textsIn(parents),
    })),
    hadProblems: hadProblems !== false,
  }))
}

/** Where the cache cannot be written, `--failed` finds no earlier run, and says so. */
export function writeLastRuns(runs: LastRun[], folders: Folders, env: Environment): void {
  const file = fileOf(folders, env)
  if (!file) return
  try {
    makeRoom(file)
    const partial = `${file}.${process.pid}`
    writeFileSync(partial, JSON.stringify({ runs }), { mode: 0o600 })
    renameSync(partial, file)
  } catch {
    // The verdict does not depend on it.
  }
}
