import { resolve } from 'node:path'
import type { Matches } from '../../checkout/globs.js'
import { foldersUpFrom, isFile } from '../../checkout/paths.js'
import type { Settings } from '../../settings/options.js'
import { namedRuntFolders, RUNT_CONFIG } from '../runt/plan.js'
import { parseTurntOptions, TURNT_CONFIG } from '../turnt/options.js'

/** Which configuration the snapshot tests have, if any. */
export function suiteKind({ args }: Settings, matches: Matches, cwd: string): 'turnt' | 'runt' | undefined {
  if (namedRuntFolders(matches, cwd).length > 0) return 'runt'
  const folders = new Set(matches.paths.map((path) => resolve(cwd, path, '..')))
  const names = [TURNT_CONFIG, configNameIn(args)]
  const configured = (start: string): boolean =>
    [...foldersUpFrom(start)].some((folder) => names.some((name) => isFile(resolve(folder, name))))
  if ([...folders].some(configured)) return 'turnt'
  return isFile(resolve(cwd, RUNT_CONFIG)) ? 'runt' : undefined
}

function configNameIn(args: readonly string[]): string {
  try {
    return parseTurntOptions(args).config
  } catch {
    // They are some other runner's arguments.
    return TURNT_CONFIG
  }
}
