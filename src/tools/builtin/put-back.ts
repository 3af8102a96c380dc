import { resolve } from 'node:path'
import { holds, writeAll } from '../../accept/atomic.js'
import { contentOf } from '../../checkout/paths.js'
import { hashOf } from '../../model/blobs.js'
import { jobCount } from '../../process/pool.js'
import type { Rewrite } from '../../run/rewritten.js'
import { writeIn } from '../../sandbox/write.js'
import type { Context, Request } from '../context.js'
import { executeInCopy } from './engine/execute.js'
import { sideFilesOf } from './engine/side-files.js'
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
  await executeInCopy(suspects, { jobs: jobCount(request.jobs ?? 1), timeout: request.timeout }, context, (copy) => ({
    prepare({ test, own }) {
      for (const { path, before } of own) {
        const file = resolve(copy.root, path)
        // A command such as make would leave a side file that is there.
        writeIn(copy, file, sideFilesOf(test, copy.cwd).includes(file) ? undefined : before)
      }
    },
    inspect({ own }) {
      for (const rewrite of own) {
        const written = contentOf(resolve(copy.root, rewrite.path))
        if (written && copy.sandbox.outwardFile(written)?.equals(rewrite.after as Buffer)) proven.add(rewrite)
      }
    },
  }))
  const writes = [...proven].map(({ path, before, after }) => {
    const file = resolve(context.root, path)
    return { path, file, from: before, isAsSeen: () => holds(file, hashOf(after as Buffer)) }
  })
  const unchanged = writes.filter(({ isAsSeen }) => isAsSeen())
  writeAll(unchanged)
  return unchanged.map(({ path }) => path)
}
