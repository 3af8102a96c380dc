import type { Conclusion, Diff, Problem, TestResult } from '../../model/types.js'

// What the page gets, as JSON.

/** A test that simply passed. Rows are most of a large report, so they are compact. */
export type PassedRow = [name: string, suite: number, durationMs: number]

export interface Card extends TestResult {
  /** Short labels, such as "new". */
  badges: string[]
  reason: string
  details: string[]
  /** Of the change that it stands for. */
  id?: string
  /** A committed snapshot rather than a test. */
  committed?: true
}

/** A pattern, an exception, a warning or a cause. */
export interface SharedItem {
  id: string
  title: string
  facts: string[]
  /** An excerpt of the first member's diffs. */
  example: Diff[]
  members: number[]
}

/** Missed places, or lines that switch tests off. No card stands for them, so they say under which filter they show. */
export interface LinesItem {
  id: string
  title: string
  lines: string[]
  /** Absent for all. */
  filter?: 'failed' | 'changed'
}

/** A card that stands alone may say which part of it is its own. */
export interface LoneItem {
  id: string
  card: number
  own?: Diff[]
  isOdd?: boolean
}

export type PageItem = SharedItem | LinesItem | LoneItem

/** A table of changes: each one's title, its count, its likely source and its id. */
export interface Overview {
  headings: string[]
  rows: string[][]
}

export interface PageData {
  name: string
  conclusion: Conclusion
  tally: string
  problems: Problem[]
  notes: string[]
  /** Tests of the baseline that are gone. */
  removed: string[]
  /** The commands that accept the changes, each with what it takes, and what they leave out. */
  accept: { commands: [lead: string, command: string][]; notes: string[] }
  overviews: Overview[]
  /** What to read, in order, by position in `cards`. */
  items: PageItem[]
  /** Base64, by SHA-256. */
  images: Record<string, string>
  suites: string[]
  cards: Card[]
  rows: PassedRow[]
}
