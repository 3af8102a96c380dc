import { createReadStream, readFileSync, type Stats } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { addAbortSignal } from 'node:stream'
import { expandGlobs } from '../checkout/globs.js'
import { resolveFindings } from '../checkout/locate.js'
import { shortPath, statOf } from '../checkout/paths.js'
import type { Context } from '../context.js'
import { MAX_STREAM_BYTES, readStream, TOO_LARGE } from '../formats/read.js'
import type { Findings } from '../report/findings.js'
import type { Results } from '../report/model.js'
import { joinResults, noResults } from '../report/results.js'
import type { Settings } from '../settings.js'
import { STORED_NAMES } from '../store/names.js'
import { besideFile, loadContents } from '../store/read.js'
import { some } from '../text/words.js'

type ModifiedTimes = Map<string, number | undefined>

// Large enough that V8 never copies the text of a chunk, which the names cut from it keep alive.
const READ_BYTES = 256 * 1024
const SMALL_BYTES = 1024 * 1024
const STDIN = '-'

export function modifiedTimes(patterns: readonly string[], cwd: string): ModifiedTimes {
  const { paths } = expandGlobs('results', patterns, cwd)
  return new Map(paths.map((path) => [path, statOf(resolve(cwd, path))?.ctimeMs]))
}

/** Reads the files that `results` names. `before` is how they stood before a command that should write them. */
export async function readResultFiles(settings: Settings, context: Context, before?: ModifiedTimes): Promise<Results> {
  const { root, cwd, signal } = context
  const {
    paths: matched,
    named,
    problems,
  } = expandGlobs(
    'results',
    settings.results.filter((pattern) => pattern !== STDIN),
    cwd,
  )
  // Reading an earlier run's report and exports would count its tests again.
  const ownFolder = settings.outputDir === undefined ? undefined : resolve(cwd, settings.outputDir)
  const isOwn = (path: string): boolean =>
    !named.has(path) && dirname(resolve(cwd, path)) === ownFolder && STORED_NAMES.includes(basename(path))
  const paths = matched.filter((path) => !isOwn(path))
  const parts: Findings[] = [{ tests: [], problems }]
  if (settings.results.includes(STDIN)) {
    parts.push(await readStream(addAbortSignal(signal, process.stdin), { name: 'Standard input' }, settings.format))
  }
  const isStale = (path: string): boolean =>
    before?.has(path) === true && before.get(path) === statOf(resolve(cwd, path))?.ctimeMs
  const stale = paths.filter(isStale)
  if (stale.length > 0 && stale.length === paths.length) {
    problems.push({ message: `The command wrote no results: only an earlier run's are there (${some(paths)}).` })
  } else if (stale.length > 0) {
    // Gradle leaves the reports of up-to-date tasks as they are, so this is no problem.
    parts.push({ ...noResults(), notes: [`These results are from before the command ran: ${some(stale)}.`] })
  }
  for (const path of paths) {
    const absolute = resolve(cwd, path)
    const name = shortPath(root, absolute)
    const stats = statOf(absolute)
    if (stats?.isDirectory() || (stats?.size ?? 0) > MAX_STREAM_BYTES) {
      problems.push({
        message: `${name} ${stats?.isDirectory() ? 'is a directory. Name the files in it, as in **/*.xml' : TOO_LARGE}.`,
      })
      continue
    }
    const beside = besideFile(absolute)
    const source = { name, guessed: !named.has(path), beside: (other: string) => beside(other)?.toString() }
    const part = await readStream(chunksOf(absolute, stats), source, settings.format)
    for (const report of part.stored ?? []) loadContents(report, beside, context.contents)
    parts.push(part)
  }
  return resolveFindings(
    { ...joinResults(parts), stored: parts.flatMap((part) => part.stored ?? []) },
    context,
    settings.allowEmpty,
  )
}

/** Setting up a stream costs more than reading a small file. */
async function* chunksOf(path: string, stats: Stats | undefined): AsyncGenerator<Buffer> {
  if (stats?.isFile() && stats.size < SMALL_BYTES) yield readFileSync(path)
  else yield* createReadStream(path, { highWaterMark: READ_BYTES })
}
