import { realpathSync } from 'node:fs'
import { isAbsolute, posix, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { groupBy } from '../model/results.js'
import { gitFields } from './git.js'
import { isFile, isInside, repositoryPath, shortPath } from './paths.js'

const LIBRARY =
  /(?:^|\/)(?:node_modules|site-packages|dist-packages|\.cargo\/(?:registry|git)|\.rustup|rustdoctest\w+|library\/(?:std|core|alloc|test)\/src|pkg\/mod|lib\/python[\d.]*)\/|(?:^|\/)target\/(?:[^/]+\/)?(?:debug|release)\/|^\/rustc\/|^node:/

/** Matches the paths that test tools print to files of the checkout. */
export class CheckoutFiles {
  private readonly known = new Map<string, string | undefined>()
  private index?: Map<string, string[]>

  constructor(
    private readonly root: string,
    private readonly cwd: string,
  ) {}

  /** The path from the repository's root, if `printed` names one of its own files. */
  find(printed: string): string | undefined {
    if (!this.known.has(printed)) this.known.set(printed, this.lookUp(plainPath(printed)))
    return this.known.get(printed)
  }

  private lookUp(path: string): string | undefined {
    if (LIBRARY.test(isAbsolute(path) ? shortPath(this.root, path) : path)) {
      return undefined
    }
    const here = [this.cwd, this.root].map((folder) => resolve(folder, path)).find(isFile)
    if (!here) return this.bySuffix(path)
    const inside = [here, realpathSync(here)].find((candidate) => isInside(this.root, candidate))
    return inside && repositoryPath(this.root, inside)
  }

  /** For a path from another machine, or one that lacks its leading folders. Ambiguity gives nothing. */
  private bySuffix(path: string): string | undefined {
    this.index ??= groupBy(listFiles(this.root), (file) => posix.basename(file))
    const parts = path.split('/').filter((part) => part && part !== '.' && part !== '..')
    const here = `${repositoryPath(this.root, this.cwd)}/`
    let best: string[] = []
    let bestScore = 0
    for (const file of this.index.get(parts.at(-1) ?? '') ?? []) {
      const own = file.split('/')
      let shared = 1
      while (shared < own.length && own.at(-1 - shared) === parts.at(-1 - shared)) shared++
      const fromHere = file.startsWith(here) ? file.slice(here.length).split('/').length : undefined
      if (shared !== parts.length && shared !== own.length && shared !== fromHere) continue
      const score = 2 * shared + (fromHere ? 1 : 0)
      if (score > bestScore) best = []
      if (score >= bestScore) best.push(file)
      bestScore = Math.max(score, bestScore)
    }
    const [only] = best
    return best.length === 1 && isFile(resolve(this.root, only as string)) ? only : undefined
  }
}

function plainPath(printed: string): string {
  const path = printed.replaceAll('\\', '/')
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
  const ignore = ['**/node_modules/**', '**/target/**']
  const files = listed?.length ? listed : globSync('**', { cwd: root, ignore, followSymbolicLinks: false, deep: 20 })
  return files.filter((file) => file && !LIBRARY.test(file))
}
