import { readdirSync, type Stats } from 'node:fs'
import { sep } from 'node:path'
import { lstatOf } from '../checkout/paths.js'
import { anyTool, fromTools } from '../tools/table.js'

/** Less than `Stats`, of which a large checkout would keep the garbage collector busy. */
export interface Entry extends Pick<Stats, 'ctimeMs' | 'mtimeMs' | 'size' | 'ino' | 'dev' | 'mode'> {
  kind: 'file' | 'folder' | 'link'
}

/** By absolute path, each folder before what it holds. */
export type Listing = Map<string, Entry>
export type Skip = (path: string, entry: Entry) => boolean

const BUILD_MARKERS = fromTools(({ buildMarkers }) => buildMarkers).flat()
const isUncopied = anyTool(({ uncopied }) => uncopied)

export function entryAt(path: string): Entry | undefined {
  const stats = lstatOf(path)
  const kind = stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : stats?.isSymbolicLink() && 'link'
  if (!stats || !kind) return undefined
  const { ctimeMs, mtimeMs, size, ino, dev, mode } = stats
  return { kind, ctimeMs, mtimeMs, size, ino, dev, mode }
}

interface Walk {
  skip?: Skip
  /** It stops past this many entries. */
  most?: number
  /** Where to look for a path, if not there. */
  placeOf?(path: string): string
}

/** Without .git and what a build keeps for itself. It follows no link. */
export function listTree(tops: string[], { skip, most = Infinity, placeOf = (path) => path }: Walk = {}): Listing {
  const listing: Listing = new Map()
  const visit = (path: string, isInBuild: boolean): void => {
    const entry = listing.size > most ? undefined : entryAt(placeOf(path))
    if (!entry || (isInBuild && entry.kind === 'folder') || skip?.(path, entry)) return
    listing.set(path, entry)
    if (entry.kind !== 'folder') return
    const names = namesIn(placeOf(path))
    const own = names.filter((name) => !BUILD_MARKERS.includes(name))
    for (const name of own)
      if (name !== '.git' && !isUncopied(name)) visit(path + sep + name, own.length < names.length)
  }
  for (const top of tops) visit(top, false)
  return listing
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    // What goldgate may not read, the tests could not either.
    return []
  }
}

/** Whether nothing was written between two looks at a path. */
export function isSame(a: Entry | undefined, b: Entry | undefined): boolean {
  if (a?.kind === 'folder') return b?.kind === 'folder'
  return a?.ctimeMs === b?.ctimeMs && a?.mtimeMs === b?.mtimeMs && a?.size === b?.size && a?.ino === b?.ino
}

export function pathsThatDiffer(before: Listing, after: Listing): string[] {
  const paths: string[] = []
  for (const [path, entry] of before) if (!isSame(entry, after.get(path))) paths.push(path)
  for (const path of after.keys()) if (!before.has(path)) paths.push(path)
  return paths
}

export function filesThatDiffer(before: Listing, after: Listing): string[] {
  const isNoFolder = (entry?: Entry): boolean => entry !== undefined && entry.kind !== 'folder'
  return pathsThatDiffer(before, after).filter((path) => isNoFolder(before.get(path)) || isNoFolder(after.get(path)))
}

export const bytesIn = (entries: Iterable<Entry>): number => [...entries].reduce((sum, { size }) => sum + size, 0)

/** The checkout, its submodules and any other repository. */
export function repositoriesIn(listing: Listing): string[] {
  return [...listing.keys()].filter((path) => listing.get(path)?.kind === 'folder' && lstatOf(`${path}${sep}.git`))
}
