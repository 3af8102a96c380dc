import type { Diff, Place, TestResult } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'
import type { Owners } from './owners.js'

/** The least of a changed file that can be accepted by itself: an entry, a test's lines, or all of it. */
export interface Part {
  path: string
  /** Tells it from the file's other parts, and is the same after every update. */
  key: string
  kind: 'entry' | 'inline' | 'file'
  /** A side is absent where the entry or the file is. */
  old?: string
  next?: string
  owner?: TestResult
  /** For a part that is to go, every test that may still need it. */
  users?: TestResult[]
}

/** A changed file in its parts. */
export interface SplitFile {
  parts: Part[]
  /** The file as it would be with only these parts changed. */
  changesWith(parts: Part[]): FileChange[]
  diffOf(parts: Part[]): Diff
  /** The diff of a binary file that says the same. That cannot be split, so it is all the parts or none. */
  twin?: Diff
}

/** What is known of the run whose changes are shared out. */
export interface Evidence {
  root: string
  owners: Owners
  /** The assertion behind each snapshot file, where the tool says. */
  assertions?: Map<string, Place>
}

/** What becomes of a part. One that is `dropped` is not even shown. */
export type Fate = 'taken' | 'dropped' | { withheld: string }
export type Fates = Map<Part, Fate>

export const NO_BYTES: Buffer = Buffer.alloc(0)

export const isRemoval = ({ next }: Part): boolean => next === undefined
export const takenAmong = (parts: Part[], fates: Fates): Part[] => parts.filter((part) => fates.get(part) === 'taken')

export function hasCrashed(test: TestResult | undefined): boolean {
  return test?.kind === 'crash' || test?.kind === 'timeout' || test?.kind === 'interrupted'
}
