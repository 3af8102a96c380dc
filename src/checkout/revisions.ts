import { join } from 'node:path'
import type { Ranges } from '../model/ranges.js'
import { listFiles } from './files.js'
import { git, gitFields, gitRefusal } from './git.js'
import { contentOf, gitRoot } from './paths.js'

/** Two states of a repository to compare. */
export interface Revisions {
  /** Where git runs. It may be a temporary repository that only holds the two commits. */
  folder: string
  base: string
  /** Unset for the work tree. */
  head?: string
  /** The pull request's own head, when `head` is its merge with the base. */
  tip?: string
  /** The base in the user's words, when it is not a pull request's. */
  since?: string
}

/** Why there is nothing to compare with, as a sentence. */
export interface NoRevisions {
  missing: string
}

/** Calls `work` with the two states, which last until it returns. */
export type WithRevisions = <T>(
  root: string,
  work: (revisions: Revisions | NoRevisions) => T | Promise<T>,
) => Promise<T>

export interface Touched {
  path: string
  from?: string
  /** Blob ids. `before` is absent for a new file. `after` is absent for one that is gone, and empty in the work tree. */
  before?: string
  after?: string
}

/** To look into a submodule, git would write its index. */
const NO_SUBMODULES = '--ignore-submodules'

export function mergeBase(folder: string, a: string, b: string): string | undefined {
  return git(folder, ['merge-base', '--end-of-options', a, b])?.toString().trim()
}

/** The first parent of `merge`, if that commit merges `head` into it. Unlike `HEAD^`, this works in a shallow clone. */
export function mergedInto(folder: string, merge: string, head: string): string | undefined {
  const [, base, second] =
    /^tree \w+\nparent (\w+)\nparent (\w+)\n/.exec(git(folder, ['cat-file', 'commit', merge])?.toString() ?? '') ?? []
  return second === head ? base : undefined
}

/** The work tree against its merge base with `base`. */
export function workTreeSince(root: string, base: string): Revisions | NoRevisions {
  const commit = mergeBase(root, base, 'HEAD')
  if (commit) return { folder: root, base: commit, since: base }
  const refusal = gitRefusal(root)
  if (refusal) return { missing: gitRoot(root) ? refusal : 'This folder is not in a git repository.' }
  const exists = git(root, ['rev-parse', '--verify', '--end-of-options', `${base}^{commit}`])
  return {
    missing: exists
      ? `${base} shares no history with HEAD. If this clone is shallow, run git fetch --unshallow.`
      : `${base} is not a commit here. Fetch it, or name another.`,
  }
}

/** The remote's own word for it comes first. A repository that was not cloned has none. */
const DEFAULT_BRANCHES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master', 'trunk']

/** The work tree against its merge base with the default branch. */
export function sinceDefaultBranch(root: string): Revisions | NoRevisions {
  const refOf = (name: string): string => `refs/${name.includes('/') ? 'remotes' : 'heads'}/${name}`
  const listed = git(root, ['for-each-ref', '--format=%(refname)', ...DEFAULT_BRANCHES.map(refOf)])
  const refs = listed?.toString().split('\n') ?? []
  return workTreeSince(root, DEFAULT_BRANCHES.find((name) => refs.includes(refOf(name))) ?? 'origin/HEAD')
}

/** Outside a pull request: the branch's changes, or else those that are not yet committed. */
export function localBase(root: string): Revisions | NoRevisions {
  const sinceDefault = sinceDefaultBranch(root)
  return 'missing' in sinceDefault ? workTreeSince(root, 'HEAD') : sinceDefault
}

export function filesAt({ folder, head }: Revisions): string[] {
  return head ? (gitFields(folder, ['ls-tree', '-r', '-z', '--name-only', head]) ?? []) : listFiles(folder)
}

/** The first of these files, up to about `maxBytes`, as they are on the new side. */
export function* contentsAt(
  { folder, head }: Revisions,
  paths: readonly string[],
  maxBytes: number,
): Generator<[path: string, content: Buffer | undefined]> {
  if (!head) {
    for (const path of paths) yield [path, contentOf(join(folder, path))]
    return
  }
  // 100644 blob ID<tab>PATH
  const listed = gitFields(folder, ['ls-tree', '-r', '-z', head]) ?? []
  const ids = new Map(listed.map((line) => [line.slice(line.indexOf('\t') + 1), line.split(/[ \t]/)[2] ?? '']))
  const sizes = blobSizes(
    folder,
    paths.flatMap((path) => ids.get(path) ?? []),
  )
  const wanted: string[] = []
  let room = maxBytes
  for (const id of paths.flatMap((path) => ids.get(path) ?? [])) {
    if (room < 0) break
    room -= sizes.get(id) ?? 0
    wanted.push(id)
  }
  const blobs = readBlobs(folder, wanted)
  for (const path of paths) yield [path, blobs.get(ids.get(path) ?? '')]
}

