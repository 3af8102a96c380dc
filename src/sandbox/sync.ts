import * as fs from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { allows, contentOf, lstatOf, statOf, textIn } from '../checkout/paths.js'
import { isObject, parseJson } from '../text/json.js'
import { number } from '../text/words.js'
import type { Mirror } from './mirror.js'
import { bytesIn, type Listing, listTree, type Survey, stampOf } from './survey.js'

/** A larger file is copied unread. */
const MAX_READ_BYTES = 4 * 1024 * 1024
/** File times move in ticks, so a file this new could change again and keep its stamp. */
const TICK_MS = 2000

/** Makes the copy like the survey, writing only what differs, and returns its listing. */
export async function syncCopy(survey: Survey, mirror: Mirror, signal: AbortSignal): Promise<Listing> {
  const startedMs = Date.now()
  // For each file, its stamp and its copy's when the two were last known to be alike.
  const indexFile = join(dirname(mirror.tree), 'index.json')
  const stored = parseJson(textIn(indexFile))
  const index = isObject(stored) ? stored : {}
  const wanted: Listing = new Map(Array.from(survey.entries, ([path, stats]) => [mirror.copyOf(path), stats]))
  const present = listTree(mirror.tree)
  // Once a build may have run, a file with an old time would pass for one that it has already seen.
  const isUsed = fs.existsSync(indexFile)
  removeUnwanted(present, wanted)
  checkRoom(
    [...wanted].flatMap(([copy, stats]) => (present.has(copy) ? [] : stats)),
    mirror.tree,
  )
  // Writing to a link whose target is missing needs that one's folder.
  const missing = [...survey.targets.values()].filter((path) => !survey.entries.has(path) && statOf(dirname(path)))
  for (const path of [...survey.tops, ...missing]) fs.mkdirSync(dirname(mirror.copyOf(path)), { recursive: true })

  const nextIndex: Record<string, string> = {}
  let written = 0
  for (const [path, stats] of survey.entries) {
    const copy = mirror.copyOf(path)
    const stamps = (): string => `${stampOf(stats)} ${stampOf(present.get(copy))} ${survey.targets.get(path) ?? ''}`
    if (stats.isDirectory() ? present.has(copy) : index[path] === stamps()) {
      if (index[path]) nextIndex[path] = index[path] as string
      continue
    }
    if (stats.isDirectory()) fs.mkdirSync(copy, { recursive: true })
    else if (stats.isSymbolicLink()) copyLink(path, survey.targets.get(path), mirror)
    else copyFile(path, stats, mirror, startedMs, isUsed)
    const made = lstatOf(copy)
    if (made) present.set(copy, made)
    else present.delete(copy)
    if (made && !made.isDirectory() && stats.ctimeMs < startedMs - TICK_MS) nextIndex[path] = stamps()
    if (++written % 500 === 0) await nextTurn()
    if (signal.aborted) throw new Error('the run was cancelled')
  }
  if (written > 0) fs.writeFileSync(indexFile, JSON.stringify(nextIndex))
  return present
}

function removeUnwanted(present: Listing, wanted: Listing): void {
  const kindOf = (stats?: fs.Stats): number => (stats?.mode ?? 0) & fs.constants.S_IFMT
  for (const [copy, stats] of present) if (stats.isDirectory() && !(stats.mode & 0o200)) fs.chmodSync(copy, 0o755)
  for (const [copy, stats] of [...present].reverse()) {
    if (kindOf(stats) === kindOf(wanted.get(copy))) continue
    // A folder that is not empty by now leads to the checkout's copy, or holds the copy's own build.
    if (!wanted.has(copy) && stats.isDirectory() && fs.readdirSync(copy).some((name) => name !== '.git')) continue
    fs.rmSync(copy, { recursive: true, force: true })
    present.delete(copy)
  }
}

function checkRoom(missing: fs.Stats[], tree: string): void {
  const { bavail, bsize } = fs.statfsSync(dirname(tree))
  const bytes = bytesIn(missing)
  if (bytes > (bavail * bsize) / 2)
    throw new Error(`its ${number(Math.ceil(bytes / 2 ** 20))} MiB would take over half of the free disk`)
}

/** A link with a `target` leads to that one's copy. */
function copyLink(link: string, target: string | undefined, mirror: Mirror): void {
  const copy = mirror.copyOf(link)
  const text = target ? relative(dirname(copy), mirror.copyOf(target)) : resolve(dirname(link), fs.readlinkSync(link))
  fs.rmSync(copy, { force: true })
  // Only Windows heeds the type. It lets anyone make a junction.
  fs.symlinkSync(text || '.', copy, statOf(link)?.isDirectory() ? 'junction' : 'file')
}

function copyFile(
  file: string,
  { size, mode, mtimeMs }: fs.Stats,
  mirror: Mirror,
  nowMs: number,
  isUsed: boolean,
): void {
  const copy = mirror.copyOf(file)
  const real = size <= MAX_READ_BYTES ? contentOf(file) : undefined
  const content = real && mirror.inwardFile(real)
  const old = statOf(copy)
  if (old?.mode === mode && content && contentOf(copy)?.equals(content)) return
  // The old one may be a hard link, which a build has made.
  if (old) fs.rmSync(copy)
  if (content) fs.writeFileSync(copy, content)
  else if (allows(file, fs.constants.R_OK)) fs.copyFileSync(file, copy, fs.constants.COPYFILE_FICLONE)
  else return
  const seconds = (isUsed || content !== real ? nowMs : mtimeMs) / 1000
  fs.utimesSync(copy, seconds, seconds)
  fs.chmodSync(copy, mode)
}
