import { isFile, repositoryPath } from '../checkout/paths.js'
import type { Problem } from '../report/model.js'

export const STDOUT = '-'
export const STDERR = '2'
/** Both streams and the exit code, laid out as in Runt's .expect files. No path can be spelled like this. */
export const RUNT_LAYOUT = '\0runt'

export function isSideFile(source: string): boolean {
  return source !== STDOUT && source !== STDERR && source !== RUNT_LAYOUT
}

export interface Output {
  /** The snapshot file, relative to the working directory. */
  snapshot: string
  /** STDOUT, STDERR, RUNT_LAYOUT, or a side file that the command writes, relative to the working directory. */
  source: string
}

/** One test in one environment, with its configuration resolved. */
export interface SnapshotTest {
  /** As given: relative to the working directory. */
  path: string
  isDirectory?: boolean
  env?: string
  command: string
  /** Where the command runs. Absolute. */
  directory: string
  outputs: Output[]
  /** Absent when the exit code is part of the snapshot. */
  exitCode?: number
  todo: boolean
  /** Why it does not run. */
  skip?: string
  /** Seconds. */
  timeout?: number
  /** The environment's own `diff` setting. */
  diffCommand?: string[]
  /** A command line for the report, which runs from the repository's root. */
  reproduce: string
}

/** How Turnt names a test in its TAP. */
export function turntLabel({ path, env }: SnapshotTest): string {
  return env ? `${path} ${env}` : path
}

/** The tests that must report, and why any others cannot run. */
export interface Plan {
  tests: SnapshotTest[]
  problems: Problem[]
  notes?: string[]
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

export function problemOf(error: ConfigError, root: string): Problem {
  const file = repositoryPath(root, error.file)
  const message = `${file}${error.line ? `:${error.line}` : ''}: ${error.message}.`
  return isFile(error.file) ? { message, file, line: error.line } : { message }
}
