import { type SpawnSyncReturns, spawnSync } from 'node:child_process'
import { dirname, posix, resolve } from 'node:path'
import { groupBy } from '../model/results.js'
import type { Environment } from '../process/environment.js'
import { clip, firstLine } from '../text/clip.js'
import { gitRoot, isInside, realPathOf, repositoryPath } from './paths.js'

let special: { folder: string; variables: Environment } | undefined

/** From now on, git gets these variables whenever it runs in this folder or below. */
export function useGitSettings(folder: string, variables: Environment): void {
  special = { folder, variables }
}

function spawnGit(cwd: string, args: string[], input?: string | Buffer): SpawnSyncReturns<Buffer> {
  const env =
    special && isInside(special.folder, realPathOf(cwd)) ? { ...process.env, ...special.variables } : undefined
  return spawnSync('git', args, { cwd, env, input, maxBuffer: 2 ** 30 })
}

/** Why git will not read the repository in this folder, as a sentence. Undefined if it will. */
export function gitRefusal(folder: string): string | undefined {
  const { status, stderr, error } = spawnGit(folder, ['rev-parse', '--git-dir'])
  if (status === 0) return undefined
  if (error) return 'git is not installed.'
  const said = stderr.toString()
  const cure = said.includes('safe.directory') ? " It belongs to another user: add it to git's safe.directory." : ''
  return `git cannot read the checkout (${clip(firstLine(said), 200)}).${cure}`
}

/** What git prints. Undefined when it fails, is not installed, or this is no repository. */
export function git(cwd: string, args: string[], input?: string | Buffer): Buffer | undefined {
  const { status, stdout } = spawnGit(cwd, args, input)
  return status === 0 ? stdout : undefined
}

/** The fields that a git command prints under `-z`. */
export function gitFields(cwd: string, args: string[], input?: string): string[] | undefined {
  return git(cwd, args, input)?.toString().split('\0').slice(0, -1)
}

/** What `git status` shows, by paths from the root. Undefined outside a repository. */
export function dirtyFiles(root: string): string[] | undefined {
  // Without --no-optional-locks, git would write the index.
  const flags = ['--porcelain', '-z', '--untracked-files=all', '--no-renames']
  return gitFields(root, ['--no-optional-locks', 'status', ...flags])?.map((line) => line.slice('XY '.length))
}

/** The tracked files that differ from the index, or have been touched since. It is faster than `dirtyFiles`. */
export function editedFiles(root: string): string[] {
  // To look into a submodule, git would write its index.
  return gitFields(root, ['diff-files', '-z', '--name-only', '--ignore-submodules']) ?? []
}

/** A tracked file as a checkout of the index would give it. */
export const indexedContent = (root: string, path: string): Buffer | undefined =>
  git(root, ['cat-file', '--filters', `:0:${path}`])

/** The files that git tracks, those of submodules too, and every folder that holds one. */
export function trackedPaths(root: string): Set<string> {
  const paths = new Set<string>()
  for (const file of gitFields(root, ['ls-files', '-z', '--recurse-submodules']) ?? [])
    for (let path = file; !paths.has(path); path = posix.dirname(path)) paths.add(path)
  return paths
}

export function gitFolder(repository: string, which: '--git-dir' | '--git-common-dir'): string | undefined {
  const path = git(repository, ['rev-parse', which])?.toString().replace(/\n$/, '')
  return path && resolve(repository, path)
}

/** Those of the absolute files that are in the checkout, and that their own repository does not ignore. */
export function sharedAmong(root: string, files: readonly string[]): Set<string> {
  const inside = files.filter((file) => isInside(root, file))
  const byRepository = groupBy(inside, (file) => gitRoot(dirname(file)) ?? root)
  const ignored = [...byRepository].flatMap(([folder, own]) => {
    const input = own.map((file) => `./${repositoryPath(folder, file)}\0`).join('')
    return (gitFields(folder, ['check-ignore', '-z', '--stdin'], input) ?? []).map((path) => resolve(folder, path))
  })
  const shared = new Set(inside)
  for (const file of ignored) shared.delete(file)
  return shared
}

/** Those of the paths that git gives CRLF line ends in this checkout, if they are text. */
export function checkedOutAsCrlf(root: string, paths: readonly string[]): Set<string> {
  const inside = paths.filter((path) => !path.startsWith('../'))
  if (inside.length === 0) return new Set()
  // Each field is a name, a line end and a value. The last of a name counts.
  const config = gitFields(root, ['config', '-z', '--get-regexp', '^core\\.(autocrlf|eol)$']) ?? []
  const settings = config.map((field) => field.toLowerCase().split('\n'))
  const setting = (name: string): string => settings.findLast(([own]) => own === name)?.[1] ?? ''
  const auto = setting('core.autocrlf')
  const always = ['true', 'yes', 'on', '1'].includes(auto)
  const eol = auto === 'input' ? 'lf' : setting('core.eol')
  const forText = eol === 'crlf' || (eol !== 'lf' && process.platform === 'win32')
  const fields = gitFields(root, ['check-attr', '-z', '--stdin', 'text', 'eol'], `${inside.join('\0')}\0`) ?? []
  return new Set(
    inside.filter((_, index) => {
      const [text, ownEol] = [fields[6 * index + 2], fields[6 * index + 5]]
      if (text === undefined || text === 'unset' || ownEol === 'lf') return false
      return ownEol === 'crlf' || always || (text !== 'unspecified' && forText)
    }),
  )
}

/** Those of the paths whose content git converts before it stores it, each with what does so. Line ends do not count. */
export function filtersOf(root: string, paths: readonly string[]): Map<string, string> {
  const input = paths.flatMap((path) => (path.startsWith('../') ? [] : `${path}\0`)).join('')
  const fields =
    (input && gitFields(root, ['check-attr', '-z', '--stdin', 'working-tree-encoding', 'filter'], input)) || []
  const filters = new Map<string, string>()
  for (let index = 0; index < fields.length; index += 3) {
    const [path = '', attribute, value = ''] = fields.slice(index, index + 3)
    if (['unspecified', 'unset', 'set', ''].includes(value)) continue
    filters.set(path, value === 'lfs' ? 'Git LFS' : `${attribute}=${value}`)
  }
  return filters
}
