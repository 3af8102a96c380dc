import { chmodSync, mkdirSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, sep } from 'node:path'
import { foldersUpFrom, isInside, lstatOf, realPathOf } from '../checkout/paths.js'
import type { Environment } from '../process/environment.js'
import { cacheFolder } from '../process/scratch.js'
import type { Context } from '../tools/context.js'
import { fromTools } from '../tools/table.js'

// A home is the folder of all of a user's copies. It is closed to others, since a checkout may hold secrets.

const IS_WINDOWS = process.platform === 'win32'
const USER = process.getuid?.() ?? 0
const WRITABLE_BY_OTHERS = 0o022
/** Tools look for these in every folder above their own, and run what they find. */
const LOOKED_FOR = [
  'node_modules',
  'package.json',
  ...fromTools(({ manifests = [], foundAbove = [] }) => [...manifests, ...foundAbove]).flat(),
]

/** The best first. What is in /var/tmp outlasts a restart, so builds stay cached. */
export function possibleHomes(env: Environment): string[] {
  const shared = IS_WINDOWS ? [tmpdir()] : ['/var/tmp', tmpdir(), '/tmp']
  // There, a link with the home's own name could be anyone's, so it is not followed.
  const inShared = shared.map((folder) => join(realPathOf(folder), `goldgate-copies-${USER}`))
  return [...new Set([realPathOf(join(cacheFolder(env), 'copies')), ...inShared])]
}

/** Finds or makes the home for this checkout's copy. */
export function homeFor({ root, env }: Pick<Context, 'root' | 'env'>): string {
  for (const home of possibleHomes(env).filter((place) => suits(root, place) && isSafeToMake(place))) {
    try {
      mkdirSync(home, { recursive: true, mode: 0o700 })
      if (!isOwnHome(home)) continue
      chmodSync(home, 0o700)
      mkdirSync(join(home, 'locks'), { recursive: true })
      return home
    } catch {
      // It is missing or read-only, as in some containers.
    }
  }
  throw new Error(
    'there is no place for a copy of the checkout. Set XDG_CACHE_HOME to a folder of your own outside it, with no dot folder, space or unusual sign in its path',
  )
}

/** Whether a copy's path in this home has nothing that would make it behave unlike the checkout's. */
export function suits(root: string, home: string): boolean {
  // Scripts quote the checkout's path only as far as it needs. `rm -r /app/out` must not become `rm -r /my cache/app/out`.
  const signs = home.match(/[^\p{L}\p{M}\p{N}/_.@+~-]/gu) ?? []
  // Web servers, globs and test tools pass over all that is below these.
  const hiding = home.split(sep).filter((name) => name.startsWith('.') || name === 'node_modules')
  const isAlike = signs.every((sign) => root.includes(sign)) && hiding.every((name) => root.split(sep).includes(name))
  return isAlike && !isInside(root, home)
}

/** Whether it is there, and no other user can have put anything in it. */
export function isOwnHome(home: string): boolean {
  const stats = lstatOf(home)
  return Boolean(stats?.isDirectory() && (IS_WINDOWS || (stats.uid === USER && !(stats.mode & WRITABLE_BY_OTHERS))))
}

/** Another user who owns a folder above it could swap it, and one who has left settings there could steer its tools. */
function isSafeToMake(home: string): boolean {
  const trusted = [USER, 0, lstatOf(sep)?.uid]
  const isTrusted = (path: string): boolean => trusted.includes(lstatOf(path)?.uid ?? USER)
  return [...foldersUpFrom(dirname(home))].every((folder) =>
    ['.', ...LOOKED_FOR].every((name) => isTrusted(join(folder, name))),
  )
}
