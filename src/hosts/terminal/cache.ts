import { mkdirSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { type Folders, isInside, realPathOf, statOf } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import { cacheFolder } from '../../process/scratch.js'
import { fingerprintOf } from '../../text/fingerprint.js'

// What the CLI remembers of a folder's runs, outside the checkout.

const KEPT_MS = 30 * 24 * 3600 * 1000

/** The path at which one kind of thing is kept for `cwd`. Undefined where no place is safe. */
export function placeInCache(kind: string, { root, cwd }: Folders, env: Environment): string | undefined {
  const places = [join(cacheFolder(env), kind), join(tmpdir(), `goldgate-${kind}-${process.getuid?.() ?? 0}`)]
  const home = places.map(realPathOf).find((place) => !isInside(root, place))
  // It holds commands and files to write, so another user must not be able to change it.
  const owner = home && statOf(home)?.uid
  const isOwn = owner === undefined || owner === (process.getuid?.() ?? owner)
  return home && isOwn ? join(home, fingerprintOf(cwd)) : undefined
}

/** Makes the folder above this place, and removes from it what no run has used for a month. */
export function makeRoom(place: string): void {
  const home = dirname(place)
  mkdirSync(home, { recursive: true, mode: 0o700 })
  if (statOf(place)) return
  for (const path of readdirSync(home).map((name) => join(home, name)))
    if (Date.now() - (statOf(path)?.mtimeMs ?? Date.now()) > KEPT_MS) rmSync(path, { recursive: true, force: true })
}
