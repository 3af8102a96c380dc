import type { Matches } from '../checkout/globs.js'
import type { Folders } from '../checkout/paths.js'
import { type Blobs, joinBlobs } from '../model/blobs.js'
import { joinResults } from '../model/results.js'
import type { Place, Results, Selection, Shard, TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Log } from '../process/log.js'
import type { Exit } from '../process/run.js'
import type { Secret } from '../text/secret-values.js'

/** `matches` are those of the `tests` input, taken as globs. */
export type Runner = (request: Request, context: Context, matches: Matches) => Promise<RunnerResults>

/** The inputs that are a runner's business. */
export interface Request {
  runner: string
  tests: string[]
  args: string[]
  envs: string[]
  runnerVersion?: string
  jobs?: number | 'auto'
  timeout?: number
  retries: number
  shard?: Shard
  /** `auto`, `none` or a command. */
  update: string
  sameName: 'separate' | 'retries'
  allowEmpty: boolean
  verbose: boolean
}

/** The surroundings of one run. */
export interface Context extends Folders {
  /** The environment that tests get. */
  env: Environment
  /** Aborted when the run is cancelled. */
  signal: AbortSignal
  log: Log
  /** Milliseconds by test name, from the baseline. It is fetched only when asked for. */
  durations?(): Promise<Map<string, number>>
  sandbox?: Sandbox
  /** The tests have run before, and this run is only to try them again. */
  isTrial?: boolean
  /** This job's name, where the host gives it. */
  job?: string
  /** The tests that are wanted, of those that the request chooses. A runner that can leave out the others does. */
  only?: readonly WantedTest[]
}

export type WantedTest = Pick<TestResult, 'name' | 'suite' | 'file' | 'parents'>

/** The surroundings of an update. Its folders are the sandbox's. */
export type Sandboxed = Context & { sandbox: Sandbox }

/** A copy of the checkout, or a CI job's own. Files are named by their absolute paths in the checkout. */
export interface Sandbox {
  /** A text with the sandbox's paths in place of the checkout's, and the reverse. */
  inward(text: string): string
  outward(text: string): string
  /** What a process that had these variables in the checkout needs in the sandbox. */
  variables(env: Environment): Environment
  /** Undefined if the sandbox's path cannot be taken out. */
  outwardFile(content: Buffer): Buffer | undefined
  /** The checkout when the sandbox was opened. */
  listing: Map<string, { kind: 'file' | 'folder' | 'link'; ctimeMs: number }>
  /** To ask once the update is done: the files that were written in the sandbox, and those written in the checkout. */
  touched(): string[]
  changedMeanwhile(): string[]
  /** The bytes that each had then, if it was a file. One that has changed meanwhile is left out. */
  originals(files: string[]): Map<string, Buffer | undefined>
  /** Before other sources than the checkout's are built. A copy then keeps none of its programs for a later run. */
  distrustPrograms?(): void
}

/** What a runner returns. */
export interface RunnerResults extends Results {
  /** The bytes behind the diffs that can be accepted. */
  blobs?: Blobs
  /** Under `shard`, a fingerprint of the tests that were split. */
  plan?: string
  /** The runners' names for the tools that were heard. */
  heard?: string[]
  announced?: Selection['announced']
  /** Those of the variables that the command itself gave the tools. */
  secrets?: Secret[]
  /** Each test is a file, which may override its command. */
  hasFileTests?: boolean
  /** The runner has heeded `only`. */
  isNarrowed?: boolean
  /** A tool ran with an option that rewrites snapshots, so any file that the run wrote may be one. */
  isUpdating?: boolean
  /** Absent if the runner knows no update for these failures, or they do not look like a snapshot's. */
  recipe?: Recipe
  /** The line that has started the tests in a shell, if goldgate chose it. */
  commandLine?: string
  /** The snapshots as the run began, by their paths from the root. */
  seen?: ReadonlyMap<string, { content?: Buffer }>
  /** What `git status` showed when the tests had ended. */
  dirty?: string[]
  /** When goldgate started the tests, by the file system's clock. Absent if it only read their results. */
  startedMs?: number
}

/** A regular file that differs, by its path from the root. A side is absent where the file is. */
export interface FileChange {
  path: string
  before?: Buffer
  after?: Buffer
  /** For a trial that has to create it. */
  isExecutable?: boolean
}

/** A run of some tests in the sandbox, with some files replaced. */
export interface Trial {
  /** A runner may add those that it cannot run apart from them. */
  tests: readonly TestResult[] | 'all'
  /** Each becomes its `after`. Every other file is as in the checkout. */
  files?: readonly FileChange[]
  /** The tool is to rewrite its snapshots. */
  updates?: boolean
  /** The project's whole command runs, with its build. Otherwise only the tool is started again. */
  builds?: boolean
}

/** How a trial ended. */
export interface TrialEnd {
  /** Under the first run's names. Absent for an update that tells of no tests. */
  results?: Results
  /** Of an update. */
  exit?: Exit
  output?: string
  /** The new snapshots of an update that hands them over, and writes none. */
  changes?: FileChange[]
  /** The assertion behind each snapshot, by its path from the root, where the tool says. */
  assertions?: Map<string, Place>
}

/** What a runner must remember of a run, to start some of its tests again. Each adds fields of its own. */
export interface Recipe {
  /** `heard` for the tools that a listener has heard, `outputs` where the run itself has given whole files. */
  runner: string
  /** The user's own words in its command, which may narrow it to some tests. */
  words?: string[]
  /** Something else narrows it, such as a `.only`. */
  isNarrowed?: boolean
  /** Its update can hand the new snapshots over, and then needs no sandbox and no second build. */
  handsOver?: boolean
}

export interface Repeater {
  /** Starts a trial's tests in `place`, which has its files. `recipe` is one that this runner gave. */
  repeat(recipe: Recipe, trial: Trial, place: Context, timeout: number): Promise<TrialEnd>
}

/** One ending for a trial's several processes. The worst exit counts. */
export function joinEnds(ends: TrialEnd[]): TrialEnd {
  const died = ends.find(({ exit }) => exit && exit.kind !== 'exited')
  const failed = ends.find(({ exit }) => exit?.kind === 'exited' && exit.code !== 0)
  const results = ends.flatMap((end) => end.results ?? [])
  return { ...(died ?? failed ?? ends[0]), results: results.length > 0 ? joinResults(results) : undefined }
}

export function joinRuns(runs: RunnerResults[]): RunnerResults {
  return {
    ...joinResults(runs),
    blobs: joinBlobs(...runs.map(({ blobs }) => blobs)),
    plan: runs[0]?.plan,
    heard: runs[0]?.heard,
    secrets: runs[0]?.secrets,
    hasFileTests: runs[0]?.hasFileTests,
    isNarrowed: runs[0]?.isNarrowed,
    isUpdating: runs[0]?.isUpdating,
    recipe: runs[0]?.recipe,
    commandLine: runs[0]?.commandLine,
    startedMs: runs[0]?.startedMs,
  }
}
