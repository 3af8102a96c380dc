import { constants } from 'node:fs'
import { join } from 'node:path'
import { toCrlf, toLf } from '../../accept/line-ends.js'
import { checkedOutAsCrlf } from '../../checkout/git.js'
import { contentOf, statOf } from '../../checkout/paths.js'
import { blobIdsOf, blobSizes, type Revisions, readBlobs, type Touched } from '../../checkout/revisions.js'
import type { Replacement } from '../../diff/align.js'
import { lineEdits } from '../../diff/edits.js'
import { linesOf, unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { Hunk } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'

/** A file that the branch touches. `before` is the base's, and `after` the checkout's, which is what the tests saw. */
export interface BranchFile extends FileChange {
  /** Its path before it was renamed. */
  from?: string
}

/** A hunk that a trial can undo. Without `lines` it is the whole file or, as `status` says, only its name. */
export interface Candidate {
  file: BranchFile
  lines?: Replacement
  status?: Hunk['status']
  removed: string
  added: string
}

/** Of all files together, on both sides. */
const MAX_BYTES = 256 * 1024 * 1024
/** Of a hunk's diff in the report. It is cut between lines, since half a secret could not be masked. */
const MAX_KEPT_LINES = 40
const MAX_KEPT_BYTES = 20_000

/** Both sides of these files. It throws if they cannot be had. */
export function branchFiles(touched: readonly Touched[], { folder, head }: Revisions, root: string): BranchFile[] {
  const ids = blobIdsOf(touched)
  const sizes = blobSizes(folder, ids)
  if (sizes.size < ids.length) throw new Error("this clone lacks the content of some of the base's files")
  const bytes = [...sizes.values(), ...touched.map(({ path }) => statOf(join(root, path))?.size ?? 0)]
  if (bytes.reduce((sum, size) => sum + size, 0) > MAX_BYTES) throw new Error('the changed files have over 256 MiB')
  const blobs = readBlobs(folder, ids)
  const converted = checkedOutAsCrlf(
    root,
    touched.map(({ path }) => path),
  )
  return touched.flatMap(({ path, from, ...sides }): BranchFile | [] => {
    const [stored, committed] = [blobs.get(sides.before ?? ''), blobs.get(sides.after ?? '')]
    const after = sides.after === undefined ? undefined : contentOf(join(root, path))
    // It is too large, or this checkout is of another commit.
    if (sides.after !== undefined && !after) return []
    const isConverted = stored && converted.has(path) && !stored.includes(0) && after?.includes('\r\n') !== false
    const before = isConverted ? toCrlf(toLf(stored)) : stored
    const mode = statOf(join(root, path))?.mode
    const isExecutable = mode === undefined ? before?.indexOf('#!') === 0 : (mode & constants.S_IXUSR) !== 0
    // An earlier step may have edited it, or the job has checked out another commit. Those edits are not the branch's.
    const isOther = head !== undefined && committed && after && !toLf(committed).equals(toLf(after))
    return {
      path,
      from,
      before: isOther && before ? withOnlyEditsOf(committed, before, after) : before,
      after,
      isExecutable,
    }
  })
}

/** A byte is a character, so that any encoding comes back as it was. */
const byteLinesOf = (content: Buffer | undefined): string[] => linesOf(content?.toString('latin1') ?? '')
const textOf = (lines: string[]): string => Buffer.from(lines.join(''), 'latin1').toString()

/** The text that `after` would have without those of its edits which `committed` has too. */
function withOnlyEditsOf(committed: Buffer, before: Buffer, after: Buffer): Buffer {
  const contentOfHunk = ({ removed, added }: Candidate): string => `${removed}\0${added}`.replaceAll('\r', '')
  const own = new Set(lineHunksOf({ path: '', before, after: committed }).map(contentOfHunk))
  const file = { path: '', before, after }
  return contentWithout(
    file,
    lineHunksOf(file).filter((hunk) => own.has(contentOfHunk(hunk))),
  ) as Buffer
}

export function candidatesIn(file: BranchFile): Candidate[] {
  const { from, before, after } = file
  const [removed = '', added = ''] = [before, after].map((content) => (content?.includes(0) ? '' : content?.toString()))
  if (!before || !after) return before || after ? [{ file, status: after ? 'added' : 'removed', removed, added }] : []
  const renaming: Candidate[] = from ? [{ file, status: 'renamed', removed: from, added: file.path }] : []
  if (!before.includes(0) && !after.includes(0)) return [...renaming, ...lineHunksOf(file)]
  return before.equals(after) ? renaming : [...renaming, { file, removed, added }]
}

function lineHunksOf(file: BranchFile): Candidate[] {
  const [old, next] = [byteLinesOf(file.before), byteLinesOf(file.after)]
  return lineEdits(old, next).map((lines) => ({
    file,
    lines,
    removed: textOf(old.slice(lines.oldStart, lines.oldEnd)),
    added: textOf(next.slice(lines.newStart, lines.newEnd)),
  }))
}

/** The files that these hunks are in, as they are without them. A file may go, or come back under its old name. */
export function filesWithout(undone: readonly Candidate[]): FileChange[] {
  return [...groupBy(undone, ({ file }) => file)].flatMap(([file, own]) => {
    const { path, from = path, isExecutable } = file
    const edits = own.filter(({ status }) => status !== 'renamed')
    const after = contentWithout(file, edits)
    return edits.length < own.length ? [{ path }, { path: from, after, isExecutable }] : [{ path, after, isExecutable }]
  })
}

function contentWithout({ before, after }: BranchFile, undone: readonly Candidate[]): Buffer | undefined {
  if (undone.some(({ lines }) => !lines)) return before
  const [old, next] = [byteLinesOf(before), byteLinesOf(after)]
  const edits = undone.flatMap(({ lines }) => lines ?? []).sort((a, b) => a.newStart - b.newStart)
  const pieces = edits.flatMap(({ oldStart, oldEnd, newStart }, index) => [
    next.slice(edits[index - 1]?.newEnd ?? 0, newStart).join(''),
    old.slice(oldStart, oldEnd).join(''),
  ])
  return Buffer.from(pieces.join('') + next.slice(edits.at(-1)?.newEnd ?? 0).join(''), 'latin1')
}

/** What the report says of it. One that only removes lines is on the line that follows them. */
export function hunkOf({ file, lines, status }: Candidate): Hunk {
  const isText = status !== 'renamed' && !file.before?.includes(0) && !file.after?.includes(0)
  const [old, next] = isText ? [byteLinesOf(file.before), byteLinesOf(file.after)] : [[], []]
  const { oldStart, oldEnd, newStart, newEnd } = lines ?? {
    oldStart: 0,
    oldEnd: old.length,
    newStart: 0,
    newEnd: next.length,
  }
  const line = Math.max(1, Math.min(newStart + 1, next.length))
  const lead = Math.min(1, newStart)
  const isCut = Math.max(oldEnd - oldStart, newEnd - newStart) > MAX_KEPT_LINES
  const side = (all: string[], start: number, end: number): string =>
    textOf(all.slice(start - lead, isCut ? Math.min(end, start + MAX_KEPT_LINES) : end + 1)).replaceAll('\r\n', '\n')
  const diff = unifiedDiff(side(old, oldStart, oldEnd), side(next, newStart, newEnd), [
    oldStart - lead,
    newStart - lead,
  ])
  const patch = isCut ? `${diff}\\ The rest of this hunk is left out\n` : diff
  return {
    file: file.path,
    line,
    endLine: Math.max(line, newEnd),
    patch: patch.length > MAX_KEPT_BYTES ? '' : patch,
    status,
  }
}
