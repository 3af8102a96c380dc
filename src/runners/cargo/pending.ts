import { readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { foldersUpFrom, isFile, isInside } from '../../checkout/paths.js'
import type { Context, Environment } from '../../context.js'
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

/** Runs `work` with insta writing pending snapshots, then takes them out of the checkout and restores earlier ones. */
export async function collectingPending<T>(
  workspace: Workspace,
  context: Context,
  work: (context: Context) => Promise<T>,
): Promise<[T, Pending]> {
  const lock = join(workspace.root, 'Cargo.lock')
  const mayUseInsta = !isFile(lock) || readFileSync(lock, 'utf8').includes('name = "insta"')
  const top = isInside(context.root, workspace.root) ? context.root : workspace.root
  const take = (): Pending => (mayUseInsta ? takePending(top) : new Map())
  const earlier = take()
  let pending: Pending = new Map()
  const restore = (): void => {
    pending = take()
    for (const [path, content] of earlier) writeFileSync(path, content)
    for (const path of pending.keys()) removeEmptyFolders(dirname(path))
  }
  process.once('exit', restore)
  let result: T
  try {
    result = await work({ ...context, env: { ...context.env, ...COLLECTING } })
  } finally {
    process.off('exit', restore)
    restore()
  }
  return [result, pending]
}

function takePending(folder: string): Pending {
  const ignore = ['**/.git/**', '**/node_modules/**', '**/target/{debug,release,*/debug,*/release}/**']
  const patterns = ['**/*.snap.new', '**/*.snap.new.*', '**/.*.pending-snap']
  const paths = globSync(patterns, { cwd: folder, absolute: true, dot: true, ignore, followSymbolicLinks: false })
  const pending: Pending = new Map(paths.map((path) => [join(path), readFileSync(path)]))
  for (const path of paths) rmSync(path)
  return pending
}

function removeEmptyFolders(folder: string): void {
  try {
    for (const current of foldersUpFrom(folder)) rmdirSync(current)
  } catch {
    // The first folder that holds anything ends the climb.
  }
}
