import { isFile, repositoryPath } from '../../checkout/paths.js'
import type { FailureKind, Problem } from '../../model/types.js'
import type { ConfigError } from '../../text/toml.js'

export const STDOUT = '-'
export const STDERR = '2'
/** Both streams and the exit code, laid out as in Runt's .expect files. No path can be spelled like this. */
export const RUNT_LAYOUT = '\0runt'

export function isSideFile(source: string): boolean {
  return source !== STDOUT && source !== STDERR && source !== RUNT_LAYOUT
}

/** Why a test has no output to compare. */
export interface Failure {
  kind: FailureKind
  message: string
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
  /** Its environment runs only when it is named. */
  optional?: boolean
  /** Why it does not run. */
  skip?: string
  /** Seconds. */
  timeout?: number
  /** The environment's own `diff` setting. */
  diffCommand?: string[]
  /** The arguments of `goldgate run` that choose only this test, from the repository's root. */
  rerun(): string[]
}

/** How Turnt names a test in its TAP. */
export function turntLabel({ path, env }: SnapshotTest): string {
  return env ? `${path} ${env}` : path
}

/** The tests that must report, and why any others cannot run. */
export interface Plan {
  tests: SnapshotTest[]
  /** Tests that are not selected, but may share a snapshot with those that are. */
  idle: SnapshotTest[]
  problems: Problem[]
  notes?: string[]
  /** Notes that also go to the log, since not every reporter has a place for notes. */
  warnings?: string[]
}

export function problemOf(error: ConfigError, root: string): Problem {
  const file = repositoryPath(root, error.file)
  const message = `${file}${error.line ? `:${error.line}` : ''}: ${error.message}.`
  return isFile(error.file) ? { message, file, line: error.line } : { message }
}

/** Whether `envs` selects this environment or suite. */
export function isChosen(envs: readonly string[], name: string, isDefault = true): boolean {
  return !envs.includes(`!${name}`) && (envs.every((env) => env.startsWith('!')) ? isDefault : envs.includes(name))
}
