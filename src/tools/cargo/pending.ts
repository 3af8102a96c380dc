import { readFileSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { backUp } from '../../checkout/backup.js'
import { foldersUpFrom, isFile, isInside, statOf } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import type { Context } from '../context.js'
import type { Workspace } from './workspace.js'

/** insta's pending files, by absolute path. */
export type Pending = Map<string, Buffer>

/**
 * `new` writes pending files even under CI, and the test still fails. INSTA_PENDING_DIR would keep them
 * out of the checkout, but with it insta panics on passing tests whose snapshot path has `..`.
 */
const COLLECTING: Environment = {
  INSTA_UPDATE: 'new',
  INSTA_FORCE_PASS: '0',
  INSTA_OUTPUT: 'diff',
  INSTA_PENDING_DIR: undefined,
  INSTA_DIFF_TOOL: undefined,
}

/** Runs `work` with insta writing pending snapshots, then takes those out of the checkout. Earlier ones stay. */
export async function collectingPending<T>(
  workspace: Workspace,
  context: Context,
  work: (context: Context) => Promise<T>,
): Promise<[T, Pending]> {
  const lock = join(workspace.root, 'Cargo.lock')
  const mayUseInsta = !isFile(lock) || readFileSync(lock, 'utf8').includes('name = "insta"')
  const top = isInside(context.root, workspace.root) ? context.root : workspace.root
  const list = (): string[] => (mayUseInsta ? pendingFiles(top) : [])
  const earlier = new Map(list().map((path) => [path, statOf(path)?.ctimeMs]))
  // insta overwrites a pending file, and removes one whose test passes.
  const backup = backUp(context.root, [...earlier.keys()])
  const isUntouched = (path: string): boolean => earlier.has(path) && statOf(path)?.ctimeMs === earlier.get(path)
  const pending: Pending = new Map()
  const restore = (): void => {
    for (const path of list().filter((file) => !isUntouched(file))) {
      pending.set(path, readFileSync(path))
      rmSync(path)
    }
    backup.restore((path) => !isUntouched(path))
    for (const path of pending.keys()) removeEmptyFolders(dirname(path))
  }
  process.once('exit', restore)
  try {
    return [await work({ ...context, env: { ...context.env, ...COLLECTING } }), pending]
  } finally {
    process.off('exit', restore)
    restore()
  }
}

function pendingFiles(folder: string): string[] {
  const ignore = ['**/.git/**', '**/node_modules/**', '**/target/{debug,release,*/debug,*/release}/**']
  const patterns = ['**/*.snap.new', '**/*.snap.new.*', '**/.*.pending-snap']
  return globSync(patterns, { cwd: folder, absolute: true, dot: true, ignore, followSymbolicLinks: false }).map(
    (path) => join(path),
  )
}

function removeEmptyFolders(folder: string): void {
  try {
    for (const current of foldersUpFrom(folder)) rmdirSync(current)
  } catch {
    // The first folder that holds anything ends the climb.
  }
}

/** A pending file as `cargo insta accept` writes it. Undefined for a binary snapshot, which is two files. */
export function acceptedForm(pending: Buffer | undefined): Buffer | undefined {
  const text = pending?.toString() ?? ''
  const end = text.startsWith('---\n') ? text.indexOf('\n---\n', 3) + 5 : 0
  const header = text.slice(0, end)
  if (end < 5 || /^snapshot_kind: binary$/m.test(header)) return undefined
  return Buffer.from(header.replace(/^assertion_line: \d+\n/m, '') + text.slice(end))
}
