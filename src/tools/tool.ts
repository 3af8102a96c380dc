import type { EditedText } from '../checkout/edited-texts.js'
import type { Matches } from '../checkout/globs.js'
import type { Folders } from '../checkout/paths.js'
import type { Recogniser } from '../diff/printed.js'
import type { SwitchOff, TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { FileChange, Request } from './context.js'
import type { EntryFormat } from './entries.js'
import type { InlineSyntax } from './inline-values.js'

/** All that goldgate knows of one test tool. The rest of the code asks the table, and names no tool. */
export interface Tool {
  /** By the name that `runner` takes. `auto` picks the first that heeds the inputs. */
  runners?: Record<string, RunnerTraits>

  // How `auto` recognises it. The strongest claim on the tests wins, and else the nearest folder's.
  /** What a user is told was looked for. */
  sign?: string
  /** By the tests that are `named`, by the `project`, or as a `last` resort, which comes after every folder's. */
  claimsTests?(project: Project): 'named' | 'project' | 'last' | undefined
  claimsFolder?(folder: string, project: Project): 'surely' | 'maybe' | undefined
  /** For a folder that tools of several languages claim. */
  suite?: Suite
  /** The one setting that would run this project, where nothing is recognised. */
  advice?(project: Project): string | undefined | Promise<string | undefined>
  /** Matches a script that names it. */
  inScript?: RegExp

  // What it prints. These apply to any command's output, since a script may start any tool.
  /** What a command needs, in case it starts this tool. */
  inCommand?(script: string, where: Folders & { env: Environment }): CommandNeeds | undefined
  /** Finds its diffs in a failure's text. Unless they are `distinct`, unified diffs are looked for first. */
  diffs?: { find: Recogniser; distinct?: true }
  comparedValues?(text: string): [expected: string, actual: string] | undefined
  /** Its own stack frames, which are the same in every failure. */
  ownFrames?: RegExp
  /** The first line of a failure of each kind. */
  failures?: { timeout?: RegExp; crash?: RegExp; snapshot?: RegExp }
  /** What it prints when something has kept other tests from running. */
  stops?: [sign: RegExp, sentence: string][]
  /** The line that it prints for an error outside its tests. It is for a command in which the tool is not heard. */
  errors?: RegExp

  // What keeps its tests from counting.
  /** The lines of its own kind with which an edit switches tests off. The marks of a language are found without it. */
  switchesIn?(edited: EditedText): TestSwitch[]

  // Its snapshots.
  /** Paths that nothing but a snapshot is likely to have. */
  snapshotNames?: RegExp
  /**
   * Tells its other snapshots by the files around them. All are paths from one folder. One that is only `likely`
   * is worth reviewing, though a test may have other reasons to write it.
   */
  snapshotsAmong?(
    files: readonly string[],
    read: (path: string) => string | undefined,
  ): (path: string) => boolean | 'likely'
  /** What it writes beside its snapshots, and is none. */
  leftovers?: RegExp
  /** The files in which it has kept these new snapshots for review, and that have nothing else. */
  settledBy?(written: readonly Written[]): string[] | Promise<string[]>
  /** The start of a .snap file, which it does not compare, and the form in which it compares a file that has one. */
  header?: { pattern: RegExp; compared?(text: string): string }
  entries?: EntryFormat
  outputFiles?: OutputFiles
  /** A call that holds its snapshot in the source. */
  inlineSnapshot?: RegExp
  /** Reads those snapshots, for the review of the committed ones. */
  inlineSyntax?: InlineSyntax
  /** How the calls start that compare with a file of any name. */
  fileSnapshotCalls?: string[]
  /** Whether an inherited variable would make it rewrite snapshots and pass. */
  blesses?(name: string, value: string): boolean
  /** Flags under which its update drops the entries of the tests that they leave out. */
  narrowingFlags?: RegExp

  // Its trials. These apply to any command.
  /**
   * What every command in a sandbox needs, and what an update needs to rewrite this tool's snapshots. For a failure
   * that `isUpdateFor` matches, the tests' own command with those variables is the whole update.
   */
  trialEnv?: { always?: Environment; update?: Environment; isUpdateFor?: RegExp }
  /** Names of files whose relative paths may lead to what it needs outside the checkout. */
  manifests?: string[]
  /** What it looks for in the folders above the checkout. */
  foundAbove?: string[]
  /** What would lead back to the checkout, so that the copy makes its own: files, and a build by a file beside it. */
  uncopied?: { names?: RegExp; foldersBeside?: string[] }
  /** The variables that keep it in the copy. `helper` stores a file, and returns its folder. */
  inCopy?(
    real: Folders & { env: Environment },
    copy: Folders,
    helper: (name: string, text: string) => string,
  ): Environment
}

/** A file that accepting has written, by its absolute path. */
export interface Written {
  file: string
  before?: Buffer
  after: Buffer
}

/** A line that keeps tests from counting. Without `by`, each test's status says how. */
export interface TestSwitch extends Pick<SwitchOff, 'line' | 'text'> {
  by?: SwitchOff['by']
  covers(test: TestResult): boolean
}

export interface RunnerTraits {
  /** The inputs that mean nothing to it. */
  unused: ('envs' | 'runner-version' | 'update')[]
  /** Its tool has a driver, and is heard inside any command. */
  isHeard?: true
  /** Its tests declare their snapshots, so it notices by itself when a run writes one. */
  knowsSnapshots?: true
}

export interface CommandNeeds {
  /** The variables that keep it from answering with an earlier run's results. */
  env?: Environment
  /** The flags that the tool takes from variables or from the user's settings. */
  flags?: string
  /** Its stderr must be read together with its stdout. */
  needsStderr?: boolean
}

/** The files in which a tool leaves a failed test's output. They need no update. */
export interface OutputFiles {
  /** A failure that has left one says this. */
  mention: string
  /** The snapshots that it creates empty for a new test. */
  placeholders?: RegExp
  /** The new snapshots that a run has left. Without `startedMs`, goldgate did not start that run. */
  find(failures: string[], root: string, startedMs: number | undefined): FileChange[]
}

export interface Suite {
  language: string
  /** Completes "This folder also has". */
  title: string
  /** Whether there are tests among the files of a folder that it claims. Default: yes. */
  hasTests?(files: readonly string[], read: (path: string) => string): boolean
  /** Whether this source file, by its path from the root, cannot declare a test of this suite. */
  excludes?(file: string, suite: string, root: string): boolean
}

export interface Project extends Folders {
  request: Request
  env: Environment
  matches: Matches
}
