import { join, resolve } from 'node:path'
import { buildOutputIn } from '../checkout/build-output.js'
import { listFiles } from '../checkout/files.js'
import { dirtyFiles, editedFiles, indexedContent, trackedPaths } from '../checkout/git.js'
import {
  contentOf,
  type Folders,
  isFile,
  isGitRoot,
  isWrittenSince,
  justAfterNow,
  realPathsIn,
  repositoryPath,
  statOf,
  textIn,
} from '../checkout/paths.js'
import { snapshotDiff } from '../diff/compare.js'
import { kindIn } from '../formats/failure-kind.js'
import { NO_UPDATING, wroteSnapshots } from '../formats/wrote-snapshots.js'
import { BlobCollector, hashOf } from '../model/blobs.js'
import type { Finding } from '../model/findings.js'
import { once } from '../model/once.js'
import { judged, unproved } from '../model/outcomes.js'
import { withRemarks } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { some } from '../text/words.js'
import { type FileChange, joinRuns, type RunnerResults } from '../tools/context.js'
import { isBlank, isLeftover, snapshotMatcher } from '../tools/snapshot-files.js'
import { anyTool } from '../tools/table.js'
import { comparedAmong, mayHaveCompared } from './compared-files.js'

/** Past this, only a hash is kept, and a change has no diff. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024

const isApproval = anyTool(({ outputFiles }) => outputFiles?.placeholders)

/** By path from the root. */
type Seen = Map<string, { ctimeMs: number; hash?: string; content?: Buffer }>

/** A snapshot that changed while the tests ran. One that is too large to show has no `after`. */
export interface Rewrite extends FileChange {
  isNew: boolean
}

/** Runs the tests, and fails them if they wrote what they are compared with. What they wrote stays. */
export async function failingOnRewrites(folders: Folders, run: () => Promise<RunnerResults>): Promise<RunnerResults> {
  const { root } = folders
  const usualBefore = usualSnapshots(folders)
  const seen = readSnapshots(root, [...usualBefore, ...editedFiles(root)])
  const startedMs = justAfterNow()
  const results = await run()

  const dirty = dirtyFiles(root)
  // A submodule is listed as its folder.
  const written = dirty?.filter((path) => isWrittenSince(join(root, path), startedMs) || !isFile(join(root, path)))
  const usual = written?.length === 0 ? usualBefore : usualSnapshots(folders)
  const isBuildOutput = buildOutputIn(root)
  // A build may copy snapshots, and snapcraft's packages end in .snap too.
  const isBuilt = ({ path, after }: Rewrite): boolean =>
    isBuildOutput(path) || (/\.(?:snap|out)$/.test(path) && (!after || after.includes(0)))
  const hasFailures = results.tests.some(({ status }) => status === 'failed')
  const isPlaceholder = ({ path, after }: Rewrite): boolean =>
    hasFailures && isBlank(after) && (after?.length !== 0 || isApproval(path))
  const byName = rewritesSince(seen, root, usual).filter((own) => !own.isNew || !(isBuilt(own) || isPlaceholder(own)))

  const named = new Set(usual)
  const unnamed = (written ?? []).filter((path) => !named.has(path) && !isLeftover(path) && !isBuildOutput(path))
  const others = withIndexed(rewritesSince(seen, root, unnamed), root)
  const compared = results.isUpdating ? others : others.filter(comparedAmong(results.tests, root))
  const missing = missingAmong(results.tests)
  const rewrites = [...byName, ...compared].filter(({ path, isNew }) => !(isNew && missing.has(path)))
  const checked = withoutFalseRetries(results, rewrites, others)
  return { ...withRewrites(checked, rewrites, root, NO_UPDATING), seen, dirty }
}

/** The snapshots for whose lack a test has failed. If its tool has also written them, that has hidden nothing. */
function missingAmong(tests: Finding[]): Set<string> {
  const named = tests.flatMap(({ status, compared = [] }) => (status === 'failed' ? compared : []))
  return new Set(named.flatMap(({ snapshot, isNew }) => (isNew ? snapshot : [])))
}

/** A tracked file that had not been edited was as git has it. */
function withIndexed(rewrites: Rewrite[], root: string): Rewrite[] {
  const tracked = once(() => trackedPaths(root))
  return rewrites.map((own) =>
    own.isNew && tracked().has(own.path) ? { ...own, isNew: false, before: indexedContent(root, own.path) } : own,
  )
}

/** A test that passed on a retry has failed after all, if its first attempt may have written what it is compared with. */
function withoutFalseRetries(results: RunnerResults, rewrites: Rewrite[], others: Rewrite[]): RunnerResults {
  if (rewrites.length + others.length === 0) return results
  const paths = new Set<string>()
  const tests = results.tests.map((test): TestResult => {
    const own = test.flaky && (others.find((change) => mayHaveCompared(test, change)) ?? rewrites[0])
    if (!own) return test
    paths.add(own.path)
    return { ...test, status: 'failed', flaky: undefined, kind: kindIn(test) }
  })
  const note = `The run wrote ${some([...paths])}, so a pass on a retry proves nothing. If no test compares with that, have git ignore it.`
  return paths.size > 0 ? withRemarks({ ...results, tests }, { notes: [note] }) : results
}

function usualSnapshots({ root, cwd }: Folders): string[] {
  // Outside a repository the root is only where the shell happened to be, and a submodule lists its own files.
  const folders = new Set([...(isGitRoot(root) ? [root] : []), cwd])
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
    const offer = after && { ...snapshotDiff(path, before, after), ...collector.offer(before, after) }
    const diffs = offer && [judged(offer, unproved('the run itself wrote it'))]
    const message = `this snapshot was ${isNew ? 'created' : 'rewritten'} during the run`
    return { name: path, status: 'failed', kind: 'snapshot', file: isNew ? undefined : path, message, diffs }
  })
  const ignoring = rewrites.some(({ isNew }) => isNew)
    ? ' If no test compares with a new file, have git ignore it.'
    : ''
  const problem = wroteSnapshots(tests.length, `${cure}.${ignoring} If the change was your own, run the tests again.`)
  // A test that was compared with its own output has not matched anything.
  const written = new Set(rewrites.map(({ path }) => realPathsIn(root)(path)))
  const snapshots = results.snapshots?.filter(({ path }) => !written.has(path))
  return joinRuns([
    { ...results, snapshots, problems: results.problems.filter(({ code }) => code !== problem.code) },
    { tests, problems: [problem], blobs: collector.blobs },
  ])
}
