import type { Problem } from '../report/model.js'

export const STDOUT = '-'
export const STDERR = '2'

export interface Output {
  /** The snapshot file, relative to the working directory. */
  snapshot: string
  /** STDOUT, STDERR, or a side file that the command writes, relative to the working directory. */
  source: string
}

/** One test in one environment, with its configuration resolved. */
export interface SnapshotTest {
  /** As given: relative to the working directory. */
  path: string
  env?: string
  command: string
  /** Where the command runs. Absolute. */
  directory: string
  outputs: Output[]
  exitCode: number
  todo: boolean
  /** Command lines for the report, which run from the repository's root. */
  reproduce: string
  acceptCommand?: string
}

/** The tests that must report, and why any others cannot run. */
export interface Plan {
  tests: SnapshotTest[]
  problems: Problem[]
}

/** A mistake in a configuration or test file. */
export class ConfigError extends Error {
  constructor(
    /** Absolute. */
    readonly file: string,
    message: string,
    readonly line?: number,
  ) {
    super(message)
  }
}
