import { createReadStream } from 'node:fs'
import { resolve } from 'node:path'
import { addAbortSignal } from 'node:stream'
import { expandGlobs } from '../checkout/globs.js'
import { isInside, repositoryPath, statOf } from '../checkout/paths.js'
import type { Context } from '../context.js'
import { readStream } from '../formats/read.js'
import type { Results } from '../report/model.js'
import { joinResults } from '../report/results.js'
import type { Settings } from '../settings.js'
import { some } from '../text/words.js'

type ModifiedTimes = Map<string, number | undefined>

const STDIN = '-'

export function modifiedTimes(patterns: readonly string[], cwd: string): ModifiedTimes {
  const { paths } = expandGlobs('results', patterns, cwd)
  return new Map(paths.map((path) => [path, statOf(resolve(cwd, path))?.ctimeMs]))
}

/** Reads the files that `results` names. `before` is how they stood before a command that should write them. */
export async function readResultFiles(settings: Settings, context: Context, before?: ModifiedTimes): Promise<Results> {
  const { root, cwd, signal } = context
  const { paths, problems } = expandGlobs(
    'results',
    settings.results.filter((pattern) => pattern !== STDIN),
    cwd,
  )
  const parts: Results[] = [{ tests: [], problems }]
  if (settings.results.includes(STDIN)) {
    parts.push(await readStream(addAbortSignal(signal, process.stdin), 'Standard input', settings.format))
  }
  const isStale = (path: string): boolean =>
    before?.has(path) === true && before.get(path) === statOf(resolve(cwd, path))?.ctimeMs
  if (paths.length > 0 && paths.every(isStale)) {
    problems.push({ message: `The command wrote no results: only an earlier run's are there (${some(paths)}).` })
  }
  for (const path of paths) {
    const absolute = resolve(cwd, path)
    const name = isInside(root, absolute) ? repositoryPath(root, absolute) : absolute
    parts.push(await readStream(createReadStream(absolute), name, settings.format))
  }
  return joinResults(parts)
}
