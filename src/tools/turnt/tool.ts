import { resolve } from 'node:path'
import { contentOf, foldersUpFrom, isFile, statOf } from '../../checkout/paths.js'
import type { Project, Tool } from '../tool.js'
import { parseTurntOptions, TURNT_CONFIG } from './options.js'
import { namingAdvice, snapshotsAmong } from './suites.js'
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
  advice: ({ cwd }) => namingAdvice(cwd),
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
