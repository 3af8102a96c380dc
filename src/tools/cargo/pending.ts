import { readFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { holds, removeEmptyFolders, writeAll } from '../../accept/atomic.js'
import { NOT_SEARCHED } from '../../checkout/build-output.js'
import { isFile, isInside } from '../../checkout/paths.js'
import { hashOf } from '../../model/blobs.js'
import type { Finding } from '../../model/findings.js'
import type { Environment } from '../../process/environment.js'
import type { Context, RunnerResults } from '../context.js'

/** insta's pending files, by absolute path. */
export type Pending = Map<string, Buffer>

/**
 * `new` writes pending files even under CI, and the test still fails. INSTA_PENDING_DIR would keep them
 * out of the checkout, but with it insta panics on passing tests whose snapshot path has `..`.
 */
export const COLLECTING: Environment = {
  INSTA_UPDATE: 'new',
  INSTA_FORCE_PASS: '0',
  INSTA_OUTPUT: 'diff',
  INSTA_PENDING_DIR: undefined,
  INSTA_DIFF_TOOL: undefined,
}

/**
 * Runs `work` with insta writing pending snapshots, which `collect` reads, then removes those of the tests that
 * it reports. insta would overwrite any that await the user's review, so then none are asked for.
 */
export async function collectingPending<Own extends RunnerResults>(
  workspaceRoot: string,
  context: Context,
  work: (context: Context, collect: () => Pending) => Promise<Own>,
): Promise<Own> {
  const isAsking = pendingIn(context.root, workspaceRoot).size === 0
  const env = { ...context.env, ...COLLECTING, INSTA_UPDATE: isAsking ? 'new' : 'no' }
  let pending: Pending = new Map()
  const results = await work({ ...context, env }, () => {
    if (isAsking) pending = pendingIn(context.root, workspaceRoot)
    return pending
  })
  const reported = (results.tests as Finding[]).filter(({ snapshot }) => snapshot?.tool === 'insta')
  const paths = reported.flatMap(({ file, diffs = [] }) => [file, ...diffs.map(({ path }) => path)])
  const ours = new Set(paths.map((path = '') => resolve(context.root, path)))
  const isOurs = (file: string): boolean => ours.has(targetOf(file.replace(/\.snap\.new\..*$/, '.snap.new')))
  removePending(new Map([...pending].filter(([file]) => isOurs(file))))
  return results
}

/** One that has changed since it was read is somebody else's, and stays. */
export function removePending(pending: Pending): void {
  const removals = [...pending]
    .map(([file, content]) => ({ file, isAsSeen: () => holds(file, hashOf(content)) }))
    .filter(({ isAsSeen }) => isAsSeen())
  writeAll(removals)
  for (const { file } of removals) removeEmptyFolders(dirname(file))
}

export function pendingIn(root: string, workspaceRoot: string): Pending {
  const lock = join(workspaceRoot, 'Cargo.lock')
  if (isFile(lock) && !readFileSync(lock, 'utf8').includes('name = "insta"')) return new Map()
  const cwd = isInside(root, workspaceRoot) ? root : workspaceRoot
  const patterns = ['**/*.snap.new', '**/*.snap.new.*', '**/.*.pending-snap']
  const paths = globSync(patterns, { cwd, dot: true, ignore: NOT_SEARCHED, followSymbolicLinks: false })
  return new Map(paths.map((path) => [join(cwd, path), readFileSync(join(cwd, path))]))
}

/** a.snap for a.snap.new, and lib.rs for .lib.rs.pending-snap. */
export function targetOf(file: string): string {
  const source = /^\.(.+)\.pending-snap$/.exec(basename(file))?.[1]
  return source ? join(dirname(file), source) : file.replace(/\.snap\.new\b/, '.snap')
}

/** A pending file as `cargo insta accept` writes it. Undefined for a binary snapshot, which is two files. */
export function acceptedForm(pending: Buffer | undefined): Buffer | undefined {
  const text = pending?.toString() ?? ''
  const end = text.startsWith('---\n') ? text.indexOf('\n---\n', 3) + 5 : 0
  const header = text.slice(0, end)
  if (end < 5 || /^snapshot_kind: binary$/m.test(header)) return undefined
  return Buffer.from(header.replace(/^assertion_line: \d+\n/m, '') + text.slice(end))
}
