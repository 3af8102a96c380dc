import { resolve } from 'node:path'
import { holds, writeAll } from '../../accept/atomic.js'
import { contentOf } from '../../checkout/paths.js'
import { hashOf } from '../../model/blobs.js'
import { jobCount } from '../../process/pool.js'
import type { Rewrite } from '../../run/rewritten.js'
import type { Context, Request } from '../context.js'
import { executeInCopy } from './engine/execute.js'
import type { SnapshotTest } from './test.js'
import { snapshotPathsOf } from './uses.js'

/**
 * Puts back the snapshots that their own tests wrote, and returns their paths. An edit by the user looks the same
 * from here, so each test runs again in the copy, with the snapshot as it was, and has to write the same bytes.
 */
export async function putBackOwnWrites(
  rewrites: Rewrite[],
  tests: SnapshotTest[],
  request: Request,
  context: Context,
): Promise<string[]> {
  const byPath = new Map(rewrites.filter(({ after }) => after).map((rewrite) => [rewrite.path, rewrite]))
  if (byPath.size === 0) return []
  const suspects = tests
    .filter(({ skip }) => !skip)
    .map((test) => ({ test, own: snapshotPathsOf(test, context).flatMap((path) => byPath.get(path) ?? []) }))
    .filter(({ own }) => own.length > 0)
  const proven = new Set<Rewrite>()
  const asBefore = [...byPath.values()].map(({ path, before, after }) => ({ path, before: after, after: before }))
  const options = { jobs: jobCount(request.jobs ?? 1), timeout: request.timeout }
  const tried = suspects.map(({ test }) => test)
  await executeInCopy(tried, asBefore, options, context, (index, _, copy) => {
    for (const rewrite of suspects[index]?.own ?? []) {
      const written = contentOf(resolve(copy.root, rewrite.path))
      if (written && copy.sandbox.outwardFile(written)?.equals(rewrite.after as Buffer)) proven.add(rewrite)
    }
  })
  const writes = [...proven].map(({ path, before, after }) => {
    const file = resolve(context.root, path)
    return { path, file, from: before, isAsSeen: () => holds(file, hashOf(after as Buffer)) }
  })
  const unchanged = writes.filter(({ isAsSeen }) => isAsSeen())
  writeAll(unchanged)
  return unchanged.map(({ path }) => path)
}
