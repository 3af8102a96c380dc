import { isAbsolute, posix, resolve } from 'node:path'
import { isInstalled } from '../checkout/build-output.js'
import { partsOf, sharedEnding } from '../checkout/endings.js'
import { plainPath } from '../checkout/files.js'
import { isFile, isInside, realPathOf, repositoryPath, shortPath } from '../checkout/paths.js'
import type { SourceRecord } from './records.js'
import type { SourceTree } from './tree.js'

/**
 * One way to read a record's path as a file of the checkout: put `to` in place of `from`.
 * From `/app/src/a.js` to `packages/cart/src/a.js`, those are `/app` and `packages/cart`, and two parts are shared.
 */
export interface Match {
  file: string
  from: string
  to: string
  shared: number
  /**
   * - `exact`: the path leads to this file.
   * - `whole`: one of the two paths ends with all of the other.
   * - `partial`: they only end alike.
   * - `copy`: the path leads to another file, installed or outside the checkout, that may be a copy of this one.
   */
  kind: 'exact' | 'whole' | 'partial' | 'copy'
}

/** Where a coverage file's paths may start. */
export interface Origins {
  sources: string[]
  /** The likeliest first: the coverage file's folder, those above it, the working directory. The root is ''. */
  folders: string[]
}

const JVM_SOURCE = /\.(?:java|kt|scala|groovy)$/
// github.com/pkg/errors/errors.go
const GO_IMPORT = /^[\w-]+\.[^/]+\/.*\.go$/
// .tox/py312/lib/python3.12/site-packages/ or node_modules/@kiln/
const UP_TO_PACKAGE = /^.*(?:site-packages|dist-packages|node_modules(?:\/@[^/]+)?)\//

/** On whichever system wrote it: /app/a.js or C:/app/a.js */
export const isRooted = (path: string): boolean => /^(?:[A-Za-z]:)?\//.test(path)

/** Every file that a record may be of. */
export function matchesOf(record: SourceRecord, { sources, folders }: Origins, tree: SourceTree): Match[] {
  const path = posix.normalize(plainPath(record.path))
  const inSources = sources.map((source) => posix.join(plainPath(source), path))
  const spellings = isRooted(path) || sources.length === 0 ? [path] : [...new Set(inSources)]

  const imported = path.endsWith('.go') ? tree.goFilesOf(path) : []
  const exactly = (spelling: string, absolute: string): Match[] => {
    const file = ownFileAt(absolute, tree.root)
    return file ? [{ ...endsOf(spelling, file), kind: 'exact' }] : []
  }
  const exact = [
    ...imported.flatMap((file) => exactly(path, resolve(tree.root, file))),
    ...spellings.filter(isAbsolute).flatMap((spelling) => exactly(spelling, resolve(spelling))),
  ]
  if (exact.length > 0) return exact
  if (GO_IMPORT.test(path) && imported.length === 0 && tree.named('go.mod').length > 0) {
    // With -coverpkg, the profile also has the files of other modules.
    const alike = matchesByEnding(path, path, folders, tree)
    return alike.map((match) => (match.from === '' ? match : { ...match, kind: 'copy' }))
  }
  if (record.isByPackage && JVM_SOURCE.test(path)) return matchesByPackage(path, tree)

  const alike = spellings.flatMap((spelling) => matchesByEnding(spelling, path, folders, tree))
  // A converter of JaCoCo's report keeps its paths.
  const mayBeByPackage = JVM_SOURCE.test(path) && !alike.some(({ kind }) => kind === 'whole')
  return mayBeByPackage ? [...matchesByPackage(path, tree), ...alike] : alike
}

/** `spelling` is the record's `path` with a source folder before it, if it has one. */
function matchesByEnding(spelling: string, path: string, folders: string[], tree: SourceTree): Match[] {
  if (isInstalled(isAbsolute(spelling) ? shortPath(tree.root, spelling) : spelling)) return copiesOf(spelling, tree)
  const ownParts = isRooted(path) ? Infinity : partsOf(path).length
  const listed = tree.namesakesOf(partsOf(spelling)).map((file): Match => {
    const ends = endsOf(spelling, file)
    const isWhole = ends.shared >= ownParts || folders.includes(ends.to)
    return { ...ends, kind: isWhole ? 'whole' : 'partial' }
  })
  const isElsewhere = isAbsolute(spelling) && isFile(spelling)
  if (isElsewhere) return listed.filter(isPlausible).map((match) => ({ ...match, kind: 'copy' }))
  if (isRooted(spelling)) return listed
  // The disk also has what git ignores, and knows where `..` and links lead.
  const nearby = folders.flatMap((folder): Match[] => {
    const file = ownFileAt(resolve(tree.root, folder, spelling), tree.root)
    return file ? [{ file, from: '', to: folder, shared: ownParts, kind: 'whole' }] : []
  })
  return [...nearby, ...listed.filter(({ file }) => !nearby.some((match) => match.file === file))]
}

/** Whether more than the file's name speaks for it. */
export const isPlausible = ({ kind, shared }: Match): boolean => kind !== 'partial' || shared > 1

function ownFileAt(absolute: string, root: string): string | undefined {
  // git shows a change under the file's real path, and not under a link to it.
  const inside = isFile(absolute) && [realPathOf(absolute), absolute].find((one) => isInside(root, one))
  const file = inside && repositoryPath(root, inside)
  return file && !isInstalled(file) ? file : undefined
}

/** A file need not lie in its package's folders, so what it declares comes before where it is. */
function matchesByPackage(path: string, tree: SourceTree): Match[] {
  const wanted = partsOf(path).slice(0, -1).join('/')
  return tree.named(posix.basename(path)).flatMap((file): Match[] => {
    const declared = tree.packageOf(file)
    // Scala can open further packages inside the one that it declares.
    const mayGoDeeper = declared === '' || file.endsWith('.scala')
    const fits = (declared !== '' && declared === wanted) || (mayGoDeeper && `/${file}`.endsWith(`/${path}`))
    return fits ? [{ ...endsOf(path, file), kind: 'whole' }] : []
  })
}

function copiesOf(installed: string, tree: SourceTree): Match[] {
  const own = installed.replace(UP_TO_PACKAGE, '')
  return tree
    .named(posix.basename(own))
    .filter((file) => `/${file}`.endsWith(`/${own}`))
    .map((file) => ({ ...endsOf(installed, file), kind: 'copy' }))
}

function endsOf(spelling: string, file: string): Omit<Match, 'kind'> {
  const theirs = spelling.split('/')
  const ours = file.split('/')
  const shared = sharedEnding(ours, theirs)
  const startOf = (parts: string[]): string => parts.slice(0, parts.length - shared).join('/')
  return { file, from: startOf(theirs) || (spelling.startsWith('/') ? '/' : ''), to: startOf(ours), shared }
}
