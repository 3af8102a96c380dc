import { join, resolve } from 'node:path'
import { toLf } from '../../accept/line-ends.js'
import { listFiles } from '../../checkout/files.js'
import { checkedOutAsCrlf, git } from '../../checkout/git.js'
import { matcher } from '../../checkout/globs.js'
import { contentOf, type Folders, isGitRoot, isInside, repositoryPath, statOf } from '../../checkout/paths.js'
import type { NoRevisions, Revisions, Touched, WithRevisions } from '../../checkout/revisions.js'
import {
  blobIdsOf,
  blobSizes,
  contentsAt,
  filesAt,
  readBlobs,
  sinceDefaultBranch,
  touchedFiles,
} from '../../checkout/revisions.js'
import { imageOf } from '../../diff/images.js'
import { BlobCollector, joinBlobs } from '../../model/blobs.js'
import { groupBy, withRemarks } from '../../model/results.js'
import type { ChangedFile, Clues } from '../../model/types.js'
import { readCommitted } from '../../review/committed.js'
import { asksApproval, type Settings } from '../../settings/options.js'
import type { RunnerResults } from '../../tools/context.js'
import { isCertainSnapshot, snapshotMatcher } from '../../tools/snapshot-files.js'
import { changedContent } from './changed-file.js'
import { enoughOf, joinedClues, leftoverClues, MAX_SEARCHED_BYTES, ofLikeKind, sourceClues } from './clues.js'
import { hasInlineSnapshots, type InlineChange, inlineChanges } from './inline-changes.js'
import { withRenames } from './renames.js'

/** For all files together. Past either, a file is named without its diff. */
const MAX_READ_BYTES = 384 * 1024 * 1024
const MAX_PATCH_BYTES = 48 * 1024 * 1024
const MAX_FILE_BYTES = 64 * 1024 * 1024

/** Of the patches that a report keeps only for its failures to be compared with. */
const MAX_ACCEPTED_BYTES = 2 * 1024 * 1024

/** Which of a branch's files are snapshots. */
interface SnapshotSearch {
  patterns: readonly string[]
  folders: Folders
  /** Those that the tests have named. */
  known: readonly string[]
  /** Every shard knows its own tests' snapshots, and the first is enough for the rest. */
  isFirstShard: boolean
}

/** The snapshots that a branch changes, and what the search for their clues needs. */
interface ChangedSnapshots {
  files: ChangedFile[]
  /** The touched files that are no snapshots. */
  others: Touched[]
  inline: InlineChange[]
  isWanted(path: string): boolean
}

function searchOf({ snapshots = [], changes }: RunnerResults, settings: Settings, folders: Folders): SnapshotSearch {
  const stored = changes?.files.filter(({ inline }) => !inline) ?? []
  return {
    patterns: settings.changes,
    folders,
    known: [...snapshots, ...stored].map(({ path }) => path),
    isFirstShard: !settings.shard || settings.shard.index === 1,
  }
}

/**
 * The results with the snapshots that the pull request has already changed, or else with a note on why not.
 * Those of a stored report are replaced.
 */
export async function withChanges(
  results: RunnerResults,
  settings: Settings,
  folders: Folders,
  withRevisions?: WithRevisions,
): Promise<RunnerResults> {
  // That there are none is then worth saying too.
  const needsAnswer = settings.runner === 'none' || asksApproval(settings)
  const isAsked = needsAnswer || settings.changes.join() !== 'auto'
  const search = searchOf(results, settings, folders)
  const unknown = ({ missing }: NoRevisions): RunnerResults =>
    withRemarks({ ...results, changes: undefined }, { notes: [`The committed snapshots are not shown. ${missing}`] })
  const find = async (revisions: Revisions | NoRevisions): Promise<RunnerResults> => {
    if ('missing' in revisions) return unknown(revisions)
    const collector = new BlobCollector()
    const found = await changedSnapshots(revisions, search, collector)
    if ('missing' in found) return unknown(found)
    if (found.files.length === 0 && !needsAnswer) return results
    const clues = search.isFirstShard ? cluesOf(found, revisions) : undefined
    const changes = { since: revisions.since, base: revisions.head && revisions.base, files: found.files, clues }
    return { ...results, changes, blobs: joinBlobs(results.blobs, collector.blobs) }
  }
  if (!withRevisions) return isAsked ? find(sinceDefaultBranch(folders.root)) : results
  // A project without snapshots is spared the fetch.
  return isAsked || results.snapshots || hasSnapshots(folders.root) ? withRevisions(folders.root, find) : results
}

