import type { Snapshot } from '../model/snapshots.js'
import type { ExplanationKind, Hunk, Leftover, Place, Region, Sign, SwitchOff, TestResult } from '../model/types.js'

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
 * Within a line: `text`, `space`, `colour`, a `number`, or the number in a `name`. Of whole lines: `lines` that are
 * added, removed or rewritten, and lines that only `moved`.
 */
export type EditKind = 'text' | 'space' | 'colour' | 'number' | 'name' | 'lines' | 'moved'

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

/** What a change is in. The one that its example is from comes first. */
interface Members {
  tests: TestResult[]
  snapshots: Snapshot[]
  explained?: Explained
}

/** What trials have shown of a change's examples. */
export interface Explained {
  kind: ExplanationKind
  /** Each is one hunk, or some that need each other. */
  causes: Hunk[][]
  /** In how many of its snapshots that was seen. */
  examples: number
  /** Without a cause, the files in which that is known to be. */
  files: string[]
  /** Some of its edits have a cause, and others have none. */
  isPartial?: boolean
  /** Of an odd change: whether a common change has all of its hunks too. */
  standing?: 'own' | 'shared'
}

/** The changed lines that a change stands for: some places, and the diffs that were not split into any. */
export interface OwnLines {
  places: DiffPlace[]
  whole: Snapshot[]
  lines: number
  /** Where it has taken in all other places of its snapshots, those for which it has its flag and its id. */
  oddPlaces?: DiffPlace[]
}

/** One change, made in many places. */
export interface Pattern extends Members {
  kind: 'pattern'
  rules: Rule[]
  /** Every place that has one of its edits, and no exception. */
  places: DiffPlace[]
  /** Edits of one snapshot that show each rule once. */
  example: Edit[]
  /** The changed lines of the places that count for no other item. */
  lines: number
  exceptions: (Exception | Missed)[]
  source?: Place
}

/** What one snapshot has that fits no pattern. Among a few failures, it is all that one test has. */
export interface Single extends Members, OwnLines {
  kind: 'single'
  tests: [TestResult]
  /** The edits in its places that fit no pattern. The most surprising comes first. */
  edits: Edit[]
  /** Hardly any other snapshot has a change of its sort. */
  isOdd?: boolean
  /** Its test has other changes too. */
  isPart?: boolean
  source?: Place
}

/** Failures that have one reason, and no diff that says more. */
export interface Fault extends Members {
  kind: 'fault'
  /** What the first of them says. */
  headline: string
  /** What the others say, where that differs in a number or a path. */
  headlines: string[]
  what: 'missing tool' | 'crash' | 'timeout' | 'failure'
  /** The innermost frame in the repository, if they share it. */
  origin?: Place
}

/** Snapshots of which there is only one thing to say, such as that they are gone. */
export interface Batch extends Members {
  kind: 'batch'
  what: 'added' | 'removed' | 'renamed' | 'binary' | 'unread'
}

/**
 * How a place misses a common rule. Its `edit` `differs` from the rule's, or is `extra` beside it. Where the place
 * `lacks` a rule that the others have, or has lost a `value` that they keep, `edit` is the one that it does have.
 */
export interface Deviation {
  reason: 'differs' | 'extra' | 'lacks' | 'value'
  edit: Edit
  rule: Rule
}

/** A place that nearly fits a common pattern, or a few that miss it in the same way. The deviation is the first's. */
export interface Exception extends Members, OwnLines, Deviation {
  kind: 'exception'
  /** All that is odd in its places. */
  edits: Edit[]
  pattern: Pattern
}

/** Places that still have the old form of a common pattern. They did not change, so it has no members. */
export interface Missed extends Members, Leftover {
  kind: 'missed'
  pattern?: Pattern
}

/** Output that got worse in one way, however many snapshots have it. */
export interface Warning extends Members, OwnLines {
  kind: 'warning'
  sign: Sign
}

/** Tests that the branch has switched off in one way. */
export interface SwitchedOff extends Members {
  kind: 'switched-off'
  by: SwitchOff['by']
}

/** What changed alike in some images, or in one alone. */
export interface Picture extends Members {
  kind: 'picture'
  /** What its regions have in common: how they look, or the colour that changed. */
  traits: string[]
  /** Its regions in the first of its images. Empty if no difference can be seen. */
  regions: Region[]
  /** Some regions have no more in common than their colours. */
  isVaried: boolean
  /** Its images have it as an `extra`, or it `differs` from the `usual` one in that place, or it stands `alone`. */
  oddity?: { reason: 'extra' | 'differs' | 'alone'; usual: Picture; others: number }
  exceptions: Picture[]
}

export type Item = Pattern | Single | Picture | Fault | Batch | Exception | Missed | Warning | SwitchedOff

/** A row of the review, and what a person decides on. */
export type Change = Item & { id: string }

export type { Flag } from '../model/change-list.js'

/** What there is to read, each thing once. */
export interface Reading<Row extends Item = Change> {
  /** The flagged ones, with the likeliest mistake first. Then what many snapshots share, and then the rest. */
  items: Row[]
  /** So few tests differ that each is shown whole, with no table. */
  isFew: boolean
  /** Changed lines that were too many to compare with the others. */
  unsorted: number
  /** Only some of the snapshots were searched for old forms. */
  isPartlySearched?: boolean
}
