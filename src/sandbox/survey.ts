import { constants, readlinkSync } from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { allows, foldersUpFrom, isFile, isInside, realPathOf, statOf, textIn } from '../checkout/paths.js'
import { fromTools } from '../tools/table.js'
import { bytesIn, type Listing, listTree, type Skip } from './listing.js'

/** All that an update may read or write. */
export interface Survey {
  listing: Listing
  /** The checkout, then whatever it leads to outside. */
  tops: string[]
  /** Where each link ends, if that is to be copied too. */
  targets: Map<string, string>
  tooLarge: string[]
}

const MAX_OUTSIDE_FILES = 200_000
const MAX_OUTSIDE_BYTES = 4 * 1024 ** 3
const MANIFESTS = fromTools(({ manifests }) => manifests?.map((name) => sep + name)).flat()
const FOUND_ABOVE = fromTools(({ foundAbove }) => foundAbove).flat()
// lexer = { path = "../lexer" }
const UPWARD_PATH = /(?:\.\.\/)+[^\s"'`;)]*/g

/** Lists the checkout, the `needed` paths, and all that their links and manifests lead to. `home` is goldgate's own. */
export function surveyOf(root: string, home: string, needed: string[], skip?: Skip): Survey {
  const survey: Survey = { listing: new Map(), tops: [], targets: new Map(), tooLarge: [] }
  // The copy finds by itself what is above it too.
  const above = [...foldersUpFrom(dirname(root))].filter((folder) => !isInside(folder, home))
  const foundAbove = above.flatMap((folder) => FOUND_ABOVE.map((name) => join(folder, name)))
  const waiting = new Set([root, ...needed, ...foundAbove])
  const overlaps = (a: string, b: string): boolean => isInside(a, b) || isInside(b, a)
  for (const top of waiting) {
    if (survey.listing.has(top) || (top !== root && (overlaps(top, root) || overlaps(top, home)))) continue
    const listing = listTree([top], { skip, most: top === root ? Infinity : MAX_OUTSIDE_FILES })
    const isTooLarge =
      top !== root && (listing.size > MAX_OUTSIDE_FILES || bytesIn(listing.values()) > MAX_OUTSIDE_BYTES)
    if (isTooLarge) survey.tooLarge.push(top)
    if (isTooLarge || listing.size === 0) continue
    survey.tops.push(top)
    for (const [path, inode] of listing) {
      survey.listing.set(path, inode)
      const target = inode.kind === 'link' ? targetOf(path) : undefined
      if (target && (isInside(root, target) || !belongsToMachine(target, path))) {
        survey.targets.set(path, target)
        waiting.add(target)
      }
      if (MANIFESTS.some((ending) => path.endsWith(ending)))
        for (const found of pathsUpFrom(dirname(path), textIn(path))) waiting.add(found)
    }
  }
  return survey
}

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
  // `/dev/null` or `/proc/self`. What is in /dev/shm is ordinary files.
  const isDevice = /^\/(?:dev(?!\/shm\/)|proc|sys)(?:\/|$)/.test(target)
  return isProgram || isReadOnly || isDevice
}
