import { join, posix } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { foldersUpFrom, textIn, withoutExtension } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import { commandLine } from '../../text/shell.js'
import { parseToml } from '../../text/toml.js'
import { TURNT_CONFIG } from './options.js'

// What the files around a turnt.toml tell, without running anything.

/** No one pastes a longer command. */
const MAX_GLOBS = 50

/** The extensions of each suite's snapshots, by its folder. */
function suitesAmong(files: readonly string[], read: (path: string) => string | undefined): Map<string, string[]> {
  const configs = files.filter((file) => file.endsWith(TURNT_CONFIG) && posix.basename(file) === TURNT_CONFIG)
  return new Map(configs.map((file) => [posix.dirname(file), extensionsIn(read(file) ?? '')]))
}

const suiteOf = (path: string, suites: Map<string, string[]>): string | undefined =>
  [...foldersUpFrom(posix.dirname(path))].find((folder) => suites.has(folder))

/** A snapshot has an extension that the nearest turnt.toml gives, and a test of the same stem beside it. */
export function snapshotsAmong(
  files: readonly string[],
  read: (path: string) => string | undefined,
): (path: string) => boolean {
  const suites = suitesAmong(files, read)
  if (suites.size === 0) return () => false
  const byStem = groupBy(files, withoutExtension)
  return (path) => {
    const extensions = suites.get(suiteOf(path, suites) ?? '') ?? []
    const extension = extensions.find((ending) => path.endsWith(`.${ending}`))
    const siblings = extension ? byStem.get(path.slice(0, -extension.length - 1)) : undefined
    return siblings?.some((other) => !extensions.includes(posix.extname(other).slice(1))) ?? false
  }
}

/** A mistake in the file is for the runner to report. */
function extensionsIn(toml: string): string[] {
  type Env = { output?: object }
  const config = (parseToml(toml) ?? {}) as Env & { envs?: Record<string, Env> }
  return Object.values(config.envs ?? { config }).flatMap(({ output }) => (output ? Object.keys(output) : 'out'))
}

/**
 * The command for the suites in and below this folder. It is only advised: Turnt does not say which files are tests,
 * and a guess that missed some would be green without them.
 */
export function namingAdvice(cwd: string): string | undefined {
  const files = listFiles(cwd)
  const suites = suitesAmong(files, (file) => textIn(join(cwd, file)))
  const bySuite = groupBy(files, (file) => suiteOf(file, suites))
  const globsWhere = (needsSnapshots: boolean): string[] =>
    [...suites].flatMap(([folder, outputs]) => globOf(folder, bySuite.get(folder) ?? [], outputs, needsSnapshots) ?? [])
  // Beside suites that have snapshots, a turnt.toml without any is most likely meant for tests elsewhere.
  const proven = globsWhere(true)
  const globs = proven.length > 0 ? proven : globsWhere(false)
  if (globs.length === 0) return undefined
  const more = globs.length > MAX_GLOBS ? ' and likewise for the other suites' : ''
  const command = commandLine(['goldgate', 'run', ...globs.slice(0, MAX_GLOBS)])
  return `Turnt does not find tests by itself. Name them in tests, as in: ${command}${more}`
}

/** The tests are of the kind that has the most snapshots or, in a new suite, the most files. */
function globOf(folder: string, files: string[], outputs: string[], needsSnapshots: boolean): string | undefined {
  const endingOf = (file: string): string | undefined => outputs.find((ending) => file.endsWith(`.${ending}`))
  const stems = new Set(files.flatMap((file) => (endingOf(file) ? file.slice(0, -`.${endingOf(file)}`.length) : [])))
  const inputs = files.filter(
    (file) => !['', '.out'].includes(posix.extname(file)) && !endingOf(file) && posix.basename(file) !== TURNT_CONFIG,
  )
  const withSnapshots = inputs.filter((file) => stems.has(withoutExtension(file)))
  const kinds = groupBy(needsSnapshots ? withSnapshots : inputs, (file) => posix.extname(file))
  const [[extension] = []] = [...kinds].sort(([, a], [, b]) => b.length - a.length)
  const isNested = inputs.some((file) => file.endsWith(extension ?? '') && posix.dirname(file) !== folder)
  return extension && posix.join(folder, isNested ? '**' : '', `*${extension}`)
}
