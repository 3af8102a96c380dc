import * as fs from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { allows, contentOf, lstatOf, statOf } from '../checkout/paths.js'
import { number } from '../text/words.js'
import type { Alias } from './alias.js'
import { bytesIn, type Inode, inodeAt, type Listing } from './listing.js'
import type { Mirror } from './mirror.js'
import { remove } from './modes.js'
import { mayBeProgram, programAt } from './programs.js'
import { FEW_FILES, isCopyAsStamped, isSourceAsStamped, readStamps, stampOf, writeStamps } from './stamps.js'
import type { Survey } from './survey.js'

/** A larger file is copied unread. */
const MAX_READ_BYTES = 4 * 1024 * 1024
const LONG_AGO = new Date('1990-01-01')

/** Makes the copy like the survey, but for its folders' modes. Returns the copy's listing, by the real paths. */
export async function syncCopy(survey: Survey, mirror: Mirror, alias: Alias, signal: AbortSignal): Promise<Listing> {
  const { listing, targets } = survey
  const now = new Date()
  const stored = readStamps(mirror.slot)
  const stamps = stored ?? new Map()
  // Once a build may have run, a file with an old time would pass for one that it has already seen.
  const keepsTimes = !stored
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
    const stamp = stamps.get(path)
    const isSourceAsBefore = isSourceAsStamped(stamp, inode)
    if (inode.kind === 'folder' ? copy : isSourceAsBefore && isCopyAsStamped(stamp, copy)) continue
    if (inode.kind === 'folder') fs.mkdirSync(mirror.copyOf(path), { recursive: true })
    else if (inode.kind === 'link') copyLink(path, targets.get(path), mirror)
    else copyFile(path, inode, mirror, alias, { now, keepsTimes, isSourceAsBefore })
    const made = inodeAt(mirror.copyOf(path))
    if (made) present.set(path, made)
    else present.delete(path)
    if (made?.kind === 'file' && inode.isSettled) stamps.set(path, stampOf(inode, made))
    if (++written % 500 === 0) await nextTurn()
    if (signal.aborted) throw new Error('the run was cancelled')
  }
  if (keepsTimes || written > FEW_FILES)
    writeStamps(
      mirror.slot,
      [...stamps].filter(([path]) => listing.has(path)),
    )
  return present
}

/** This comes last, since a folder may be read-only. `synced` is the copy's listing, and is kept true. */
export function setFolderModes({ listing }: Survey, mirror: Mirror, synced: Listing): void {
  const unlike = [...listing].filter(([path, { kind, mode }]) => kind === 'folder' && synced.get(path)?.mode !== mode)
  for (const [path, { mode }] of unlike.reverse()) {
    fs.chmodSync(mirror.copyOf(path), mode)
    const made = inodeAt(mirror.copyOf(path))
    if (made) synced.set(path, made)
  }
}

function removeUnwanted(present: Listing, wanted: Listing, mirror: Mirror): void {
  const unwanted = [...present.keys()].filter((path) => present.get(path)?.kind !== wanted.get(path)?.kind)
  for (const path of unwanted.reverse()) {
    const isSpareFolder = present.get(path)?.kind === 'folder' && !wanted.has(path)
    // One that is not empty by now leads to the checkout's copy, or holds the copy's own build.
    if (isSpareFolder && fs.readdirSync(mirror.copyOf(path)).some((name) => name !== '.git')) continue
    remove(mirror.copyOf(path))
    present.delete(path)
  }
}

function checkRoom(wanted: Listing, present: Listing, { slot }: Mirror): void {
  const { bavail, bsize } = fs.statfsSync(slot)
  const bytes = bytesIn(wanted.values()) - bytesIn(present.values())
  if (bytes > (bavail * bsize) / 2)
    throw new Error(
      `a copy of the checkout would take ${number(Math.ceil(bytes / 2 ** 20))} MiB, over half of the free disk. Set XDG_CACHE_HOME to a larger one, with no dot folder in its path, or update to none`,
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

interface CopyTimes {
  now: Date
  keepsTimes: boolean
  /** Only the copy has changed since the two were alike. */
  isSourceAsBefore: boolean
}

function copyFile(
  file: string,
  { size, mode, mtimeMs }: Inode,
  mirror: Mirror,
  alias: Alias,
  history: CopyTimes,
): void {
  const copy = mirror.copyOf(file)
  const isProgram = mayBeProgram(file, { mode })
  const real = isProgram ? programAt(file) : size <= MAX_READ_BYTES ? contentOf(file) : undefined
  const text = real && mirror.inwardFile(real)
  const isRewritten = text !== real
  // One with the checkout's path compiled in is made to look old, so that a build replaces it.
  const leadsBack = isProgram && !isRewritten && real?.includes(mirror.root) !== false
  const old = statOf(copy)
  if (old && leadsBack && history.isSourceAsBefore) return
  const content = leadsBack && real ? alias.inward(real) : text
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
