import { readdirSync, type Stats } from 'node:fs'
import { dirname, sep } from 'node:path'
import { lstatOf } from '../checkout/paths.js'
import { anyTool, fromTools } from '../tools/table.js'

/** Less than `Stats`, of which a large checkout would keep the garbage collector busy. */
export interface Inode extends Pick<Stats, 'ctimeMs' | 'mtimeMs' | 'size' | 'ino' | 'dev' | 'mode'> {
  kind: 'file' | 'folder' | 'link'
  /** File times move in ticks, so what is very new could change again and keep its times. */
  isSettled: boolean
}

/** By absolute path, each folder before what it holds. */
export type Listing = Map<string, Inode>
export type Differences = Map<string, Inode | undefined>
export type Skip = (path: string, inode: Inode) => boolean

const TICK_MS = 2000
const BUILD_MARKERS = fromTools(({ uncopied }) => uncopied?.foldersBeside).flat()
const isUncopied = anyTool(({ uncopied }) => uncopied?.names)

export function inodeAt(path: string): Inode | undefined {
  const stats = lstatOf(path)
  const kind = stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : stats?.isSymbolicLink() && 'link'
  if (!stats || !kind) return undefined
  const { ctimeMs, mtimeMs, size, ino, dev, mode } = stats
  return { kind, ctimeMs, mtimeMs, size, ino, dev, mode, isSettled: ctimeMs < Date.now() - TICK_MS }
}

interface Walk {
  skip?: Skip
  /** It stops past this many paths. */
  most?: number
  /** Where to look for a path, if not there. */
  placeOf?(path: string): string
}

/** Without .git and what a build keeps for itself. It follows no link. */
export function listTree(tops: string[], { skip, most = Infinity, placeOf = (path) => path }: Walk = {}): Listing {
  const listing: Listing = new Map()
  const visit = (path: string, isInBuild: boolean): void => {
    const inode = listing.size > most ? undefined : inodeAt(placeOf(path))
    if (!inode || (isInBuild && inode.kind === 'folder') || skip?.(path, inode)) return
    listing.set(path, inode)
    if (inode.kind !== 'folder') return
    const names = namesIn(placeOf(path))
    const own = names.filter((name) => !BUILD_MARKERS.includes(name))
    for (const name of own)
      if (name !== '.git' && !isUncopied(name)) visit(path + sep + name, own.length < names.length)
  }
  for (const top of tops) visit(top, false)
  return listing
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    // What goldgate may not read, the tests could not either.
    return []
  }
}

/** Whether nothing was written between two looks at a path. */
export function isSame(a: Inode | undefined, b: Inode | undefined): boolean {
  if (a?.kind === 'folder') return b?.kind === 'folder' && a.mode === b.mode
  return a?.ctimeMs === b?.ctimeMs && a?.mtimeMs === b?.mtimeMs && a?.size === b?.size && a?.ino === b?.ino
}

/** What is now at each path that differs from the listing. Only the folders that have changed are read again. */
export function differencesSince(listing: Listing, { skip, placeOf = (path) => path }: Walk = {}): Differences {
  const differences: Differences = new Map()
  const goneFolders = new Set<string>()
  for (const [path, old] of listing) {
    // A link in its folder's place would lead elsewhere.
    const now = goneFolders.size > 0 && goneFolders.has(dirname(path)) ? undefined : inodeAt(placeOf(path))
    if (!isSame(old, now)) differences.set(path, now)
    if (old.kind === 'folder' && now?.kind !== 'folder') goneFolders.add(path)
    if (now?.kind !== 'folder' || (old.isSettled && old.ctimeMs === now.ctimeMs)) continue
    const isKnown: Skip = (inner, inode) => inner !== path && (listing.has(inner) || Boolean(skip?.(inner, inode)))
    for (const [inner, inode] of listTree([path], { skip: isKnown, placeOf }))
      if (inner !== path) differences.set(inner, inode)
  }
  return differences
}

/** Without the folders. */
export function filesIn(differences: Differences, listing: Listing): string[] {
  const isNoFolder = (inode?: Inode): boolean => inode !== undefined && inode.kind !== 'folder'
  return [...differences.keys()].filter((path) => isNoFolder(listing.get(path)) || isNoFolder(differences.get(path)))
}

export const bytesIn = (inodes: Iterable<Inode>): number => [...inodes].reduce((sum, { size }) => sum + size, 0)

/** The checkout, its submodules and any other repository. */
export function repositoriesIn(listing: Listing): string[] {
  return [...listing.keys()].filter((path) => listing.get(path)?.kind === 'folder' && lstatOf(`${path}${sep}.git`))
}
