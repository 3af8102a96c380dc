import { existsSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { writeAll } from '../accept/atomic.js'
import { buildOutputIn } from '../checkout/build-output.js'
import { listFiles } from '../checkout/files.js'
import { contentOf, type Folders, realPathsIn, repositoryPath, statOf } from '../checkout/paths.js'
import { snapshotDiff } from '../diff/compare.js'
import { BlobCollector, hashOf } from '../model/blobs.js'
import type { TestResult } from '../model/types.js'
import { count } from '../text/words.js'
import { joinRuns, type RunnerResults } from '../tools/context.js'
import { snapshotMatcher } from '../tools/snapshot-files.js'

/** Past this, only a hash is kept, and a change has no diff. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024

interface Seen {
  ctimeMs: number
  hash?: string
  content?: Buffer
}

function usualSnapshots({ root, cwd }: Folders): string[] {
  // Outside a repository the root is only where the shell happened to be, and a submodule lists its own files.
  const folders = new Set([...(existsSync(join(root, '.git')) ? [root] : []), cwd])
  return [...folders].flatMap((folder) => {
    const files = listFiles(folder)
    const isSnapshot = snapshotMatcher(files, (file) => contentOf(join(folder, file))?.toString())
    return files.filter(isSnapshot).map((file) => repositoryPath(root, join(folder, file)))
  })
}

function readAll(root: string, paths: readonly string[]): Map<string, Seen> {
  const seen = new Map<string, Seen>()
  let room = MAX_KEPT_BYTES
  for (const path of new Set(paths)) {
    const stats = statOf(resolve(root, path))
    if (!stats?.isFile()) continue
    const content = contentOf(resolve(root, path))
    room -= content?.length ?? 0
    seen.set(
      path,
      room >= 0 || !content ? { ctimeMs: stats.ctimeMs, content } : { ctimeMs: stats.ctimeMs, hash: hashOf(content) },
    )
  }
  return seen
}

/**
 * Runs the tests, and fails them if they wrote the snapshots that they are checked against. `planned` are the
 * snapshots of a suite that declares its own. No such suite means to write them, so they are put back.
 */
export async function failingOnRewrites(
  folders: Folders,
  run: () => Promise<RunnerResults>,
  planned?: readonly string[],
): Promise<RunnerResults> {
  const { root } = folders
  const before = readAll(root, planned ?? usualSnapshots(folders))
  const results = await run()
  const isBuildOutput = buildOutputIn(root)
  const collector = new BlobCollector()
  const tests = [...new Set(planned ?? usualSnapshots(folders))].flatMap((path): TestResult[] => {
    const file = resolve(root, path)
    const old = before.get(path)
    const stats = statOf(file)
    if (!stats?.isFile() || stats.ctimeMs === old?.ctimeMs) return []
    const content = contentOf(file)
    if (content && (old?.content?.equals(content) || (old?.hash && old.hash === hashOf(content)))) return []
    // snapcraft's packages end in .snap too.
    if (!old && !planned && (isBuildOutput(path) || (/\.(?:snap|out)$/.test(path) && content?.includes(0) !== false)))
      return []
    const known = content && (!old || old.content)
    if (planned && known) {
      if (old?.content) writeAll([{ file, from: old.content }])
      else rmSync(file)
    }
    const diffs = known
      ? [{ ...snapshotDiff(path, old?.content, content), ...collector.offer(old?.content, content) }]
      : undefined
    const message = `the run ${old ? 'rewrote' : 'created'} this snapshot`
    return [{ name: path, status: 'failed', kind: 'snapshot', file: old && path, message, diffs }]
  })
  if (tests.length === 0) return results
  const cure = planned
    ? 'Have the command write its output to another file'
    : 'Remove the flag or setting that updates snapshots, such as -u, and commit any that are new'
  const message = `The run wrote ${count(tests.length, 'snapshot')} that it is checked against, so its passes prove nothing. ${cure}.`
  // A test that was compared with its own output has not matched anything.
  const written = new Set(tests.map(({ name }) => realPathsIn(root)(name)))
  const snapshots = results.snapshots?.filter(({ path }) => !written.has(path))
  return joinRuns([
    { ...results, snapshots },
    { tests, problems: [{ message }], blobs: collector.blobs },
  ])
}
