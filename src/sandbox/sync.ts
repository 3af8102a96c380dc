import * as fs from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { isCompiled } from '../checkout/build-output.js'
import { allows, contentOf, lstatOf, statOf } from '../checkout/paths.js'
import { parseJson } from '../text/json.js'
import { number } from '../text/words.js'
import { bytesIn, type Inode, inodeAt, type Listing } from './listing.js'
import type { Mirror } from './mirror.js'
import type { Survey } from './survey.js'

/** A larger file is copied unread. */
const MAX_READ_BYTES = 4 * 1024 * 1024
const LONG_AGO = new Date('1990-01-01')

/** What a file and its copy looked like when they were last known to be alike. */
type Stamp = [ctimeMs: number, size: number, ino: number, copyCtimeMs: number, copyMtimeMs: number]

const stampOf = (real: Inode, copy: Inode): Stamp => [real.ctimeMs, real.size, real.ino, copy.ctimeMs, copy.mtimeMs]

/** Makes the copy like the survey, writing only what differs. Returns the copy's listing, by the real paths. */
export async function syncCopy(survey: Survey, mirror: Mirror, signal: AbortSignal): Promise<Listing> {
  const { listing, targets } = survey
  const now = new Date()
  const indexFile = join(dirname(mirror.tree), 'index.json')
  const stored = parseJson(String(contentOf(indexFile)))
  const index = new Map<string, Stamp>(Array.isArray(stored) ? stored : [])
  // Once a build may have run, a file with an old time would pass for one that it has already seen.
  const keepsTimes = !fs.existsSync(indexFile)
  fs.mkdirSync(mirror.copyOf(mirror.root), { recursive: true })
  const present = mirror.list()
  removeUnwanted(present, listing, mirror)
  checkRoom(listing, present, mirror)
  // Writing to a link whose target is missing needs that one's folder.
  const missing = [...targets.values()].filter((path) => !listing.has(path) && statOf(dirname(path)))
  for (const path of [...survey.tops, ...missing]) fs.mkdirSync(dirname(mirror.copyOf(path)), { recursive: true })

  let written = 0
  for (const [path, inode] of listing) {
    const copy = present.get(path)
    const [ctimeMs, size, ino, copyCtimeMs, copyMtimeMs] = index.get(path) ?? []
    const isSourceAsBefore = inode.ctimeMs === ctimeMs && inode.size === size && inode.ino === ino
    const isCopyAsBefore = copy?.ctimeMs === copyCtimeMs && copy?.mtimeMs === copyMtimeMs
    if (inode.kind === 'folder' ? copy : isSourceAsBefore && isCopyAsBefore) continue
    if (inode.kind === 'folder') fs.mkdirSync(mirror.copyOf(path), { recursive: true })
    else if (inode.kind === 'link') copyLink(path, targets.get(path), mirror)
    else copyFile(path, inode, mirror, { now, keepsTimes, isSourceAsBefore })
    const made = inodeAt(mirror.copyOf(path))
    if (made) present.set(path, made)
    else present.delete(path)
    if (made?.kind === 'file' && inode.isSettled) index.set(path, stampOf(inode, made))
    if (++written % 500 === 0) await nextTurn()
    if (signal.aborted) throw new Error('the run was cancelled')
  }
  // Comparing a few files again costs less than writing the index.
  if (keepsTimes || written > 100)
    fs.writeFileSync(indexFile, JSON.stringify([...index].filter(([path]) => listing.has(path))))
  return present
}

function removeUnwanted(present: Listing, wanted: Listing, mirror: Mirror): void {
  const unwanted: string[] = []
  for (const [path, { kind, mode }] of present) {
    if (kind === 'folder' && !(mode & fs.constants.S_IWUSR)) fs.chmodSync(mirror.copyOf(path), 0o755)
    if (kind !== wanted.get(path)?.kind) unwanted.push(path)
  }
  for (const path of unwanted.reverse()) {
    const isSpareFolder = present.get(path)?.kind === 'folder' && !wanted.has(path)
    // One that is not empty by now leads to the checkout's copy, or holds the copy's own build.
    if (isSpareFolder && fs.readdirSync(mirror.copyOf(path)).some((name) => name !== '.git')) continue
    fs.rmSync(mirror.copyOf(path), { recursive: true, force: true })
    present.delete(path)
  }
}

function checkRoom(wanted: Listing, present: Listing, { tree }: Mirror): void {
  const { bavail, bsize } = fs.statfsSync(dirname(tree))
  const bytes = bytesIn(wanted.values()) - bytesIn(present.values())
  if (bytes > (bavail * bsize) / 2)
    throw new Error(
      `a copy of the checkout would take ${number(Math.ceil(bytes / 2 ** 20))} MiB, over half of the free disk. Set XDG_CACHE_HOME to a larger one, or update to none`,
    )
}

/** A link with a `target` leads to that one's copy. */
function copyLink(link: string, target: string | undefined, mirror: Mirror): void {
  const copy = mirror.copyOf(link)
  const to = target ? mirror.copyOf(target) : resolve(dirname(link), fs.readlinkSync(link))
  if (lstatOf(copy) && resolve(dirname(copy), fs.readlinkSync(copy)) === to) return
  fs.rmSync(copy, { force: true })
  // Only Windows heeds the type. It lets anyone make a junction.
  fs.symlinkSync(
    target ? relative(dirname(copy), to) || '.' : to,
    copy,
    statOf(link)?.isDirectory() ? 'junction' : 'file',
  )
}

interface History {
  now: Date
  keepsTimes: boolean
  /** Only the copy has changed since the two were alike. */
  isSourceAsBefore: boolean
}

function copyFile(file: string, { size, mode, mtimeMs }: Inode, mirror: Mirror, history: History): void {
  const copy = mirror.copyOf(file)
  const isProgram = isCompiled(file) || (mode & fs.constants.S_IXUSR) !== 0
  const real = size <= MAX_READ_BYTES || isProgram ? contentOf(file) : undefined
  const content = real && mirror.inwardFile(real)
  const isRewritten = content !== real
  // One with the checkout's path compiled in would write there. It is made to look old, so that a build replaces it.
  const leadsBack = isProgram && !isRewritten && real?.includes(mirror.root) !== false
  const old = statOf(copy)
  if (old && leadsBack && history.isSourceAsBefore) return
  if (old?.mode === mode && content && contentOf(copy)?.equals(content)) return
  // The old one may be a hard link, which a build has made.
  if (old) fs.rmSync(copy)
  if (content) fs.writeFileSync(copy, content)
  else if (allows(file, fs.constants.R_OK)) fs.copyFileSync(file, copy, fs.constants.COPYFILE_FICLONE)
  else return
  const time = history.keepsTimes && !isRewritten ? mtimeMs / 1000 : history.now
  fs.utimesSync(copy, history.now, leadsBack ? LONG_AGO : time)
  fs.chmodSync(copy, mode)
}
