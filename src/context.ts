import type { Contents } from './accept/contents.js'

export type Environment = Record<string, string | undefined>

/** Where progress goes: the job's log, a terminal, or nowhere. */
export interface Log {
  /** Runs `work`, during which untrusted output may be logged. */
  group<T>(title: string, work: () => Promise<T>): Promise<T>
  /** Raw output of a process, in any chunking. */
  output(text: string): void
  /** Tests done so far. `text` is for logs that cannot redraw a line. */
  progress(done: number, total: number | undefined, text: string): void
  warn(message: string): void
}

/** The surroundings of one run. */
export interface Context {
  /** The repository's root. Reported paths are relative to it. */
  root: string
  /** The working directory. Globs and commands start here. */
  cwd: string
  /** The environment that tests get. */
  env: Environment
  /** Aborted when the run is cancelled. */
  signal: AbortSignal
  log: Log
  /** The bytes behind the diffs that can be accepted. */
  contents: Contents
}

export type Folders = Pick<Context, 'root' | 'cwd'>

export const silentLog: Log = {
  group: (_title, work) => work(),
  output: () => {},
  progress: () => {},
  warn: () => {},
}
