import type { Flag } from '../../model/change-list.js'
import type { Conclusion, Diff, Problem, TestResult } from '../../model/types.js'

// What the page gets, as JSON.

/** A test that simply passed. Rows are most of a large report, so they are compact. */
export type PassedRow = [name: string, suite: number, durationMs: number]

export interface Card extends TestResult {
  /** Short labels, such as "new". */
  badges: string[]
  reason: string
  details: string[]
  /** A committed snapshot rather than a test. */
  committed?: true
}

/** A line of a file that did not change, or that switches tests off. */
export interface ShownLine {
  place: string
  text: string
  /** The part of it to mark. */
  word?: string
}

/** A change of the review. */
export interface PageChange {
  id: string
  flag?: Flag
  title: string
  /** The filter under which it shows if it has no members. Absent for all. */
  filter?: 'failed' | 'changed'
  /** Its tests, by position in `cards`. */
  members: number[]
  /** It is shown as its one test. */
  isOfOneTest?: true
  /** An excerpt of the first member's diffs. Without one, that member is shown whole. */
  example: Diff[]
  facts: string[]
  cause?: { facts: string[]; hunks: Diff[] }
  lines?: ShownLine[]
  /** A number for each snapshot that accepting it would write. Changes that share a snapshot share its number. */
  offers?: number[]
}

export interface PageRow {
  /** The change that it leads to. The row for all the rest leads to the first of those. */
  id: string
  isRest?: true
  title: string
  size: string
  /** Such as "2 exceptions", and the first of them. */
  exceptions?: { text: string; id: string }
  causedBy: string
}

/** A table of changes. */
export interface Overview {
  title: string
  /** What it counts. */
  heading: string
  rows: PageRow[]
}

export interface PageData {
  name: string
  /** Tells this report from another at the same address, whose choices must not count here. */
  key: string
  conclusion: Conclusion
  tally: string
  problems: Problem[]
  notes: string[]
  /** Tests of the baseline that are gone. */
  removed: string[]
  accept: {
    /** Each with what it takes. */
    commands: [lead: string, command: string][]
    notes: string[]
    /** The command that takes `--change` at its end, if there is one. */
    choosing?: string
  }
  overviews: Overview[]
  /** What to read, in order. */
  changes: PageChange[]
  /** Base64, by SHA-256. */
  images: Record<string, string>
  suites: string[]
  cards: Card[]
  rows: PassedRow[]
}
