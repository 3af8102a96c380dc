import { joinResults } from './results.js'
import type { Place, Problem, Report, Results, Shard, TestResult } from './types.js'

/** What a format knows about where a failure is, for when its `file` is not in the checkout. */
export interface Clue {
  /** Tried in order. When absent, the stack frames in the failure's text are. */
  places?: Place[]
  /** Files that may declare the test, the likeliest first. */
  sources?: string[]
  /** Identifiers that lead to the declaration within such a file, the outermost first. */
  symbols?: string[]
  /** Gives `sources` and `symbols`, where they take work. Most failures have a frame, and never need them. */
  guess?: () => Clue
}

/** A snapshot's two values, as its tool had them when it failed the test. */
export interface GivenValue {
  /** Absent if the snapshot is missing. */
  expected?: string
  actual: string
}

/** A snapshot's file, as the tool that compared it names it. */
export interface ComparedFiles {
  snapshot: string
  /** The file in which it has left the test's output. Absent if it has written that over the snapshot. */
  output?: string
  /** The snapshot was missing, and the tool may have written it. */
  isNew?: boolean
}

export interface Finding extends TestResult {
  /** Of its snapshots that differed. They are never stored. */
  compared?: ComparedFiles[]
  /** Of its snapshots that differed, where the tool hands them over. They are never stored. */
  values?: GivenValue[]
  /** The Rust snapshot tool that failed it, and for expect-test the two texts as read. */
  snapshot?: { tool: 'insta' | 'expect-test'; expected?: string; actual?: string }
  clue?: Clue
  /** A Rust test binary that printed no suite. That is a result only if the manifest gives it a harness of its own. */
  bareTarget?: { selector: string[]; source?: string; packageDir?: string }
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
  /** The exit codes with which the tool that wrote them says that tests failed, if it is known. */
  failureCodes?: number[]
  /** That tool fails its run for something else that they have, such as a todo that timed out. */
  explainsExit?: boolean
  /** The shards that they are of, where that tool has split its tests. */
  shards?: Shard[]
}

export function joinFindings(parts: Findings[]): Findings {
  const withTests = parts.filter(({ tests }) => tests.some(({ status }) => status === 'failed'))
  const codes = withTests.map(({ failureCodes }) => failureCodes)
  return {
    ...joinResults(parts),
    stored: parts.flatMap(({ stored = [] }) => stored),
    failureCodes: codes.length > 0 && codes.every(Boolean) ? (codes.flat() as number[]) : undefined,
  }
}
