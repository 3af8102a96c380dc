import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { shortPath } from '../checkout/paths.js'
import { cacheFolder, writeScratch } from '../process/scratch.js'
import { fingerprintOf } from '../text/fingerprint.js'
import type { Context } from '../tools/context.js'

/** An earlier release kept a backup while it updated in place, and left it when killed. It may hold someone's work. */
export function oldBackupNotes({ root, env }: Context): string[] {
  const ofWorktree = join(env.XDG_STATE_HOME || join(homedir(), '.cache'), 'goldgate/backups', fingerprintOf(root))
  return [join(root, '.git/goldgate'), ofWorktree].filter(existsSync).flatMap((folder) => {
    const files = globSync('**', { cwd: folder, dot: true }).sort()
    const [named, id] = [join(cacheFolder(env), 'named-backups'), fingerprintOf([folder, files])]
    if (files.length === 0 || existsSync(join(named, id))) return []
    try {
      writeScratch(named, id, '')
    } catch {
      // Then it is named again.
    }
    return `An earlier goldgate was killed, and left a backup in ${shortPath(root, folder)}. It is neither used nor removed. Check git status for snapshots that it had updated, take from it what you miss, and delete it.`
  })
}