/** The results with the snapshots that the branch has already changed as a clue, where they are not to be shown. */
export async function withAccepted(
  results: RunnerResults,
  settings: Settings,
  folders: Folders,
  base: Revisions,
): Promise<RunnerResults> {
  const collector = new BlobCollector()
  const found = await changedSnapshots(base, searchOf(results, settings, folders), collector)
  const isComparable = ({ status, kind, image }: ChangedFile): boolean =>
    status === 'changed' && Boolean(!kind || image)
  const edited = 'missing' in found ? [] : found.files.filter(isComparable)
  let room = MAX_ACCEPTED_BYTES
  const accepted = edited.flatMap((file) => {
    if (file.patch.length > room) return []
    room -= file.patch.length
    return file
  })
  if (accepted.length === 0) return results
  return { ...results, clues: { ...results.clues, accepted }, blobs: joinBlobs(results.blobs, collector.blobs) }
}

function hasSnapshots(root: string): boolean {
  if (!isGitRoot(root)) return false
  const files = listFiles(root)
  const isSnapshot = snapshotMatcher(files, (file) => contentOf(join(root, file))?.toString(), true)
  return files.some(isSnapshot) || hasInlineSnapshots(root)
}

async function changedSnapshots(
  revisions: Revisions,
  { patterns, folders, isFirstShard, ...search }: SnapshotSearch,
  collector: BlobCollector,
): Promise<ChangedSnapshots | NoRevisions> {
  const touched = touchedFiles(revisions)
  if (!touched) return { missing: 'git could not compare the two commits.' }
  const fromRoot = (pattern: string): string =>
    repositoryPath(folders.root, resolve(folders.cwd, pattern)).replace(/^\.$/, '**')
  const isNamed = matcher(patterns.filter((pattern) => pattern !== 'auto' && !pattern.startsWith('!')).map(fromRoot))
  const isExcluded = matcher(
    patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => fromRoot(pattern.slice(1))),
  )
  const isAuto = patterns.includes('auto') || patterns.every((pattern) => pattern.startsWith('!'))
  const known = new Set(isAuto ? search.known : [])
  const readText = (path: string): string | undefined =>
    (revisions.head
      ? git(revisions.folder, ['cat-file', 'blob', `${revisions.head}:${path}`])
      : contentOf(join(revisions.folder, path))
    )?.toString()
  const isUsual =
    isAuto && isFirstShard && touched.length > 0
      ? snapshotMatcher([...filesAt(revisions), ...touched.map(({ path, from }) => from ?? path)], readText, true)
      : () => false
  // In a monorepo each step has its working directory, and should not repeat the others' snapshots.
  const isHere = (path: string): boolean => isInside(folders.cwd, resolve(folders.root, path))
  const isWanted = (path?: string): boolean =>
    path !== undefined && !isExcluded(path) && (known.has(path) || isNamed(path) || (isUsual(path) && isHere(path)))
  const bySnapshot = groupBy(touched, ({ path, from }) => isWanted(path) || isWanted(from))
  const whole = diffed(bySnapshot.get(true) ?? [], revisions, collector)
  if (!whole) return { missing: 'This clone lacks the content of some of them.' }
  const others = (bySnapshot.get(false) ?? []).filter(({ path }) => !isCertainSnapshot(path))
  const mayHaveInline = ({ path }: Touched): boolean => isAuto && isFirstShard && isHere(path) && !isExcluded(path)
  const inline = await inlineChanges(revisions, others.filter(mayHaveInline))
  const blobIds = new Map(touched.map(({ path, after }) => [path, after || undefined]))
  const files = whole.concat(inline.map(({ file }) => file)).map((file) => ({ ...file, blob: blobIds.get(file.path) }))
  return { files: files.sort((a, b) => (a.path < b.path ? -1 : 1)), others, inline, isWanted }
}

