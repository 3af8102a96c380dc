import { realpathSync } from 'node:fs'
import { isAbsolute, posix, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { once } from '../model/once.js'
import { groupBy } from '../model/results.js'
import { slashed } from '../text/slashed.js'
import { isInstalled, NOT_SEARCHED } from './build-output.js'
import { packageIn, partsOf, sharedEnding } from './endings.js'
import { gitFields } from './git.js'
import { foldersUpFrom, isFile, isInside, repositoryPath, shortPath, textIn } from './paths.js'

/** The checkout's files of one name. */
export type FileIndex = (name: string) => string[]

export function fileIndex(root: string): FileIndex {
  const byName = once(() => groupBy(listFiles(root), (file) => posix.basename(file)))
  return (name) => byName().get(name) ?? []
}

/** Matches the paths that test tools print to files of the checkout. */
export class CheckoutFiles {
  private readonly known = new Map<string, string | undefined>()

  constructor(
    private readonly root: string,
    private readonly cwd: string,
    private readonly index: FileIndex = fileIndex(root),
    /** The folder of the report that printed them. */
    private readonly near?: string,
  ) {}

  /** The path from the repository's root, if `printed` names one of its own files. */
  find(printed: string): string | undefined {
    if (!this.known.has(printed)) this.known.set(printed, this.lookUp(plainPath(printed)))
    return this.known.get(printed)
  }

  private lookUp(path: string): string | undefined {
    if (isInstalled(isAbsolute(path) ? shortPath(this.root, path) : path)) return undefined
    const above =
      this.near && !isAbsolute(path)
        ? [...foldersUpFrom(this.near)].filter((folder) => folder !== this.root && isInside(this.root, folder))
        : []
    const here = [...above, this.cwd, this.root].map((folder) => resolve(folder, path)).find(isFile)
    if (!here) return this.bySuffix(path)
    const inside = [here, realpathSync(here)].find((candidate) => isInside(this.root, candidate))
    return inside && repositoryPath(this.root, inside)
  }

  /** For a path from another machine, or one that lacks its leading folders. Ambiguity gives nothing. */
  private bySuffix(path: string): string | undefined {
    const parts = partsOf(path)
    const here = `${repositoryPath(this.root, this.cwd)}/`
    let best: string[] = []
    let bestScore = 0
    for (const file of this.index(parts.at(-1) ?? '')) {
      const own = file.split('/')
      const shared = sharedEnding(own, parts)
      const fromHere = file.startsWith(here) ? file.slice(here.length).split('/').length : undefined
      if (shared !== parts.length && shared !== own.length && shared !== fromHere && !this.isInPackage(file, parts))
        continue
      const score = 2 * shared + (fromHere ? 1 : 0)
      if (score > bestScore) best = []
      if (score >= bestScore) best.push(file)
      bestScore = Math.max(score, bestScore)
    }
    // Of several, the one in the report's own module.
    const near = this.near === undefined ? [] : repositoryPath(this.root, this.near).split('/')
    const closeness = (file: string): number => file.split('/').findIndex((part, index) => part !== near[index])
    const [first, second] = best.sort((a, b) => closeness(b) - closeness(a))
    return first && (!second || closeness(first) > closeness(second)) && isFile(resolve(this.root, first))
      ? first
      : undefined
  }

  /** These languages do not tie a file to its package's folders. */
  private isInPackage(file: string, parts: string[]): boolean {
    if (!/\.(?:kt|scala|groovy)$/.test(file)) return false
    return packageIn(file, textIn(resolve(this.root, file))) === parts.slice(0, -1).join('/')
  }
}

/** With forward slashes, and not as a file: URL. */
export function plainPath(printed: string): string {
  const path = slashed(printed)
  if (!path.startsWith('file://')) return path
  const bare = path.replace(/^file:\/\/(?:\/(?=[A-Za-z]:))?/, '')
  try {
    return decodeURIComponent(bare)
  } catch {
    return bare
  }
}

/** The checkout's own files: tracked, or not ignored. */
export function listFiles(root: string): string[] {
  const listed = gitFields(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  const search = { cwd: root, ignore: NOT_SEARCHED, followSymbolicLinks: false, deep: 20 }
  const files = listed?.length ? listed : globSync('**', search)
  return files.filter((file) => file && !isInstalled(file))
}
