import type { Problem, Report, Results, TestResult } from './model.js'

export interface Place {
  file: string
  line?: number
}

/** What a format knows about where a failure is, for when its `file` is not in the checkout. */
export interface Clue {
  /** Tried in order. When absent, the stack frames in the failure's text are. */
  places?: Place[]
  /** Files that may declare the test, the likeliest first. */
  sources?: string[]
  /** Identifiers that lead to the declaration within such a file, the outermost first. */
  symbols?: string[]
}

export interface Finding extends TestResult {
  /** The Rust snapshot tool that failed it, and for expect-test the two texts as read. */
  snapshot?: { tool: 'insta' | 'expect-test'; expected?: string; actual?: string }
  clue?: Clue
}

export interface FoundProblem extends Problem {
  clue?: Clue
}

/** Results whose paths are still as some tool printed them. */
export interface Findings extends Results {
  tests: Finding[]
  problems: FoundProblem[]
  /** Whole reports among the files, whose paths are already the repository's. */
  stored?: Report[]
}
