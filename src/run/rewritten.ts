import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { buildOutputIn } from '../checkout/build-output.js'
import { listFiles } from '../checkout/files.js'
import { contentOf, type Folders, realPathsIn, repositoryPath, statOf, textIn } from '../checkout/paths.js'
import { snapshotDiff } from '../diff/compare.js'
import { BlobCollector, hashOf } from '../model/blobs.js'
import type { TestResult } from '../model/types.js'
import { count } from '../text/words.js'
import { type FileChange, joinRuns, type RunnerResults } from '../tools/context.js'
import { isBlank, snapshotMatcher } from '../tools/snapshot-files.js'
import { anyTool } from '../tools/table.js'

/** Past this, only a hash is kept, and a change has no diff. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024

const isApproval = anyTool(({ received }) => received?.snapshots)

/** By path from the root. */
type Seen = Map<string, { ctimeMs: number; hash?: string; content?: Buffer }>

/** A snapshot that changed while the tests ran. One that is too large to show has no `after`. */
export interface Rewrite extends FileChange {
  isNew: boolean
}

/** Runs the tests, and fails them if they wrote a file that has a snapshot's name. What they wrote stays. */
export async function failingOnRewrites(folders: Folders, run: () => Promise<RunnerResults>): Promise<RunnerResults> {
  const seen = readSnapshots(folders.root, usualSnapshots(folders))
  const results = await run()
  const isBuildOutput = buildOutputIn(folders.root)
  // A build may copy snapshots, and snapcraft's packages end in .snap too.
  const isBuilt = ({ path, after }: Rewrite): boolean =>
    isBuildOutput(path) || (/\.(?:snap|out)$/.test(path) && (!after || after.includes(0)))
  const hasFailures = results.tests.some(({ status }) => status === 'failed')
  const isPlaceholder = ({ path, after }: Rewrite): boolean =>
    hasFailures && isBlank(after) && (after?.length !== 0 || isApproval(path))
  const rewrites = rewritesSince(seen, folders.root, usualSnapshots(folders)).filter(
    (own) => !own.isNew || !(isBuilt(own) || isPlaceholder(own)),
  )
  const cure = 'Remove the flag or setting that updates snapshots, such as -u, and commit any that are new'
  return { ...withRewrites(results, rewrites, folders.root, cure), saw: (path) => seen.get(path)?.content }
}

function usualSnapshots({ root, cwd }: Folders): string[] {
  // Outside a repository the root is only where the shell happened to be, and a submodule lists its own files.
  const folders = new Set([...(existsSync(join(root, '.git')) ? [root] : []), cwd])
  return [...folders].flatMap((folder) => {
    const files = listFiles(folder)
    const isSnapshot = snapshotMatcher(files, (file) => textIn(join(folder, file)))
    return files.filter(isSnapshot).map((file) => repositoryPath(root, join(folder, file)))
  })
}

export function readSnapshots(root: string, paths: readonly string[]): Seen {
  const seen: Seen = new Map()
  let room = MAX_KEPT_BYTES
  for (const path of new Set(paths)) {
    const stats = statOf(resolve(root, path))
    if (!stats?.isFile()) continue
    const content = contentOf(resolve(root, path))
    room -= content?.length ?? 0
    seen.set(path, { ctimeMs: stats.ctimeMs, ...(content && room < 0 ? { hash: hashOf(content) } : { content }) })
  }
  return seen
}

export function rewritesSince(seen: Seen, root: string, paths: readonly string[]): Rewrite[] {
  return [...new Set(paths)].flatMap((path) => {
    const old = seen.get(path)
    const stats = statOf(resolve(root, path))
    if (!stats?.isFile() || stats.ctimeMs === old?.ctimeMs) return []
    const content = contentOf(resolve(root, path))
    const isAsBefore = content && (old?.hash ? old.hash === hashOf(content) : old?.content?.equals(content))
    if (isAsBefore) return []
    return { path, isNew: !old, before: old?.content, after: !old || old.content ? content : undefined }
  })
}

/** The results with a failure for each of these snapshots, and a problem that ends in the `cure`. */
export function withRewrites(results: RunnerResults, rewrites: Rewrite[], root: string, cure: string): RunnerResults {
  if (rewrites.length === 0) return results
  const collector = new BlobCollector()
  const tests = rewrites.map(({ path, isNew, before, after }): TestResult => {
    const diffs = after && [{ ...snapshotDiff(path, before, after), ...collector.offer(before, after) }]
    const message = `this snapshot was ${isNew ? 'created' : 'rewritten'} during the run`
    return { name: path, status: 'failed', kind: 'snapshot', file: isNew ? undefined : path, message, diffs }
  })
  const message = `The run wrote ${count(tests.length, 'snapshot')} that it is checked against, so its passes prove nothing. ${cure}. If the change was your own, run the tests again.`
  // A test that was compared with its own output has not matched anything.
  const written = new Set(rewrites.map(({ path }) => realPathsIn(root)(path)))
  const snapshots = results.snapshots?.filter(({ path }) => !written.has(path))
  return joinRuns([
    { ...results, snapshots },
    { tests, problems: [{ message }], blobs: collector.blobs },
  ])
}
