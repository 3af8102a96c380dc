import { dirname, resolve } from 'node:path'
import { addAbortSignal } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { expandGlobs } from '../checkout/globs.js'
import { Locators } from '../checkout/locate.js'
import { contentOf, shortPath, statOf } from '../checkout/paths.js'
import { MAX_STREAM_BYTES, readStream, TOO_LARGE } from '../formats/read.js'
import { withSameName } from '../formats/same-name.js'
import { besideFile, loadBlobs } from '../formats/stored/load.js'
import { isOwnFile } from '../formats/stored/names.js'
import { type Blobs, hashOf, joinBlobs } from '../model/blobs.js'
import { type Findings, joinFindings } from '../model/findings.js'
import { fullName } from '../model/id.js'
import { groupBy, noResults } from '../model/results.js'
import type { Problem } from '../model/types.js'
import type { Settings } from '../settings/options.js'
import { some } from '../text/words.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { chunksOf } from './file-chunks.js'
import { placed, withStored } from './resolve.js'

type ModifiedTimes = Map<string, number | undefined>

const STDIN = '-'

export function modifiedTimes(patterns: readonly string[], cwd: string): ModifiedTimes {
  const { paths } = expandGlobs('results', patterns, cwd)
  return new Map(paths.map((path) => [path, statOf(resolve(cwd, path))?.ctimeMs]))
}

/** Reads the files that `results` names. `before` is how they stood before a command that should write them. */
export async function readResultFiles(
  settings: Settings,
  context: Context,
  before?: ModifiedTimes,
): Promise<Findings & RunnerResults> {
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
  // An earlier report that could not be cleared would count its tests again.
  const ownFolder = settings.outputDir === undefined ? undefined : resolve(cwd, settings.outputDir)
  const isOwn = (path: string): boolean =>
    !named.has(path) && dirname(resolve(cwd, path)) === ownFolder && isOwnFile(resolve(cwd, path))
  const paths = matched.filter((path) => !isOwn(path))
  const parts: Findings[] = [{ tests: [], problems }]
  const blobs: Blobs[] = []
  const locator = new Locators(root, cwd)
  if (settings.results.includes(STDIN)) {
    const piped = await readStream(addAbortSignal(signal, process.stdin), { name: 'Standard input' }, settings.format)
    parts.push(placed(withSameName(piped, settings.sameName, 'standard input'), locator))
  }
  const isStale = (path: string): boolean =>
    before?.has(path) === true && before.get(path) === statOf(resolve(cwd, path))?.ctimeMs
  const stale = paths.filter(isStale)
  if (stale.length > 0 && stale.length === paths.length) {
    problems.push({ message: `The command wrote no results: only an earlier run's are there (${some(paths)}).` })
  } else if (stale.some((path) => named.has(path))) {
    const unwritten = some(stale.filter((path) => named.has(path)))
    problems.push({ message: `The command did not write ${unwritten}: what is there is from before it ran.` })
  } else if (stale.length > 0) {
    // Gradle leaves the reports of up-to-date tasks as they are, so this is no problem.
    parts.push({ ...noResults(), notes: [`These results are from before the command ran: ${some(stale)}.`] })
  }
  const lookalikes: [likeness: string, file: string][] = []
  for (const path of paths) {
    // Small files are read without waiting, which would starve signals and timers.
    if (parts.length % 64 === 0) await setImmediate()
    if (signal.aborted && !before) break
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
    const part = await readStream(chunksOf(absolute, stats, signal), source, settings.format)
    for (const report of part.stored ?? []) blobs.push(loadBlobs(report, beside))
    const last = part.tests.at(-1)
    if (last && stats?.isFile()) lookalikes.push([`${stats.size} ${fullName(last)}`, absolute])
    parts.push(placed(withSameName(part, settings.sameName, name), locator, dirname(absolute)))
  }
  parts.push({ ...noResults(), notes: copiesAmong(lookalikes, root) })
  // A command that runs one shard is one job of several.
  if (!before && !settings.shard) problems.push(...missingShards(parts))
  return { ...withStored(joinFindings(parts), settings.allowEmpty, context.job), blobs: joinBlobs(...blobs) }
}

/** A tool's own shards say how many they are, so one that is lost can be seen. */
function missingShards(parts: Findings[]): Problem[] {
  const byCount = groupBy(
    parts.flatMap(({ shards = [] }) => shards),
    ({ count }) => count,
  )
  return [...byCount].flatMap(([count, own]) => {
    const indices = [...new Set(own.map(({ index }) => index))].sort((a, b) => a - b)
    if (indices.length >= count) return []
    const cure = indices.length > 1 ? '' : `, or set shard to ${indices[0]}/${count} if this job is to report only that`
    const which = `${indices.length > 1 ? 'shards' : 'shard'} ${some(indices.map(String), 10)} of ${count}`
    return { message: `The results are only of ${which}. Name the other shards' reports too${cure}.` }
  })
}

/** A build may copy its reports, and a glob then counts their tests twice. */
function copiesAmong(lookalikes: [string, string][], root: string): string[] {
  const suspects = [...groupBy(lookalikes, ([likeness]) => likeness).values()].filter(({ length }) => length > 1).flat()
  const same = groupBy(
    suspects.map(([, file]) => file),
    (file) => hashOf(contentOf(file) ?? Buffer.from(file)),
  )
  const sets = [...same.values()]
    .filter(({ length }) => length > 1)
    .map((files) => files.map((file) => shortPath(root, file)).join(' = '))
  return sets.length > 0
    ? [
        `Some reports are identical copies, so their tests count twice: ${some(sets)}. Narrow results, or exclude one with a ! pattern.`,
      ]
    : []
}
