import { existsSync, realpathSync, type Stats, statSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UsageError } from '../errors.js'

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

function gitRoot(folder: string): string | undefined {
  return [...foldersUpFrom(folder)].find((candidate) => existsSync(join(candidate, '.git')))
}

/** Finds the working directory and the repository around it, starting from the workspace or the shell's folder. */
export function findFolders(start: string, workingDirectory: string): { root: string; cwd: string } {
  const given = resolve(start, workingDirectory)
  if (!statOf(given)?.isDirectory()) {
    throw new UsageError(`working-directory: ${workingDirectory} is not a directory. Is the repository checked out?`)
  }
  const cwd = realpathSync(given)
  const base = realpathSync(start)
  // The outer repository comes first, so that a submodule's files keep the paths that the pull request shows.
  const root = [gitRoot(base), gitRoot(cwd), base].find((folder) => folder && isInside(folder, cwd))
  return { root: root ?? cwd, cwd }
}
