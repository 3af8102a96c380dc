import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { statOf, textIn } from '../checkout/paths.js'
import { codeOf } from '../model/errors.js'
import { fingerprintOf } from '../text/fingerprint.js'
import type { Context } from '../tools/context.js'
import { homeFor, isOwnHome, possibleHomes, suits } from './homes.js'
import { namesIn } from './listing.js'
import { remove } from './modes.js'

// Each checkout has one slot, a folder that holds its copy. This file in it names the checkout, and dates its last use.
const LABEL = 'checkout'
const KEPT_MS = 14 * 24 * 3600 * 1000
/** The locks that this process holds. Another with its number is left from a process that had the same one. */
const held = new Set<string>()
let tidied = Promise.resolve()

/** Raise the number when a copy that was made before would be wrong. Such a copy is then pruned. */
const idOf = (root: string): string => fingerprintOf([2, root])

/** Runs `work` with the checkout's slot, once no other run has it. */
export async function withSlot<T>(context: Context, work: (slot: string) => Promise<T>): Promise<T> {
  await tidied
  const home = homeFor(context)
  const id = idOf(context.root)
  const lock = lockFor(home, id)
  let rival = tryLock(home, id, lock)
  if (rival) context.log.warn(`Waiting for another run in this checkout. If there is none, delete ${rival}.`)
  while (rival) {
    await sleep(50 + 100 * Math.random())
    if (context.signal.aborted) throw new Error('the run was cancelled')
    rival = tryLock(home, id, lock)
  }
  try {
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

/** Runs `work`, and tidies the copies meanwhile. That takes a look at each file, and the tests need not wait for it. */
export async function whileTidying<T>(context: Context, work: () => Promise<T>): Promise<T> {
  tidied = tidyCopies(context)
  try {
    return await work()
  } finally {
    await tidied
  }
}

/** Removes the copies that will not be used again, and from this checkout's the files that it no longer has. */
export async function tidyCopies({ root, env }: Pick<Context, 'root' | 'env'>): Promise<void> {
  for (const home of possibleHomes(env).filter(isOwnHome)) {
    for (const id of namesIn(home).filter((name) => /^[0-9a-f]{16}$/.test(name))) {
      const slot = join(home, id)
      if (isAbandoned(home, id)) await unlessInUse(home, id, async () => remove(slot))
      else if (id === idOf(root) && existsSync(join(slot, 'fs')))
        await unlessInUse(home, id, async () => (await import('./tidy.js')).dropOutdated(slot, root))
    }
  }
}

/** Its checkout is gone, has long had no update, or would now get another slot. */
function isAbandoned(home: string, id: string): boolean {
  const label = join(home, id, LABEL)
  const root = textIn(label)
  const isRecent = Date.now() - (statOf(label)?.mtimeMs ?? 0) < KEPT_MS
  return !(isRecent && existsSync(root) && id === idOf(root) && suits(root, home))
}

async function unlessInUse(home: string, id: string, work: () => Promise<void>): Promise<void> {
  const lock = lockFor(home, id)
  try {
    mkdirSync(dirname(lock), { recursive: true })
    if (tryLock(home, id, lock)) return
    try {
      await work()
    } finally {
      unlock(lock)
    }
  } catch {
    // A copy that cannot be tidied is no reason to stop this run.
  }
}
