import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir, uptime } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isInside, realPathOf, statOf, textIn } from '../checkout/paths.js'
import { codeOf } from '../model/errors.js'
import { cacheFolder } from '../process/scratch.js'
import { fingerprintOf } from '../text/fingerprint.js'
import type { Context } from '../tools/context.js'

// Each checkout has one slot, a folder that holds its copy. This file in it names the checkout, and dates its last use.
const LABEL = 'checkout'
const KEPT_MS = 14 * 24 * 3600 * 1000
/** The locks that this process holds. Another with its number is left from a process that had the same one. */
const held = new Set<string>()

/** The folder of all slots: outside the checkout, and closed to other users, since a checkout may hold secrets. */
function slotsHome({ root, env }: Pick<Context, 'root' | 'env'>): string {
  const user = process.getuid?.() ?? 0
  const places = [join(cacheFolder(env), 'copies'), join(tmpdir(), `goldgate-copies-${user}`)].map(realPathOf)
  for (const home of places.filter((place) => !isInside(root, place) && canStandFor(root, place))) {
    try {
      mkdirSync(join(home, 'locks'), { recursive: true, mode: 0o700 })
      if (statSync(home).uid === user) return home
    } catch {
      // The home folder is missing or read-only, as in some containers.
    }
  }
  throw new Error(
    'there is no place for a copy of the checkout. Set XDG_CACHE_HOME to a folder outside it, with no space or unusual sign in its path',
  )
}

/** Scripts quote the checkout's path only as far as it needs. `rm -r /app/out` must not become `rm -r /my cache/app/out`. */
function canStandFor(root: string, place: string): boolean {
  const signs = place.match(/[^\p{L}\p{M}\p{N}/_.@+~-]/gu) ?? []
  return signs.every((sign) => root.includes(sign))
}

/** Runs `work` with the checkout's slot, once no other run has it. */
export async function withSlot<T>(context: Context, work: (slot: string) => Promise<T>): Promise<T> {
  const home = slotsHome(context)
  const id = fingerprintOf(context.root)
  const lock = lockFor(home, id)
  let rival = tryLock(home, id, lock)
  if (rival) context.log.warn(`Waiting for another run in this checkout. If there is none, delete ${rival}.`)
  while (rival) {
    await sleep(50 + 100 * Math.random())
    if (context.signal.aborted) throw new Error('the run was cancelled')
    rival = tryLock(home, id, lock)
  }
  try {
    prune(home, id)
    mkdirSync(join(home, id), { recursive: true })
    writeFileSync(join(home, id, LABEL), context.root)
    return await work(join(home, id))
  } finally {
    unlock(lock)
  }
}

const lockFor = (home: string, id: string): string => join(home, 'locks', `${id}-${process.pid}-${randomUUID()}`)

/**
 * Returns a rival's lock, or else holds this one. A run writes its own file first and looks for others after,
 * so two cannot both go ahead, and none has to take over the file of one that was killed.
 */
function tryLock(home: string, id: string, lock: string): string | undefined {
  writeFileSync(lock, '')
  held.add(lock)
  for (const name of readdirSync(join(home, 'locks'))) {
    const other = join(home, 'locks', name)
    if (!name.startsWith(id) || other === lock) continue
    if (isLive(other, Number(name.split('-')[1]))) {
      unlock(lock)
      return other
    }
    rmSync(other, { force: true })
  }
  return undefined
}

function unlock(lock: string): void {
  held.delete(lock)
  rmSync(lock, { force: true })
}

function isLive(lock: string, pid: number): boolean {
  const isFromThisBoot = (statOf(lock)?.mtimeMs ?? 0) > Date.now() - 1000 * (uptime() + 60)
  try {
    return pid === process.pid ? held.has(lock) : isFromThisBoot && process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Removes the copies of checkouts that are gone, or have long had no update. */
function prune(home: string, ownId: string): void {
  for (const id of readdirSync(home).filter((name) => /^[0-9a-f]{16}$/.test(name) && name !== ownId)) {
    const label = join(home, id, LABEL)
    if (existsSync(textIn(label)) && Date.now() - (statOf(label)?.mtimeMs ?? 0) < KEPT_MS) continue
    const lock = lockFor(home, id)
    try {
      if (!tryLock(home, id, lock)) rmSync(join(home, id), { recursive: true, force: true })
    } catch {
      // A copy that cannot be removed is no reason to stop this run.
    }
    unlock(lock)
  }
}
