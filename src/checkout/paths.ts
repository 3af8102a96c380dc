import { accessSync, existsSync, fstatSync, lstatSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs'
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UsageError } from '../model/errors.js'
import { once } from '../model/once.js'
import { decodeText } from '../text/decode.js'
import { quote } from '../text/shell.js'

export interface Folders {
  /** The repository's root. Reported paths are relative to it. */
  root: string
  /** The working directory. Globs and commands start here. */
  cwd: string
}

/** `path`, which is absolute and normalised, as reports spell it: from the root, with forward slashes. */
export function repositoryPath(root: string, path: string): string {
  if (sep === '/' && path.startsWith(`${root}/`)) return path.slice(root.length + 1)
  return relative(root, path).split(sep).join('/') || '.'
}

export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path)
  return rest !== '..' && !rest.startsWith(`..${sep}`) && !isAbsolute(rest)
}

/** An absolute path from the root if it is inside, and otherwise as it is. */
export function shortPath(root: string, path: string): string {
  return isInside(root, path) ? repositoryPath(root, path) : path
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

/** Of a link itself. */
export function lstatOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

/** `mode` is one of `fs.constants`, such as W_OK. */
export function allows(path: string, mode: number): boolean {
  try {
    accessSync(path, mode)
    return true
  } catch {
    return false
  }
}

/** Later than the time of any file that has been written. Those have fractions, and `Date.now` has none. */
export const justAfterNow = (): number => Date.now() + 1

const ownOutputs = once(() => [1, 2].map((stream) => fstatSync(stream)).filter((own) => own.isFile()))

/** Whether goldgate's own output is being sent to this file. */
export function isOwnOutput(stats: Pick<Stats, 'ino' | 'dev'> | undefined): boolean {
  return ownOutputs().some(({ ino, dev }) => ino === stats?.ino && dev === stats.dev)
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false
}

/** The folder itself, then each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current
    if (dirname(current) === current) return
  }
}

/** The working directory, then each folder above it in the repository. */
export function foldersUpToRoot({ root, cwd }: Folders): string[] {
  return [...foldersUpFrom(cwd)].filter((folder) => isInside(root, folder))
}

export const withoutExtension = (path: string): string => path.slice(0, path.length - extname(path).length)

/** With symbolic links resolved, as far as the path exists. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path)
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path))
  }
}

/** Resolves the links in a path from the root. */
export function realPathsIn(root: string): (path: string) => string {
  return (path) => repositoryPath(root, realPathOf(resolve(root, path)))
}

/** An absolute path that reaches the checkout through a link, as /tmp does on macOS, spelled as `cwd` is. */
export function respelled(cwd: string, path: string): string {
  if (!isAbsolute(path) || isInside(cwd, path)) return path
  const above = [...foldersUpFrom(path)].findLast(
    (folder) => realPathOf(folder) !== folder && isInside(realPathOf(folder), cwd),
  )
  return above ? join(realPathOf(above), relative(above, path)) : path
}

/** Whether a repository starts at this very folder. */
export const isGitRoot = (folder: string): boolean => existsSync(join(folder, '.git'))

export function gitRoot(folder: string): string | undefined {
  return [...foldersUpFrom(folder)].find(isGitRoot)
}

/** Finds the working directory and the repository around it, or else the `nested` one below it, from the workspace or the shell's folder. */
export function findFolders(start: string, workingDirectory: string, nested?: string): Folders {
  const given = resolve(start, workingDirectory)
  if (!statOf(given)?.isDirectory()) {
    throw new UsageError(`working-directory: ${workingDirectory} is not a directory. Is the repository checked out?`)
  }
  const cwd = realpathSync(given)
  const base = realpathSync(start)
  // The outer repository comes first, so that a submodule's files keep the paths that the pull request shows.
  const root = [gitRoot(base), gitRoot(cwd), base].find((folder) => folder && isInside(folder, cwd))
  return { root: nested ?? root ?? cwd, cwd }
}

const MAX_CONTENT_BYTES = 64 * 1024 * 1024

/** Undefined for what is no file, cannot be read, or is too large to diff. */
export function contentOf(file: string): Buffer | undefined {
  try {
    const stats = statOf(file)
    return stats?.isFile() && stats.size <= MAX_CONTENT_BYTES ? readFileSync(file) : undefined
  } catch {
    return undefined
  }
}

/** In any encoding. Empty where there is no such file. */
export const textIn = (file: string): string => decodeText(contentOf(file) ?? Buffer.alloc(0))

/** On Windows a backslash separates folders, and so escapes nothing. */
export function withSlashes(path: string): string {
  return sep === '\\' ? path.replaceAll('\\', '/') : path
}

export const isWrittenSince = (file: string, ms: number): boolean => (statOf(file)?.ctimeMs ?? 0) >= ms

/** What a shell line at the root starts with, to run in this folder. */
export const entering = (root: string, folder: string): string =>
  folder === root ? '' : `cd ${quote(repositoryPath(root, folder))} && `
