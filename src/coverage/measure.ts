import { createReadStream } from 'node:fs'
import { dirname, posix, resolve } from 'node:path'
import { CheckoutFiles, type FileIndex, fileIndex } from '../checkout/files.js'
import { expandGlobs } from '../checkout/globs.js'
import { contentOf, type Folders, isFile, shortPath } from '../checkout/paths.js'
import type { NoRevisions, Revisions, WithRevisions } from '../checkout/revisions.js'
import { changedRanges, workTreeSince } from '../checkout/revisions.js'
import { coveredFile, joinCoverage } from '../model/coverage.js'
import { causeOf } from '../model/errors.js'
import { formatRanges } from '../model/ranges.js'
import { withRemarks } from '../model/results.js'
import type { Coverage, Problem } from '../model/types.js'
import type { Settings } from '../settings/options.js'
import { some } from '../text/words.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { readCoverage } from './read.js'

/** The results with what the `coverage` files say, and which of those lines the pull request changes. */
export async function withCoverage(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  withRevisions?: WithRevisions,
): Promise<RunnerResults> {
  const { root, cwd } = context
  const { paths, problems: unmatched } = expandGlobs('coverage', settings.coverage, cwd)
  const index = fileIndex(root)
  const read: (Coverage | Problem)[] = []
  for (const path of paths) read.push(await coverageIn(resolve(cwd, path), context, index))
  const own = joinCoverage(read.filter((one) => 'files' in one))
  const messages = [...unmatched, ...read.filter((one) => 'message' in one)].map(({ message }) => message)
  const finish = (revisions?: Revisions | NoRevisions): RunnerResults => {
    const changed = revisions && !('missing' in revisions) ? changedRanges(revisions) : undefined
    const files = own?.files.map((file) => ({
      ...file,
      changed: formatRanges(changed?.get(file.path) ?? []) || undefined,
    }))
    const parts = [results.coverage ?? [], files ? { files, compared: changed && (true as const) } : []].flat()
    const why = revisions && 'missing' in revisions ? revisions.missing : "git could not read the pull request's base."
    const unknown = own && !changed ? [`The changed lines are unknown, so their coverage is too. ${why}`] : []
    // Outside a pull request there may be no change to measure. In one, not knowing must not pass.
    const isDemanded = settings.minCoverage !== undefined
    const problems = [...messages, ...(withRevisions && isDemanded ? unknown : [])].map((message) => ({
      message,
      testsRan: true as const,
    }))
    return withRemarks(
      { ...results, coverage: joinCoverage(parts) },
      { problems, notes: isDemanded === (withRevisions === undefined) ? unknown : [] },
    )
  }
  return own && withRevisions ? withRevisions(root, finish) : finish(own && workTreeSince(root, 'origin/HEAD'))
}

async function coverageIn(file: string, { root, cwd }: Folders, index: FileIndex): Promise<Coverage | Problem> {
  const name = shortPath(root, file)
  const counted = await readCoverage(createReadStream(file, { highWaterMark: 256 * 1024 })).catch(
    (error: unknown) => `could not be read: ${causeOf(error)}`,
  )
  if (typeof counted === 'string') return { message: `coverage: ${name} ${counted}.` }
  const checkout = new CheckoutFiles(root, cwd, index, dirname(file))
  const modules = [...counted.files.keys()].some((path) => path.endsWith('.go')) ? goModules(root, index) : []
  const pathOf = (printed: string): string | undefined => {
    const [prefix, folder = ''] = modules.find(([module]) => printed.startsWith(module)) ?? []
    const exact = [
      ...(prefix ? [resolve(root, folder, printed.slice(prefix.length))] : []),
      ...counted.sources.map((source) => resolve(dirname(file), source, printed)),
    ].find(isFile)
    const moved = counted.sources.length === 1 ? checkout.find(`${counted.sources[0]}/${printed}`) : undefined
    return exact ? checkout.find(exact) : (moved ?? checkout.find(printed))
  }
  const files = [...counted.files].flatMap(([printed, { hit, missed }]) => {
    const path = pathOf(printed)
    return path ? coveredFile(path, hit, missed) : []
  })
  if (files.length > 0) return { files }
  return {
    message: `coverage: no path in ${name} matches a file in the checkout, such as ${some([...counted.files.keys()], 1)}. Is the repository checked out?`,
  }
}

/** Go names a file by its import path. The innermost module comes first. */
function goModules(root: string, index: FileIndex): [prefix: string, folder: string][] {
  return index('go.mod')
    .map((file): [string, string] => [
      `${/^module "?([^\s"]+)/m.exec(contentOf(resolve(root, file))?.toString() ?? '')?.[1]}/`,
      posix.dirname(file),
    ])
    .sort(([a], [b]) => b.length - a.length)
}
