import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { type Folders, isInside, realPathOf, statOf, textIn } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import { cacheFolder } from '../../process/scratch.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { at, isObject, objectsIn, parseJson, textOf, textsIn } from '../../text/json.js'
import type { WantedTest } from '../../tools/context.js'
import type { CliOptions } from './flags.js'

// What `--failed` needs of earlier runs: one file for each working directory, in the cache.

export interface LastRun {
  /** Those that chose its tests. */
  flags: CliOptions
  failed: WantedTest[]
  /** Something besides its tests went wrong, so running those alone would not show that all is well. */
  hadProblems: boolean
}

const KEPT_MS = 30 * 24 * 3600 * 1000

function fileOf({ root, cwd }: Folders, env: Environment): string | undefined {
  const places = [join(cacheFolder(env), 'failed'), join(tmpdir(), `goldgate-failed-${process.getuid?.() ?? 0}`)]
  const home = places.map(realPathOf).find((place) => !isInside(root, place))
  // The file holds commands, so another user must not be able to write it.
  const owner = home && statOf(home)?.uid
  const isOwn = owner === undefined || owner === (process.getuid?.() ?? owner)
  return home && isOwn ? join(home, `${fingerprintOf(cwd)}.json`) : undefined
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
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
    // Only a run in a new working directory adds a file.
    if (!statOf(file)) prune(dirname(file))
    const partial = `${file}.${process.pid}`
    writeFileSync(partial, JSON.stringify({ runs }), { mode: 0o600 })
    renameSync(partial, file)
  } catch {
    // The verdict does not depend on it.
  }
}

function prune(home: string): void {
  for (const file of readdirSync(home).map((name) => join(home, name)))
    if (Date.now() - (statOf(file)?.mtimeMs ?? 0) > KEPT_MS) rmSync(file, { force: true })
}
