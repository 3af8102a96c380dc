import type { HeardValue, Input, Remark, Start } from '../listener/protocol.js'
import type { Findings } from '../model/findings.js'
import type { TestResult } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Exit } from '../process/run.js'
import type { Context } from './context.js'

/** How to hear a test tool inside any command, and how to start it where there is none. */
export interface Driver {
  /** As `runner` takes it. */
  name: string
  title: string
  listener: Listener
  /** Throws an InstallError that says how to get it. */
  find(context: Context): Installed | Promise<Installed>
  /** Reads what its listener wrote. */
  read(run: Heard): Promise<Findings>
  /** The arguments that rerun just this test. `file` is from the run's folder, and `flags` are the run's own. */
  rerun(test: TestResult, file: string, flags: string[]): string[]
  /** It tells every test that it chose, so none can go missing unnoticed. The others are sure only of their files. */
  announcesTests?: true
  /** The words by which a contributor would start this run. Undefined for an npm package's program. */
  program?(run: Start, context: Context): string[] | undefined
  /** Whether the update may mend a failure that does not speak of snapshots. `file` is the test's, and absolute. */
  isMendable?(failure: string, file: string): boolean
  /** What its update needs beyond what the listener does. */
  updateEnv?: Environment
  /** Why it may refuse an input, with the cure. */
  refusals?: Partial<Record<Input, string>>
}

/** The code that runs in a command's processes. */
export interface Listener {
  /** A CommonJS module that exports `listen(api)`, for every Node process. */
  node?: string
  /** For another language: files, and the list of folders by which its processes find them. */
  library?: { variable: string; files: Record<string, string> }
  /** Programs whose callers often replace that variable. A shim puts it back. */
  shims?: string[]
  /** A command that no preload reaches. Node is started in its place, on `stand-ins/PROGRAM`. */
  standIn?: { program: string; subcommand: string }
}

/** The tool as this project has it. */
export interface Installed {
  /** The words that start it, and those by which a contributor would. */
  command: string[]
  name: string[]
  env?: Environment
  notes?: string[]
}

/** One run of a tool. */
export interface Heard extends Start {
  driver: Driver
  /** Absent if it wrote none. It is gone once the run has been read. */
  reportFile?: string
  /** What it printed on both streams, and on stdout alone. */
  output: string
  stdout: string
  /** Absent if its process was killed. */
  end?: { time: number; exit?: Exit }
  refused: Input[]
  remarks: Remark[]
  mismatches: HeardValue[]
}
