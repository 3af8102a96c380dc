import { basename, dirname, join, resolve } from 'node:path'
import type { Matches } from '../../checkout/globs.js'
import { isFile, withoutExtension } from '../../checkout/paths.js'
import type { TestResult } from '../../model/types.js'
import type { Tool } from '../tool.js'

export const RUNT_CONFIG = 'runt.toml'

export const runt: Tool = {
  runners: {
    builtin: {
      unused: ['runner-version', 'update'],
      knowsSnapshots: true,
    },
  },
  sign: RUNT_CONFIG,
  claimsTests({ matches, cwd }) {
    if (namedRuntFolders(matches, cwd).length > 0) return 'named'
    return isFile(join(cwd, RUNT_CONFIG)) ? 'project' : undefined
  },
  suite: { language: 'Runt', title: 'a Runt suite' },
  // Runt skips a test that has such a file beside it.
  switchesIn({ path, before }) {
    const covers = ({ status, file = '' }: TestResult): boolean =>
      status === 'skipped' && withoutExtension(file) === withoutExtension(path)
    return path.endsWith('.skip') && before === undefined ? [{ line: 1, text: 'the file is new', covers }] : []
  },
  snapshotNames: /\.expect$/,
  manifests: [RUNT_CONFIG],
}

/** The folders that `tests` names, when each has a runt.toml. That is how runt itself is called. */
export function namedRuntFolders({ paths, problems }: Matches, cwd: string): string[] {
  const folders = paths.map((path) => resolve(cwd, basename(path) === RUNT_CONFIG ? dirname(path) : path))
  return problems.length === 0 && folders.every((folder) => isFile(join(folder, RUNT_CONFIG))) ? folders : []
}
