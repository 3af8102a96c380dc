import type { Conclusion, Diff, Problem, TestResult } from '../../model/types.js'

// What the page gets, as JSON.

/** A test that simply passed. Rows are most of a large report, so they are compact. */
export type Row = [name: string, suite: number, durationMs: number]

export interface Card extends TestResult {
  /** Short labels, such as "new". */
  badges: string[]
  reason: string
  details: string[]
  /** A committed snapshot rather than a test. */
  committed?: true
}

/** A cluster or a cause. */
export interface SharedItem {
  title: string
  facts: string[]
  /** The first member's diffs, with only this change. */
  example: Diff[]
  members: number[]
}

export interface PageData {
  name: string
  conclusion: Conclusion
  tally: string
  problems: Problem[]
  notes: string[]
  /** Tests of the baseline that are gone. */
  removed: string[]
  /** The commands that accept the changes, and what they leave out. */
  accept: { commands: string[]; leftOut: string }
  /** What to read, in order, by position in `cards`. A card that stands alone may say which part of it is its own. */
  items: (SharedItem | { card: number; own?: Diff[] })[]
  /** Base64, by SHA-256. */
  images: Record<string, string>
  suites: string[]
  cards: Card[]
  rows: Row[]
}
