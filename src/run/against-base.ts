import { withBehind } from '../accept/record.js'
import type { NoRevisions, Revisions, WithRevisions } from '../checkout/revisions.js'
import { withMinimum } from '../coverage/minimum.js'
import { failedAmong } from '../model/results.js'
import { areFew } from '../review/failures.js'
import type { Settings } from '../settings/options.js'
import type { Context, RunnerResults } from '../tools/context.js'

/** Adds what takes the pull request's base to know. Stored reports bring that with them. */
export async function againstBase(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  fetching?: WithRevisions,
): Promise<RunnerResults> {
  if (context.signal.aborted) return results
  const hasOffers = !results.legs?.length && results.snapshots?.some(({ uses }) => uses.some(({ after }) => after))
  const hasManyDiffs = !results.legs?.length && needsClues(results)
  const hasCoverage = settings.coverage.length > 0
  const finish = async (own: RunnerResults, revisions?: WithRevisions): Promise<RunnerResults> => {
    const traced = hasManyDiffs ? await withClues(own, settings, context, revisions) : own
    const shown = await reviewed(traced, settings, context, revisions)
    const measured = hasCoverage
      ? await (await import('../coverage/measure.js')).withCoverage(shown, settings, context, revisions)
      : shown
    return withMinimum(measured, settings, results.coverage, fetching !== undefined)
  }
  if (!fetching || !(hasOffers || hasManyDiffs || hasCoverage)) return finish(results, fetching)
  // One fetch serves all.
  return fetching(context.root, (revisions) =>
    finish(hasOffers ? withBehind(results, context.root, revisions) : results, async (_, work) => work(revisions)),
  )
}

/** A few failures are shown whole, and then there is no pattern to trace. */
function needsClues({ tests, unowned = [] }: RunnerResults): boolean {
  const failed = failedAmong(tests).concat(unowned)
  return !areFew(failed) && failed.some(({ diffs }) => diffs?.some(({ path }) => path))
}

async function withClues(
  results: RunnerResults,
  { shard }: Settings,
  context: Context,
  withRevisions?: WithRevisions,
): Promise<RunnerResults> {
  const { withFailureClues } = await import('./changes/failure-clues.js')
  const trace = (revisions?: Revisions | NoRevisions): RunnerResults =>
    withFailureClues(results, context, Boolean(shard), revisions)
  return withRevisions ? withRevisions(context.root, trace) : trace()
}

async function reviewed(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  revisions?: WithRevisions,
): Promise<RunnerResults> {
  if (settings.changes.includes('none') && !results.changes?.saved) return { ...results, changes: undefined }
  const isDefault = settings.changes.join() === 'auto' && settings.runner !== 'none'
  if (results.changes || (isDefault && (!revisions || results.legs?.length))) return results
  return (await import('./changes/changes.js')).withChanges(results, settings, context, revisions)
}