function cluesOf({ files, others, inline, isWanted }: ChangedSnapshots, revisions: Revisions): Clues | undefined {
  const whole = files.filter((file) => !file.inline)
  const sample = enoughOf(files, ({ patch }) => patch.length)
  const reading = readCommitted({ files: sample })
  const leftovers = leftoverClues(reading, function* () {
    const changed = new Set(whole.map(({ path }) => path))
    const isUnchanged = (path: string): boolean => !changed.has(path) && isWanted(path)
    const compared = whole.flatMap(({ path, shortened, status }) => (shortened || status === 'removed' ? [] : path))
    const unchanged = ofLikeKind(filesAt(revisions), [...changed]).filter(isUnchanged)
    for (const { file, text } of inline) yield [file.path, Buffer.from(text)]
    yield* contentsAt(revisions, [...compared, ...unchanged], MAX_SEARCHED_BYTES)
  })
  const tests = new Set(inline.map(({ file }) => file.path))
  const sources = others.filter(({ path }) => !tests.has(path))
  return joinedClues(leftovers, reading.isFew ? undefined : sourceClues(sample, revisions, sources))
}

function diffed(touched: Touched[], { folder, head }: Revisions, collector: BlobCollector): ChangedFile[] | undefined {
  const ids = blobIdsOf(touched)
  const sizes = blobSizes(folder, ids)
  if (sizes.size < ids.length) return undefined
  const sizeOf = ({ path, before = '', after }: Touched): number =>
    (sizes.get(before) ?? 0) + ((after === '' ? statOf(join(folder, path))?.size : sizes.get(after ?? '')) ?? 0)
  // The smallest first, so that one huge file cannot use up what hundreds need.
  const bySize = touched.map((file) => ({ file, size: sizeOf(file) })).sort((a, b) => a.size - b.size)
  let room = MAX_READ_BYTES
  const read = bySize.flatMap(({ file, size }) => {
    room -= size
    return room >= 0 && size <= MAX_FILE_BYTES ? file : []
  })
  const readPaths = new Set(read.map(({ path }) => path))
  const blobs = readBlobs(folder, blobIdsOf(read))
  const converted = checkedOutAsCrlf(folder, head ? [] : touched.map(({ path }) => path))
  const sideOf = (file: Touched, side: 'before' | 'after'): Buffer | undefined => {
    if (!readPaths.has(file.path)) return undefined
    if (side === 'before' || file.after !== '') return blobs.get(file[side] ?? '')
    const found = contentOf(join(folder, file.path))
    return found && converted.has(file.path) && !sideOf(file, 'before')?.includes('\r\n') ? toLf(found) : found
  }
  const files = bySize.map(({ file }) => file)
  let patchRoom = MAX_PATCH_BYTES
  return (head ? files : withRenames(files, sideOf)).flatMap((file): ChangedFile[] => {
    const { path, from } = file
    const status = statusOf(file)
    if (!readPaths.has(path) || patchRoom < 0) return [{ path, from, status, patch: '', shortened: true }]
    const [before, after] = [sideOf(file, 'before'), sideOf(file, 'after')]
    // Only the mode differs, or only how git checks the file out.
    if (status === 'changed' && after && before?.equals(after)) return []
    const diff = changedContent(path, before, after)
    patchRoom -= diff.patch.length
    const image = diff.patch ? collector.show(imageOf(path, before, after), before, after) : undefined
    return [{ path, from, status, ...diff, image }]
  })
}

function statusOf({ from, before, after }: Touched): ChangedFile['status'] {
  if (from) return 'renamed'
  if (before === undefined) return 'added'
  return after === undefined ? 'removed' : 'changed'
}