/** The regular files that differ. Undefined when git cannot read one of the two states. */
export function touchedFiles({ folder, base, head }: Revisions): Touched[] | undefined {
  const fields = gitFields(folder, [
    'diff',
    '--raw',
    '-z',
    '--no-abbrev',
    NO_SUBMODULES,
    '--no-ext-diff',
    '-M',
    '-l3000',
    base,
    ...(head ? [head] : []),
    '--',
  ])
  if (!fields) return undefined
  const touched: Touched[] = []
  for (let index = 0; index < fields.length; ) {
    const [oldMode = '', mode = '', before, after = '', status = ''] = (fields[index++] as string).slice(1).split(' ')
    const from = status.startsWith('R') ? fields[index++] : undefined
    const file = {
      path: fields[index++] as string,
      from,
      before: oldMode.startsWith('100') ? before : undefined,
      after: mode.startsWith('100') ? (head ? after : '') : undefined,
    }
    if (file.before !== undefined || file.after !== undefined) touched.push(file)
  }
  const untracked = head ? [] : (gitFields(folder, ['ls-files', '-z', '--others', '--exclude-standard']) ?? [])
  return [...touched, ...untracked.map((path) => ({ path, after: '' }))]
}

/** The blobs of both sides of these files, each once. */
export const blobIdsOf = (files: readonly Touched[]): string[] => [
  ...new Set(files.flatMap(({ before, after }) => [before || [], after || []].flat())),
]

/** The sizes of those blobs that the repository has. */
export function blobSizes(folder: string, ids: readonly string[]): Map<string, number> {
  const lines =
    ids.length > 0
      ? git(folder, ['cat-file', '--batch-check'], `${ids.join('\n')}\n`)
          ?.toString()
          .split('\n')
      : []
  return new Map(
    lines
      ?.map((line) => line.split(' '))
      .flatMap(([id = '', type, size]) => (type === 'blob' ? [[id, Number(size)] as const] : [])),
  )
}

export function readBlobs(folder: string, ids: readonly string[]): Map<string, Buffer> {
  const blobs = new Map<string, Buffer>()
  const output = (ids.length > 0 && git(folder, ['cat-file', '--batch'], `${ids.join('\n')}\n`)) || Buffer.alloc(0)
  for (let start = 0; start < output.length; ) {
    const end = output.indexOf('\n', start) + 1
    const [id = '', type, size] = output.toString('latin1', start, end - 1).split(' ')
    if (type === 'blob') blobs.set(id, output.subarray(end, end + Number(size)))
    start = type === 'blob' ? end + Number(size) + 1 : end
  }
  return blobs
}

/** The added and changed lines of each file, on the new side. Undefined when git cannot read one of the two states. */
export function changedRanges({ folder, base, head }: Revisions): Map<string, Ranges> | undefined {
  // With other signs, no line of a file can pass for a header.
  const style = [
    '-U0',
    '--inter-hunk-context=0',
    '--no-color',
    NO_SUBMODULES,
    '--no-ext-diff',
    '--no-textconv',
    '--no-prefix',
    '--output-indicator-new=>',
    '--output-indicator-old=<',
  ]
  const patch = git(folder, [
    '-c',
    'core.quotePath=false',
    'diff',
    ...style,
    '-M',
    '-l3000',
    base,
    ...(head ? [head] : []),
    '--',
  ])
  if (!patch) return undefined
  const untracked = head ? [] : (gitFields(folder, ['ls-files', '-z', '--others', '--exclude-standard']) ?? [])
  const changed = new Map<string, Ranges>(untracked.map((path) => [path, [[1, 999_999_999]]]))
  let ranges: Ranges = []
  for (const [, path, start, length = '1'] of patch
    .toString()
    .matchAll(/\n(?:\+\+\+ ([^\n\t]+)|@@ \S+ \+(\d+)(?:,(\d+))? @@)/g)) {
    if (path) {
      ranges = []
      changed.set(path.startsWith('"') ? path.slice(1, -1).replace(/\\(["\\])/g, '$1') : path, ranges)
    } else if (length !== '0') ranges.push([Number(start), Number(start) + Number(length) - 1])
  }
  return changed
}
