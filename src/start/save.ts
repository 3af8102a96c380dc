import { resolve } from 'node:path'
import { holds, writeAll } from '../accept/atomic.js'
import { planAcceptance, snapshotCount } from '../accept/plan.js'
import { removeSettled } from '../accept/settled.js'
import { contentOf } from '../checkout/paths.js'
import { joinBlobs } from '../model/blobs.js'
import { causeOf } from '../model/errors.js'
import { withRemarks } from '../model/results.js'
import { againstBase } from '../run/against-base.js'
import { writtenFile } from '../run/changes/changed-file.js'
import type { Settings } from '../settings/options.js'
import { count, some } from '../text/words.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { isBlank } from '../tools/snapshot-files.js'

/** `--save`: writes the new snapshots, and runs the tests again, since only that shows whether they now pass. */
export async function saveAndRerun(
  first: RunnerResults,
  settings: Settings,
  context: Context,
  rerun: () => Promise<RunnerResults>,
): Promise<RunnerResults> {
  const { root, signal } = context
  const { blobs = new Map<string, Buffer>() } = first
  const { writes: accepted, cautions } = planAcceptance(first)
  if (accepted.length === 0 || signal.aborted) return first
  // Some flags can only be found before the files are written.
  const { clues, blobs: compared } = await againstBase(
    first,
    { ...settings, coverage: [], changes: ['auto'], shard: undefined },
    context,
  )
  const writes = accepted.map(({ path, before, after, removes }) => {
    const file = resolve(root, path)
    // The run itself may have written it.
    const isAsSeen = (): boolean =>
      holds(file, before) || holds(file, removes ? undefined : after) || (!before && isBlank(contentOf(file)))
    return { file, from: removes ? undefined : (blobs.get(after) as Buffer), isAsSeen }
  })
  try {
    writeAll(writes)
  } catch (error) {
    return withRemarks(first, { problems: [{ message: `No snapshot was saved: ${causeOf(error)}.`, testsRan: true }] })
  }
  const written = accepted.map((write) => ({ write, content: blobs.get(write.after) as Buffer }))
  await removeSettled(written, root, blobs)
  const paths = accepted.map(({ path }) => path)
  const notes = [
    `Saved ${count(snapshotCount(accepted), 'snapshot')}: ${some(paths, 10)}.`,
    ...cautions.map((text) => `${text}.`),
  ]
  // A suite that passes again says nothing of what it now takes for right.
  const files = written.map(({ write, content }) => writtenFile(write, blobs.get(write.before ?? ''), content))
  const again = await rerun()
  const changes = { saved: true, files, clues } as const
  return withRemarks({ ...again, changes, blobs: joinBlobs(compared, again.blobs) }, { notes })
}
