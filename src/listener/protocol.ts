// What goldgate and the listeners in a command's processes tell each other, through the files of one folder.
// listener/ runs in the project's own Node, which may be old, so it keeps to plain built-ins.

/** The folder's name. It is found as an entry of PATH, the one variable that every task runner passes on. */
export const SESSION = 'goldgate-listener'
export const INSTRUCTIONS_FILE = 'instructions.json'
/** A line of JSON for each `FailedStep`. */
export const STEPS_FILE = 'steps.jsonl'
/** A line of JSON for each `Unhooked`. */
export const UNHOOKED_FILE = 'unhooked.jsonl'
/** A line of JSON for each `Progress`. It is written only under `showsProgress`. */
export const PROGRESS_FILE = 'progress.jsonl'
/** Holds a folder for each run of a tool, with the files below. */
export const RUNS_FOLDER = 'runs'
export const RUN_FILES = {
  start: 'start.json',
  report: 'report',
  /** Both streams in their order, and stdout alone. */
  output: 'output',
  stdout: 'stdout',
  /** An `Input` on each line, which the tool cannot take. */
  refused: 'refused',
  /** A line of JSON for each `Remark`. */
  remarks: 'remarks.jsonl',
  /** A line of JSON for each `HeardValue`. */
  mismatches: 'mismatches.jsonl',
  end: 'end.json',
}

/** What brings the listeners into a process. */
export interface Setup {
  /** Each `value` goes in front of what its variable holds. */
  variables: { name: string; value: string; separator: string }[]
  /** The folder of a program's shim, by the program's name. */
  shims: Record<string, string>
}

/** The inputs that choose tests and say how to run them. */
export interface TestInputs {
  /** Paths from `base`, or whatever else the tool takes as names of tests. Empty for all. */
  targets: string[]
  base: string
  /** Whether the targets take the place of the command's own. Otherwise they narrow those. */
  replaces: boolean
  args: string[]
  jobs?: number
  shard?: { index: number; count: number }
}

export interface Instructions extends TestInputs {
  /** The tools must print and write just what they would unheard. Otherwise they write no snapshot. */
  isPassive: boolean
  again?: Again
  /** Narrows any other choice to these absolute files and, where the tool can, to the tests of these names. */
  only?: { files: string[]; names: string[] }
}

/** One tool's process is being started again: on these absolute files, and maybe to update their snapshots. */
export interface Again {
  tool: string
  files?: string[]
  update?: boolean
}

export interface Session extends Instructions {
  /** Whether finding no tests is no failure of a tool's, since others may have been chosen. */
  mayBeEmpty: boolean
  showsProgress: boolean
  setup: Setup
  /** The SHA-256 of each variable that the command was given, so that no secret among them is written down. */
  inherited: Record<string, string>
}

/** How a tool's process was started. */
export interface Start {
  tool: string
  time: number
  command: string[]
  cwd: string
  /** `true` stands for the inherited value. */
  env: Record<string, string | true>
  /** The words by which a contributor would start it, if they are not the tool's usual ones. */
  program?: string[]
  /** Its arguments, without those that name tests. */
  flags: string[]
}

export type Input = 'tests' | 'args' | 'jobs' | 'shard'

/** What a tool's report does not say. */
export interface Remark {
  /**
   * What `text` is:
   * - `unfinished`: the name of a test that never ended.
   * - `stop`: a sentence on why the tool stopped.
   * - `error`: an error outside the tests.
   * - `focused`: an absolute file in which a mark such as `.only` has chosen some tests.
   * - `focusable`: one in which the tool would heed such a mark, and does not say whether it met one.
   * - `updatable`: an option of the project's own that rewrites snapshots. No wording tells the failures that it mends.
   * - `updating`: an option that rewrites snapshots, and was left in force.
   */
  kind: 'unfinished' | 'stop' | 'error' | 'focused' | 'focusable' | 'updatable' | 'updating'
  text: string
}

/** A snapshot that differed, with its values as the tool had them. A report has them only as a diff, if at all. */
export interface HeardValue {
  /** Its test's file, and that test's groups and own title, as the tool's report spells them. */
  file: string
  titles: string[]
  /** Absent if the snapshot is missing. */
  expected?: string
  actual: string
}

/** A listener has met a version of its tool that it does not know, and has left something undone. */
export interface Unhooked {
  tool: string
  task: Task
}

/** What listeners do. */
export type Task = 'results' | 'inputs' | 'endings' | 'focus' | 'output' | 'progress' | 'snapshots' | 'values'

/** What has just happened in a run, for someone who watches it. No verdict depends on it. */
export type Progress =
  /** This many more tests are to run. */
  | { kind: 'planned'; total: number }
  /** A test has begun, or a file of them, where the tool tells no more. */
  | { kind: 'began'; name: string; msAgo?: number }
  /** What began is over, and was no test itself. */
  | { kind: 'left'; name: string }
  /** A test has `ended`, or its result was `read` in a command's output. That counts only if no tool tells more. */
  | { kind: 'ended' | 'read'; name: string; hasFailed: boolean }

export interface End {
  time: number
  /** Absent if its process went on to another run. */
  code?: number
}

/** A Node process that was no test tool, and failed. */
export interface FailedStep {
  words: string[]
  code: number
  from: number
  to: number
}
