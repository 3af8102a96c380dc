import { posix, resolve } from 'node:path'
import { contentOf, foldersUpFrom, isFile, statOf, withoutExtension } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import { parseToml } from '../../text/toml.js'
import type { Project, Tool } from '../tool.js'
import { parseTurntOptions, TURNT_CONFIG } from './options.js'
import { switchesIn } from './switches.js'

export const turnt: Tool = {
  runners: {
    builtin: { unused: ['runner-version', 'update'], knowsSnapshots: true },
    turnt: { unused: ['update'], knowsSnapshots: true },
  },
  sign: TURNT_CONFIG,
  claimsTests(project) {
    const { request, matches, cwd } = project
    if (isConfigured(project)) return 'named'
    // A file with a command of its own needs no turnt.toml.
    if (matches.paths.some((path) => contentOf(resolve(cwd, path))?.includes('CMD:'))) return 'project'
    // Its runner can say what is wrong with a path.
    return request.tests.some((test) => /[*?/.]/.test(test) || statOf(resolve(cwd, test))) ? 'last' : undefined
  },
  // It finds no tests by itself, so any other suite in the same folder comes first.
  claimsFolder: (folder) => (isFile(resolve(folder, TURNT_CONFIG)) ? 'maybe' : undefined),
  switchesIn,
  snapshotsAmong,
  manifests: [TURNT_CONFIG],
  foundAbove: [TURNT_CONFIG],
}

function isConfigured({ request, matches, cwd }: Project): boolean {
  const starts = new Set(matches.paths.map((path) => resolve(cwd, path, '..')))
  const names = [TURNT_CONFIG, configNameIn(request.args)]
  const hasConfig = (folder: string): boolean => names.some((name) => isFile(resolve(folder, name)))
  return [...starts].some((start) => [...foldersUpFrom(start)].some(hasConfig))
}

function configNameIn(args: readonly string[]): string {
  try {
    return parseTurntOptions(args).config
  } catch {
    // They are some other runner's arguments.
    return TURNT_CONFIG
  }
}

/** A snapshot has an extension that the nearest turnt.toml gives, and a test of the same stem beside it. */
function snapshotsAmong(
  files: readonly string[],
  read: (path: string) => string | undefined,
): (path: string) => boolean {
  const configs = files.filter((file) => file.endsWith(TURNT_CONFIG) && posix.basename(file) === TURNT_CONFIG)
  if (configs.length === 0) return () => false
  const suites = new Map(configs.map((file) => [posix.dirname(file), extensionsIn(read(file) ?? '')]))
  const byStem = groupBy(files, withoutExtension)
  return (path) => {
    const suite = [...foldersUpFrom(posix.dirname(path))].find((folder) => suites.has(folder))
    const extensions = suites.get(suite ?? '') ?? []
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
