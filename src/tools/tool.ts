import type { Matches } from '../checkout/globs.js'
import type { Folders } from '../checkout/paths.js'
import type { Recogniser } from '../diff/printed.js'
import type { Findings } from '../model/findings.js'
import type { TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Repeater, Request, Runner } from './context.js'
import type { Driver } from './driver.js'
import type { EntryFormat } from './entries.js'

/** All that goldgate knows of one test tool. The rest of the code asks the table, and names no tool. */
export interface Tool {
  /** By the name that `runner` takes. `auto` picks the first, unless `autoRunner` names another. */
  runners?: Record<string, RunnerEntry>
  autoRunner?(project: Project): string
  /** For a tool that is heard inside any command. Loaded on use. */
  driver?(): Promise<Driver>
  /** For a runner that gives recipes of its own. */
  repeater?(): Promise<Repeater>

  // How `auto` recognises it. Every tool is asked one question before any is asked the next.
  /** What a user is told was looked for. */
  sign?: string
  ownsTests?(project: Project): boolean
  ownsProject?(project: Project): boolean
  /** These two are asked of each folder, the nearest first. The second is for weaker signs. */
  ownsFolder?(folder: string, project: Project): boolean
  mayOwnFolder?(folder: string, project: Project): boolean
  isLastResort?(project: Project): boolean
  /** For a folder that tools of several languages claim. */
  suite?: Suite
  /** The one setting that would run this project, where nothing is recognised. */
  advice?(project: Project): string | undefined | Promise<string | undefined>
  /** Matches a script that names it. */
  inScript?: RegExp

  // What it prints. These apply to any command's output, since a script may start any tool.
  /** Finds its diffs in a failure's text. They are looked for before unified diffs, and `looseDiffs` after. */
  diffs?: Recogniser
  looseDiffs?: Recogniser
  comparedValues?(text: string): [expected: string, actual: string] | undefined
  /** Its own stack frames, which are the same in every failure. */
  ownFrames?: RegExp
  /** The first line of a failure of each kind. */
  failures?: { timeout?: RegExp; crash?: RegExp; snapshot?: RegExp }
  /** Reads a failed TAP point that it wrote, where that means something else than TAP says. */
  tapFailure?(line: string, comments: string): TestResult | undefined
  /** What it prints when something has kept other tests from running. */
  stops?: [sign: RegExp, sentence: string][]
  /** The line that it prints for an error outside its tests. It is for a command in which the tool is not heard. */
  errors?: RegExp
  /** The flags that it would take from variables or from the user's settings, if this command starts it. */
  inheritedFlags?(script: string, env: Environment): string | undefined
  /** The variables that keep a command from answering with an earlier run's results. */
  uncached?(script: string, where: Folders & { env: Environment }): Environment | undefined
  /** Whether this source file, by its path from the root, cannot declare a test of this suite. */
  isOfOtherSuite?(file: string, suite: string, root: string): boolean
  /** Whether this command's stderr must be read together with its stdout. */
  needsStderr?(script: string, format: string): boolean
  /** Checks results that were read from a log against the checkout. */
  verified?(findings: Findings, root: string): Findings

  // Its snapshots.
  /** Paths that nothing but a snapshot is likely to have. */
  snapshotNames?: RegExp
  /** Tells its other snapshots by the files around them. All are paths from one folder. */
  snapshotsAmong?(files: readonly string[], read: (path: string) => string | undefined): (path: string) => boolean
  /** Tells files that are worth reviewing as snapshots, though a test may have other reasons to write them. */
  likelySnapshotsAmong?(files: readonly string[]): (path: string) => boolean
  /** What it writes beside its snapshots, and is none. */
  leftovers?: RegExp
  /** The start of a .snap file, which it does not compare, and the form in which it compares a file that has one. */
  header?: { pattern: RegExp; compared?(text: string): string }
  entries?: EntryFormat
  /** For a binary snapshot, the path of the file that says the same in words. The two are accepted together. */
  readableTwin?(path: string, content: Buffer): string | undefined
  received?: Received
  /** What any update command needs, so that it rewrites this tool's snapshots. */
  updateEnv?: Environment
  /** A call that holds its snapshot in the source. */
  inlineSnapshot?: RegExp
  /** How the calls start that compare with a file of any name. */
  fileSnapshotCalls?: string[]
  /** The path of a missing snapshot that a failure says it has written. */
  createdSnapshot?(failure: string): string | undefined
  /** Whether an inherited variable would make it rewrite snapshots and pass. */
  blesses?(name: string, value: string): boolean
  /** Flags under which its update drops the entries of the tests that they leave out. */
  narrowingFlags?: RegExp

  // Its update in a copy of the checkout. These apply to any update command.
  /** What every command in a sandbox needs. */
  sandboxEnv?: Environment
  /** Names of files whose relative paths may lead to what it needs outside the checkout. */
  manifests?: string[]
  /** What it looks for in the folders above the checkout. */
  foundAbove?: string[]
  /** The folders beside a file of such a name hold a build. The copy makes its own. */
  buildMarkers?: string[]
  /** Names of files that would lead back to the checkout. The copy makes its own. */
  uncopied?: RegExp
  /** The variables that keep it in the copy. `helper` stores a file, and returns its folder. */
  inCopy?(
    real: Folders & { env: Environment },
    copy: Folders,
    helper: (name: string, text: string) => string,
  ): Environment
}

export interface RunnerEntry {
  /** Loaded on use, so that reading result files starts fast. */
  load(): Promise<Runner>
  /** The inputs that mean nothing to it. */
  unused: ('envs' | 'runner-version' | 'update')[]
  /** Its tests declare their snapshots, so it notices by itself when a run writes one. */
  knowsSnapshots?: true
}

/** The files in which a tool leaves a failed test's output. */
export interface Received {
  /** A part of each one's name. */
  mention: string
  /** The names of their snapshots. */
  snapshots: RegExp
  /** The snapshots that one may be of, the likeliest first. `files` are the checkout's. */
  snapshotsOf(path: string, files: readonly string[]): string[]
}

export interface Suite {
  language: string
  /** Completes "This folder also has". */
  title: string
  /** Whether there are tests among the files of a folder that it claims. Default: yes. */
  hasTests?(files: readonly string[], read: (path: string) => string): boolean
}

export interface Project extends Folders {
  request: Request
  env: Environment
  matches: Matches
}
