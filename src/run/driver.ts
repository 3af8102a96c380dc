import type { Findings } from '../model/findings.js'
import type { Shard, TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { FormatName } from '../settings/names.js'
import type { Context } from '../tools/context.js'

/** What one invocation is to run. */
export interface Selection {
  /** Files or packages, as the tool takes them. Empty for all. */
  targets: string[]
  /** The user's further arguments. */
  args: string[]
  jobs?: number
  shard?: Shard
  /** On a retry, the tests that failed. */
  failed?: TestResult[]
}

/** The tool as this project has it. */
export interface Installed {
  /** The words that start it, and those by which a contributor would. */
  program: string[]
  name: string[]
  env?: Environment
  /** What the project's own test script passes. */
  args?: string[]
  targets?: string[]
}

/** How to drive a test tool that the project brings along. */
export interface Driver {
  title: string
  /** Throws an InstallError that says how to get it. */
  find(context: Context): Installed
  format: FormatName
  /** The arguments that make it write `report`. Files may be put in `scratch`. */
  invocation(selection: Selection, report: string, scratch: string, context: Context): Planned
  /** What runs this test and its neighbours again. `file` is from the working directory. */
  targetOf?(test: TestResult, file: string | undefined): string | undefined
  /** The arguments that rerun just this test. */
  rerun(test: TestResult, target: string, args: string[]): string[]
  /** Whether the update may mend a failure that does not speak of snapshots. `file` is the test's, and absolute. */
  isMendable?(failure: string, file: string): boolean
  /** The arguments that rewrite snapshots. */
  update?(selection: Selection, scratch: string, context: Context): Planned
  /** Adds what its main report lacks. */
  refine?(findings: Findings, scratch: string): Promise<Findings>
  /** For a tool whose report is its output: what of a line to log. */
  logged?(line: string): string
  /** Its exit code for having found no tests. */
  emptyCode?: number
}

export interface Planned {
  /** Absent when this shard has nothing to run. */
  args?: string[]
  env?: Environment
}
