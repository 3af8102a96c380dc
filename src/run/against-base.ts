import { withBehind } from '../accept/record.js'
import { isGitRoot } from '../checkout/paths.js'
import { localBase, type NoRevisions, type Revisions, type WithRevisions } from '../checkout/revisions.js'
import { withMinimum } from '../coverage/minimum.js'
import { once } from '../model/once.js'
import { failedAmong, isExcused, withRemarks } from '../model/results.js'
import { MAX_LEFT } from '../review/beside-accepted.js'
import { areFew } from '../review/failures.js'
import { asksApproval, type Settings } from '../settings/options.js'
import type { Context, RunnerResults } from '../tools/context.js'

/** Adds what takes the pull request's base to know. Stored reports bring that with them. */
export async function againstBase(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  fetching?: WithRevisions,
): Promise<RunnerResults> {
  if (context.signal.aborted) return results
  const isStored = Boolean(results.legs?.length)
  const hasOffers = !isStored && results.snapshots?.some(({ uses }) => uses.some(({ after }) => after))
  // The only shard is a whole run, as each leg of a matrix is.
  const shardIndex = settings.shard && settings.shard.count > 1 ? settings.shard.index : undefined
  const hasPatterns = !isStored && mayHavePatterns(results, shardIndex !== undefined)
  const mayBeOff = !isStored && !settings.changes.includes('none') && mayHaveSwitches(results, context.root)
  const mayBeLeft = hasOffers && failedAmong(results.tests).length <= MAX_LEFT && !settings.changes.includes('none')
  const hasCoverage = settings.coverage.length > 0

  const finish = async (own: RunnerResults, fetched?: Revisions | NoRevisions): Promise<RunnerResults> => {
    const base = once(() => fetched ?? localBase(context.root))
    const revisions: WithRevisions | undefined = fetched ? async (_, work) => work(fetched) : fetching
    const marked = mayBeOff ? await withSwitches(own, base(), fetched !== undefined) : own
    const traced = await withClues(marked, shardIndex, context, hasPatterns ? base() : undefined)
    const committed = await reviewed(traced, settings, context, revisions)
    const shown = mayBeLeft
      ? await besideAccepted(committed, settings, shardIndex, context, revisions ? undefined : base)
      : committed
    const measured = hasCoverage
      ? await (await import('../coverage/measure.js')).withCoverage(shown, settings, context, revisions)
      : shown
    return withMinimum(measured, settings, results.coverage, fetching !== undefined)
  }
  if (!fetching || !(hasOffers || hasPatterns || mayBeOff || hasCoverage)) return finish(results)
  // One fetch serves all.
  return fetching(context.root, (fetched) =>
    finish(hasOffers ? withBehind(results, context.root, fetched) : results, fetched),
  )
}

/** A few failures are shown whole, and then there is no pattern to trace. A shard's few may be among many. */
function mayHavePatterns({ tests, unowned = [] }: RunnerResults, isShard: boolean): boolean {
  const failed = failedAmong(tests).concat(unowned)
  return (isShard || !areFew(failed)) && failed.some(({ diffs }) => diffs?.some(({ path }) => path))
}

/** A job without a checkout only reads results, and is spared the fetch of a whole repository. */
function mayHaveSwitches({ tests, hasFileTests }: RunnerResults, root: string): boolean {
  return (hasFileTests || tests.some(isExcused)) && isGitRoot(root)
}

async function withSwitches(
  results: RunnerResults,
  base: Revisions | NoRevisions,
  isRequest: boolean,
): Promise<RunnerResults> {
  if ('missing' in base) {
    const notes = [`This branch may have switched off the tests that are skipped or todo. ${base.missing}`]
    return isRequest && results.tests.some(isExcused) ? withRemarks(results, { notes }) : results
  }
  const { withSwitchesFound } = await import('./changes/switched-off.js')
  return { ...results, tests: withSwitchesFound(results.tests, base, results.hasFileTests ?? false) }
}

/** `base` is absent where the failures have no pattern to trace. */
async function withClues(
  results: RunnerResults,
  shardIndex: number | undefined,
  context: Context,
  base: Revisions | NoRevisions | undefined,
): Promise<RunnerResults> {
  const isMerged = results.clues?.texts !== undefined
  if (!isMerged && !base && !shardIndex) return results
  const { withFailureClues, withShardsSearched } = await import('./changes/failure-clues.js')
  return isMerged ? withShardsSearched(results) : withFailureClues(results, context, shardIndex, base)
}

async function reviewed(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  revisions?: WithRevisions,
): Promise<RunnerResults> {
  if (settings.changes.includes('none') && !results.changes?.saved) return { ...results, changes: undefined }
  const isDefault = settings.changes.join() === 'auto' && settings.runner !== 'none'
  const isSettled = results.changes || (isDefault && (!revisions || results.legs?.length))
  // A stored report may come from a fork, which can say what it likes. So what is to be approved is read again here.
  if (isSettled && !(revisions && asksApproval(settings))) return results
  return (await import('./changes/changes.js')).withChanges(results, settings, context, revisions)
}

/** What is left of a review keeps its flags. `base` is absent on a pull request, whose changes the results already have. */
async function besideAccepted(
  results: RunnerResults,
  settings: Settings,
  shardIndex: number | undefined,
  context: Context,
  base: (() => Revisions | NoRevisions) | undefined,
): Promise<RunnerResults> {
  const local = results.changes ? undefined : base?.()
  const [{ withAccepted }, { withMissedBesideAccepted }] = await Promise.all([
    import('./changes/changes.js'),
    import('./changes/failure-clues.js'),
  ])
  const known = local && !('missing' in local) ? await withAccepted(results, settings, context, local) : results
  // A shard has only some of the snapshots, and cannot tell what is rare.
  return shardIndex ? known : withMissedBesideAccepted(known, context)
}
