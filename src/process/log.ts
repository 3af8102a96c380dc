import type { Progress } from '../listener/protocol.js'

/** Where progress goes: the job's log, a terminal, or nowhere. */
export interface Log {
  /** Runs `work`, during which untrusted output may be logged. */
  group<T>(title: string, work: () => Promise<T>): Promise<T>
  /** Raw output of a process, in any chunking. */
  output(text: string): void
  /** Only a log that can redraw a line has this. It counts within the current group. */
  progress?(step: Progress): void
  /** Runs `work`, whose processes print what a reader would take for the run's own results. A log may leave that out. */
  aside?<T>(work: () => Promise<T>): Promise<T>
  warn(message: string): void
  /** Has whoever keeps the log hide this value from now on. */
  mask?(value: string): void
}

export const silentLog: Log = {
  group: (_title, work) => work(),
  output: () => {},
  warn: () => {},
}
