import { withBehind } from '../accept/record.js'
import type { WithRevisions } from '../checkout/revisions.js'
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
  const hasCoverage = settings.coverage.length > 0
  const finish = async (own: RunnerResults, revisions?: WithRevisions): Promise<RunnerResults> => {
    const shown = await reviewed(own, settings, context, revisions)
    return hasCoverage
      ? (await import('../coverage/measure.js')).withCoverage(shown, settings, context, revisions)
      : shown
  }
  if (!fetching || !(hasOffers || hasCoverage)) return finish(results, fetching)
  // One fetch serves all.
  return fetching(context.root, (revisions) =>
    finish(hasOffers ? withBehind(results, context.root, revisions) : results, async (_, work) => work(revisions)),
  )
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
