import type { Stats } from 'node:fs'
import {
  chmodSync,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { some } from '../text/words.js'
import { abandonedBackups, keptBeside, MANIFEST, newBackupFolder } from './backup.js'
import { git, gitFields } from './git.js'
import { foldersUpFrom, shortPath, statOf } from './paths.js'
import { blobSizes, readBlobs } from './revisions.js'

/** Touched when the process that may write to the checkout is killed along with goldgate. */
const ENDED = 'ended'
/** File times move in clock ticks. */
const TICK_MS = 20
/** Too large to copy, and rebuilt by whatever needs them. */
const UNWATCHED = /(?:^|\/)(?:node_modules|\.venv|\.tox)\/|(?:^|\/)target\/(?:[^/]+\/)?(?:debug|release|tests|tmp)\//

/** A file as it was. Its bytes are git's `blob`, or else in the backup folder under its index. */
interface Entry {
  path: string
  ctimeMs: number
  mode: number
  blob?: string
  link?: string
}

interface Manifest {
  head?: string
  entries: Entry[]
  /** Folders that held no file, and so are not implied by the entries. */
  emptyFolders: string[]
}

/** A regular file that differs. A side is absent where the file is. */
export interface TreeChange {
  path: string
  before?: Buffer
  after?: Buffer
  /** When it was last written before. */
  earlierMs?: number
}

/** The checkout's files, tracked or not ignored, held so that they can be put back. */
export interface HeldTree {
  /** To be touched if goldgate dies, by whatever stops the process that it started. */
  marker: string
  original(path: string): Buffer | undefined
  /** Puts everything back, discards the backup, and returns what had changed. */
  restore(): TreeChange[]
}

function lstatOf(file: string): Stats | undefined {
  try {
    return lstatSync(file)
  } catch {
    return undefined
  }
}

/** With those of submodules, and of repositories within. */
function pathsIn(root: string, prefix = ''): string[] {
  const folder = join(root, prefix)
  const listed = existsSync(join(folder, '.git'))
    ? gitFields(folder, ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
    : undefined
  const own =
    listed ??
    globSync('**', { cwd: folder, dot: true, followSymbolicLinks: false, ignore: ['**/.git/**', '**/node_modules/**'] })
  return [...new Set(own)].flatMap((name) => {
    const path = prefix + name.replace(/\/$/, '')
    if (UNWATCHED.test(path)) return []
    return lstatOf(join(root, path))?.isDirectory() && existsSync(join(root, path, '.git'))
      ? pathsIn(root, `${path}/`)
      : path
  })
}

/** The blobs of the files that git can give back byte for byte, which spares copying most of a checkout. */
function cleanBlobs(root: string): Map<string, { blob: string; size?: number }> {
  const dirty = gitFields(root, ['diff-files', '-z', '--name-only'])
  const staged = (dirty && gitFields(root, ['ls-files', '-z', '--stage', '-v'])) ?? []
  const isDirty = new Set(dirty)
  const blobs = staged.flatMap((line) => {
    const [, blob, path = ''] = /^H 100\d+ (\w+) 0\t(.*)$/s.exec(line) ?? []
    return blob && !isDirty.has(path) ? { path, blob } : []
  })
  const sizes = blobSizes(
    root,
    blobs.map(({ blob }) => blob),
  )
  return new Map(blobs.map(({ path, blob }) => [path, { blob, size: sizes.get(blob) }]))
}

const headOf = (root: string): string | undefined => git(root, ['rev-parse', 'HEAD'])?.toString()

export function holdTree(root: string): HeldTree {
  const folder = newBackupFolder(root, 'tree')
  try {
    const clean = cleanBlobs(root)
    const entries: Entry[] = []
    for (const path of pathsIn(root)) {
      const file = join(root, path)
      const stats = lstatOf(file)
      if (!stats || !(stats.isFile() || stats.isSymbolicLink())) continue
      const known = clean.get(path)
      // Where git converts line ends or filters a file, its blob has another size.
      const blob = known?.size === stats.size ? known.blob : undefined
      const link = stats.isSymbolicLink() ? readlinkSync(file) : undefined
      if (!blob && link === undefined) copyFileSync(file, join(folder, String(entries.length)))
      entries.push({ path, ctimeMs: stats.ctimeMs, mode: stats.mode, blob, link })
    }
    const emptyFolders = (
      gitFields(root, ['ls-files', '-z', '--others', '--exclude-standard', '--directory']) ?? []
    ).filter((path) => path.endsWith('/'))
    const manifest: Manifest = { head: headOf(root), entries, emptyFolders }
    // Written last: without it the copies may be partial, and nothing has been touched yet.
    writeFileSync(join(folder, MANIFEST), JSON.stringify(manifest))
    return {
      marker: join(folder, ENDED),
      original: (path) => originals(root, folder, entries, new Set([path])).get(path),
      restore() {
        const changes = putBack(root, folder, manifest, () => true)
        rmSync(folder, { recursive: true, force: true })
        return changes
      },
    }
  } catch (error) {
    rmSync(folder, { recursive: true, force: true })
    throw error
  }
}

function originals(root: string, folder: string, entries: Entry[], wanted: Set<string>): Map<string, Buffer> {
  const own = [...entries.entries()].filter(([, { path, link }]) => wanted.has(path) && link === undefined)
  const blobs = readBlobs(
    root,
    own.flatMap(([, { blob }]) => blob ?? []),
  )
  return new Map(
    own.map(([index, { path, blob }]) => [path, blobs.get(blob ?? '') ?? readFileSync(join(folder, String(index)))]),
  )
}

/** `mayTouch` is asked about each path that differs, before anything is written. */
function putBack(
  root: string,
  folder: string,
  { entries, emptyFolders }: Manifest,
  mayTouch: (change: TreeChange) => boolean,
): TreeChange[] {
  const known = new Map(entries.map((entry) => [entry.path, entry]))
  const touched = entries.filter(({ path, ctimeMs }) => lstatOf(join(root, path))?.ctimeMs !== ctimeMs)
  const before = originals(root, folder, entries, new Set(touched.map(({ path }) => path)))
  const changeOf = (path: string): TreeChange => {
    const after = lstatOf(join(root, path))?.isFile() ? readFileSync(join(root, path)) : undefined
    return { path, before: before.get(path), after, earlierMs: known.get(path)?.ctimeMs }
  }
  const differs = ({ path, before: old, after }: TreeChange): boolean => {
    const [{ mode, link }, stats] = [known.get(path) as Entry, lstatOf(join(root, path))]
    if (link !== undefined) return !stats?.isSymbolicLink() || readlinkSync(join(root, path)) !== link
    return stats?.mode !== mode || !after || !old?.equals(after)
  }
  const changed = touched.map(({ path }) => changeOf(path)).filter((change) => differs(change) && mayTouch(change))
  for (const { path, before: content } of changed) {
    const [file, { mode, link }] = [join(root, path), known.get(path) as Entry]
    mkdirSync(dirname(file), { recursive: true })
    // The new time is meant: with the old one, a build would keep what it had made of the updated file.
    rmSync(file, { recursive: true, force: true })
    if (link !== undefined) symlinkSync(link, file)
    else writeFileSync(file, content as Buffer)
    if (link === undefined) chmodSync(file, mode)
  }
  // Listed only now, with any .gitignore as it was, or a file that was ignored could pass for a new one.
  const created = pathsIn(root)
    .filter((path) => !known.has(path) && lstatOf(join(root, path))?.isDirectory() === false)
    .map(changeOf)
    .filter(mayTouch)
  for (const { path } of created) {
    rmSync(join(root, path))
    removeEmptyFolders(root, dirname(path), emptyFolders)
  }
  return [...changed, ...created].filter(({ before: old, after }) => (old && after ? !old.equals(after) : old || after))
}

function removeEmptyFolders(root: string, start: string, kept: string[]): void {
  try {
    for (let path = start; path !== '.' && !kept.includes(`${path}/`); path = dirname(path)) rmdirSync(join(root, path))
  } catch {
    // The first folder that holds anything ends the climb.
  }
}

/** Undoes an update that a killed run left behind, but not what the user has done since. Returns notes that say so. */
export function recoverTree(root: string): string[] {
  return abandonedBackups(root, 'tree').flatMap((folder) => {
    const manifest = parseManifest(join(folder, MANIFEST))
    const kept = keptBeside(folder)
    const endedMs =
      statOf(join(folder, ENDED))?.mtimeMs ?? (manifest?.head === headOf(root) ? Number.POSITIVE_INFINITY : 0)
    const keep = (side: string, path: string, content: Buffer | undefined): void => {
      if (!content) return
      mkdirSync(dirname(join(kept, side, path)), { recursive: true })
      writeFileSync(join(kept, side, path), content)
    }
    const left: string[] = []
    const isTheUpdates = ({ path, before, after }: TreeChange): boolean => {
      const stats = [...foldersUpFrom(join(root, path))].map(lstatOf).find(Boolean)
      const isOurs = (stats?.ctimeMs ?? 0) <= endedMs + TICK_MS
      keep(isOurs ? 'replaced' : 'before', path, isOurs ? after : before)
      if (!isOurs && before) left.push(path)
      return isOurs
    }
    const restored = manifest ? putBack(root, folder, manifest, isTheUpdates).map(({ path }) => path) : []
    rmSync(folder, { recursive: true, force: true })
    if (restored.length + left.length === 0) return []
    const notes = [
      'An earlier run was killed while it updated snapshots.',
      restored.length > 0 && `Put back: ${some(restored)}.`,
      left.length > 0 && `Changed since, and left as they are: ${some(left)}.`,
      existsSync(kept) && `The other versions are in ${shortPath(root, kept)}.`,
    ]
    return notes.filter(Boolean).join(' ')
  })
}

function parseManifest(file: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'))
  } catch {
    // The run was killed before it had touched anything.
    return undefined
  }
}
