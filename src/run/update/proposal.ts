import { movedSpans, withSpansLeft } from '../../accept/spans.js'
import { twinFor } from '../../accept/twins.js'
import type { Diff, Span, TestResult } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'

/** A snapshot's new value, before it is known whether it may be offered. */
export interface Proposal {
  path: string
  /** Tells it from the file's other snapshots, and is the same after every update. */
  key: string
  kind: 'entry' | 'inline' | 'file'
  /** A side is absent where the entry or the file is. Of an inline value, only the changed lines. */
  old?: string
  next?: string
  /** The text in which the whole new value stands. */
  value?: string
  /** Its lines in the file that the update wrote. Absent if it is all of that. */
  spans?: Span[]
  diff: Diff
  /** Its test, once for each project or target in which that runs. */
  owners: TestResult[]
  /** For one that is to go, every test that may still need it. */
  users?: TestResult[]
  /** Another test may compare with it too. */
  mayBeShared?: boolean
  /** goldgate has given it other line ends than its tool wrote. */
  isConverted?: boolean
  /** The user's own run has left it in a file, and no update has made it. */
  isHanded?: boolean
}

export interface UpdatedFile extends FileChange {
  proposals: Proposal[]
  /** A binary file that says the same. */
  twin?: FileChange
  /** Its twin cannot be taken apart, so it is all the proposals or none. */
  isWhole?: boolean
}

export const NO_BYTES: Buffer = Buffer.alloc(0)

export const isRemoval = ({ next }: Proposal): boolean => next === undefined

export function hasCrashed(test: TestResult): boolean {
  return test.kind === 'crash' || test.kind === 'timeout' || test.kind === 'interrupted'
}

/** The file and its twin with only the `taken` proposals, and where their spans then are. */
export function withOnly(
  file: UpdatedFile,
  taken: ReadonlySet<Proposal>,
): FileChange & { twin?: FileChange; moved: Map<Span, Span> } {
  const { path, before, after, proposals, twin } = file
  const spansOf = (isTaken: boolean): Span[] =>
    proposals.flatMap((own) => (taken.has(own) === isTaken ? (own.spans ?? []) : []))
  const left = spansOf(false)
  const moved = movedSpans(spansOf(true), left)
  if (left.length === 0) return { path, before, after, twin, moved }
  const mixed = withSpansLeft(before ?? NO_BYTES, after ?? NO_BYTES, left)
  return { path, before, after: mixed, twin: twin && { ...twin, after: twinFor(mixed, file, twin) }, moved }
}
