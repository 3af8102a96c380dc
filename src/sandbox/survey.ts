import { constants, readdirSync, readlinkSync, type Stats } from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { allows, foldersUpFrom, isFile, isInside, lstatOf, realPathOf, statOf, textIn } from '../checkout/paths.js'
import { anyTool, fromTools } from '../tools/table.js'

/** Files, folders and links by absolute path, each folder before what it holds. */
export type Listing = Map<string, Stats>

/** All that an update may read or write. */
export interface Survey {
  entries: Listing
  /** The checkout, then whatever it leads to outside. */
  tops: string[]
  /** Where each link ends, if that is to be copied too. */
  targets: Map<string, string>
  tooLarge: string[]
}

const MAX_OUTSIDE_FILES = 200_000
const MAX_OUTSIDE_BYTES = 4 * 1024 ** 3
const BUILD_MARKERS = fromTools(({ buildMarkers }) => buildMarkers).flat()
const MANIFESTS = fromTools(({ manifests }) => manifests).flat()
const FOUND_ABOVE = fromTools(({ foundAbove }) => foundAbove).flat()
// lexer = { path = "../lexer" }
const UPWARD_PATH = /(?:\.\.\/)+[^\s"'`;)]*/g
const isUncopied = anyTool(({ uncopied }) => uncopied)

/** Differs after any write. */
export const stampOf = (stats?: Stats): string => (stats ? `${stats.ctimeMs} ${stats.mtimeMs} ${stats.size}` : '')

/** Without .git and what a build keeps for itself. It follows no link, and stops past `most` entries. */
export function listTree(top: string, isSkipped?: (path: string) => boolean, most = Infinity): Listing {
  const listing: Listing = new Map()
  const visit = (path: string, isInBuild: boolean): void => {
    const stats = listing.size > most || isSkipped?.(path) ? undefined : lstatOf(path)
    if (stats?.isFile() || stats?.isSymbolicLink()) listing.set(path, stats)
    if (!stats?.isDirectory() || isInBuild) return
    listing.set(path, stats)
    const names = namesIn(path)
    const own = names.filter((name) => !BUILD_MARKERS.includes(name))
    for (const name of own)
      if (name !== '.git' && !isUncopied(name)) visit(path + sep + name, own.length < names.length)
  }
  visit(top, false)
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

export function pathsThatDiffer(before: Listing, after: Listing): string[] {
  const paths = [...before.keys(), ...[...after.keys()].filter((path) => !before.has(path))]
  const stampIn = (listing: Listing, path: string): string =>
    listing.get(path)?.isDirectory() ? 'folder' : stampOf(listing.get(path))
  return paths.filter((path) => stampIn(before, path) !== stampIn(after, path))
}

export function filesThatDiffer(before: Listing, after: Listing): string[] {
  const isNoFolder = (stats?: Stats): boolean => stats?.isDirectory() === false
  return pathsThatDiffer(before, after).filter((path) => isNoFolder(before.get(path)) || isNoFolder(after.get(path)))
}

/** Lists the checkout, the `needed` paths, and all that their links and manifests lead to. `home` is goldgate's own. */
export function surveyOf(root: string, home: string, needed: string[], isSkipped?: (path: string) => boolean): Survey {
  const survey: Survey = { entries: new Map(), tops: [], targets: new Map(), tooLarge: [] }
  // The copy finds by itself what is above it too.
  const above = [...foldersUpFrom(dirname(root))].filter((folder) => !isInside(folder, home))
  const waiting = new Set([
    root,
    ...needed,
    ...above.flatMap((folder) => FOUND_ABOVE.map((name) => join(folder, name))),
  ])
  for (const top of waiting) {
    const isOutside = !survey.entries.has(top) && !isInside(root, top) && !isInside(home, top)
    if (top !== root && (!isOutside || isInside(top, root) || isInside(top, home))) continue
    const listing = listTree(top, isSkipped, top === root ? Infinity : MAX_OUTSIDE_FILES)
    const isTooLarge =
      top !== root && (listing.size > MAX_OUTSIDE_FILES || bytesIn(listing.values()) > MAX_OUTSIDE_BYTES)
    if (isTooLarge) survey.tooLarge.push(top)
    if (isTooLarge || listing.size === 0) continue
    survey.tops.push(top)
    for (const [path, stats] of listing) {
      survey.entries.set(path, stats)
      const target = stats.isSymbolicLink() ? targetOf(path) : undefined
      if (target && (isInside(root, target) || !belongsToMachine(target, path))) {
        survey.targets.set(path, target)
        waiting.add(target)
      }
      if (MANIFESTS.includes(basename(path)))
        for (const found of pathsUpFrom(dirname(path), textIn(path))) waiting.add(found)
    }
  }
  return survey
}

export const bytesIn = (all: Iterable<Stats>): number => [...all].reduce((sum, { size }) => sum + size, 0)

/** Where the `../` paths in a text lead. For one that goes on into an archive, that is the archive. */
export function pathsUpFrom(folder: string, text: string): string[] {
  const paths = (text.match(UPWARD_PATH) ?? []).map((path) => resolve(folder, path))
  return paths.map((path) => [...foldersUpFrom(path)].find(isFile) ?? path)
}

/** Also of a link that leads nowhere yet, since writing to it would create its target. */
function targetOf(link: string): string {
  return realPathOf(statOf(link) ? link : resolve(dirname(link), readlinkSync(link)))
}

/** A program finds its libraries by its own path, and what cannot be written needs no copy. */
function belongsToMachine(target: string, link: string): boolean {
  const isInBin = (path: string): boolean => basename(dirname(path)) === 'bin'
  const isProgram = isFile(target) && allows(target, constants.X_OK) && [link, target].some(isInBin)
  const isReadOnly = statOf(target) !== undefined && !allows(target, constants.W_OK)
  return isProgram || isReadOnly || /^\/(?:dev|proc|sys)(?:\/|$)/.test(target)
}
