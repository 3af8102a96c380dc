import type { Conclusion, Problem, TestResult } from '../../model/types.js'

// What the page gets, as JSON.

/** A test that simply passed. Rows are most of a large report, so they are compact. */
export type Row = [name: string, suite: number, durationMs: number]

export interface Card extends TestResult {
  /** Short labels, such as "new". */
  badges: string[]
  reason: string
  details: string[]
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
  /** `cards` has the lone failures, then each group's members from `first` on, then the other tests. */
  groups: { title: string; first: number; size: number }[]
  suites: string[]
  cards: Card[]
  rows: Row[]
}
