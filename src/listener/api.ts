import type { HeardValue, Input, Instructions, Progress, Remark, Start, Task } from './protocol.js'

/** What a tool's listener is given. It exports `listen(api)`, which is called in every Node process of the command. */
export interface ListenerApi {
  /** Its targets are paths from this process's folder. */
  instructions: Instructions
  /** The real path of the script that Node was started on, with forward slashes. */
  program: string
  /** A folder that is removed once the command has ended. */
  scratch: string
  /** Whether finding no tests is no failure, since others may have been chosen. */
  mayBeEmpty: boolean
  /** Whether the instructions let this absolute test file run. Targets that replace the command's own are not its business. */
  selects(file: string): boolean

  /** Has the report say that this version of the tool keeps goldgate from a task. */
  stepAside(task: Task): undefined
  /** The function, made safe to call inside the tool. If it throws, the tool goes on, and the listener steps aside. */
  guarded<Args extends unknown[], Result>(
    task: Task,
    work: (...args: Args) => Result,
  ): (...args: Args) => Result | undefined
  /** Calls back once a CommonJS file such as `tool/lib/run.js` has loaded. What it returns replaces the exports. */
  afterLoad<Exports>(paths: string[], change: (exports: Exports, file: string) => Exports | undefined): void
  /** Holds the program back until `prepare` is done. */
  beforeProgram(prepare: () => Promise<void>): void
  /** Starts Node with other arguments in this process's place, since its own flags cannot be changed later. */
  restart(words: string[]): never
  isRestarted: boolean

  /** A run is under way in this process, so any other is one that a test has started. */
  isBusy(): boolean
  /** Says that the tool starts its tests. From here on, the processes that it starts are not heard. */
  begin(run: Pick<Start, 'flags' | 'program'>): Hearing
  /** The words that started this process, unless its script is at such a path, as the tool's own is. */
  wrapperUnless(own: RegExp): string[] | undefined
}

export interface Hearing {
  /** Where the report goes, for a tool that writes it by itself. */
  reportFile: string
  /** Adds to the report. */
  write(text: string): void
  /** The tool cannot take this input, as it was started. */
  refuse(input: Input): void
  remark(remark: Remark): void
  mismatch(mismatch: HeardValue): void
  /** Absent where nobody watches. */
  progress?(step: Progress): void
  /** The tests are over. */
  finish(): void
}
