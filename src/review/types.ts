import type { Snapshot } from '../model/snapshots.js'
import type { Diff, Leftover, Place, TestResult } from '../model/types.js'

// From small to large: a diff has places, and a place has edits. Edits that are alike make a rule, and the rules
// that come together make a pattern, which is one row of the review.

/** One block of a diff, or a few that only make sense together, such as the two ends of a move. */
export interface DiffPlace extends Snapshot {
  /** All rows of the diff. */
  rows: readonly string[]
  /** The indices of its own removed and added rows, in order. */
  changed: number[]
  edits: Edit[]
}

/**
 * Within a line: `text`, `space`, a `number`, or the number in a `name`. Of whole lines: `lines` that are added,
 * removed or rewritten, and lines that only `moved`.
 */
export type EditKind = 'text' | 'space' | 'number' | 'name' | 'lines' | 'moved'

export interface Edit {
  kind: EditKind
  place: DiffPlace
  /** The rows that it is on. */
  rows: number[]
  /** Whole lines are without their indentation, and each ends in LF. */
  before: string
  after: string
  /** The old line's text on both sides of `before`. */
  lead: string
  trail: string
  /** The rule that it shares with other places, once that is known. */
  rule: Rule | undefined
}

/**
 * How the edits of a rule differ. `carried`: only in words that they keep from the old text. `nearby`: in new words
 * that stand near them, or in their test's name. `free`: in values that nothing vouches for. `step`: they are numbers
 * that all moved by one amount. `metric`: they are numbers that moved alike.
 */
export type Hole = 'carried' | 'nearby' | 'free' | 'step' | 'metric'

export interface Rule {
  kind: EditKind
  edits: Edit[]
  /** Absent when the edits are all the same. */
  hole?: Hole
  /** Edits that are of its kind, but unlike the rest. They are not among `edits`. */
  outliers?: Edit[]
}

/** One change, made in many places. */
export interface Pattern {
  kind: 'pattern'
  rules: Rule[]
  /** The example's test comes first. */
  tests: TestResult[]
  /** Every place that has one of its edits. */
  places: DiffPlace[]
  /** Edits of one test that show each rule once. */
  example: Edit[]
  /** The changed lines of the places that count for no other item. */
  lines: number
  exceptions: (Exception | Missed)[]
  source?: Place
}

/** What one test has that fits no pattern. */
export interface Single {
  kind: 'single'
  tests: [TestResult]
  /** The most surprising comes first. */
  places: DiffPlace[]
  /** The edits in those that fit no pattern. */
  edits: Edit[]
  /** The diffs that are not split into places. */
  whole: Diff[]
  lines: number
  /** It stands out among changes that many tests share. */
  isOdd?: boolean
  /** Its test has other changes too. */
  isPart?: boolean
  source?: Place
}

/** Failures that have one reason, and no diff that says more. */
export interface Cause {
  kind: 'cause'
  tests: TestResult[]
  /** What the first of them says. */
  headline: string
  /** What the others say, where that differs in a number or a path. */
  headlines: string[]
  what: 'missing tool' | 'crash' | 'timeout' | 'failure'
  /** The innermost frame in the repository, if they share it. */
  origin?: Place
}

/** Snapshots of which there is only one thing to say, such as that they are gone. */
export interface Batch {
  kind: 'batch'
  what: 'added' | 'removed' | 'renamed' | 'binary' | 'unread'
  tests: TestResult[]
  snapshots: Snapshot[]
}

export type Item = Pattern | Single | Cause | Batch

/** A place that nearly fits a common pattern, or a few that miss it in the same way. */
export interface Exception {
  kind: 'exception'
  tests: TestResult[]
  places: DiffPlace[]
  /**
   * `edit`, in the first place, `differs` from the rule's, or is `extra` beside it. Where the place `lacks` a rule
   * that the others have, `edit` is the one that it does have.
   */
  reason: 'differs' | 'extra' | 'lacks'
  edit: Edit
  rule: Rule
}

/** Places that still have the old form of a common pattern. */
export interface Missed extends Leftover {
  kind: 'missed'
}

/** What there is to read, each thing once. */
export interface Reading {
  /** The rows of the table: odd changes, then what many tests share, then the rest. */
  items: Item[]
  /** The likeliest mistake comes first. */
  exceptions: (Exception | Missed)[]
  /** So few tests differ that each is shown whole, with no table. */
  isFew: boolean
  /** Changed lines that were too many to compare with the others. */
  unsorted: number
  /** Only some of the snapshots were searched for old forms. */
  isPartlySearched?: boolean
}
