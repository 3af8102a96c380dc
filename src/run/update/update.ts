import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import { once } from '../../model/once.js'
import { withRemarks } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { ownUpdate, runsNothing, type Settings } from '../../settings/options.js'
import { some, someOf } from '../../text/words.js'
import type { Context, FileChange, RunnerResults, Updater } from '../../tools/context.js'
import { namesReceivedFile } from '../../tools/snapshot-files.js'
import { anyTool } from '../../tools/table.js'
import { withProposals } from './attach.js'
import { type Attempt, attemptUpdate, type Task, withoutUpdate } from './attempt.js'
import { createdSnapshots, writtenNotes, writtenSince } from './first-run.js'
import { type Execute, scriptUpdater } from './own-script.js'
import { Owners } from './owners.js'
import { hasCrashed, isRemoval, NO_BYTES, type SplitFile } from './part.js'
import { receivedChanges, withMismatchKind } from './received.js'
import { splitChanges } from './split.js'
import { trialOf, withWholeTwins } from './trial.js'

const isNarrowing = anyTool(({ narrowingFlags }) => narrowingFlags)

/** How the first run was made. Without `execute`, goldgate only read its results. */
export interface Origin {
  startedMs: number
  execute?: Execute
}

/**
 * After failures that it might mend, runs the update in a sandbox. What it changed is offered as their new snapshots,
 * as far as they then pass. The verdict stays that of the first run.
 */
export async function withUpdate(
  first: RunnerResults,
  settings: Settings,
  context: Context,
  { startedMs, execute }: Origin,
): Promise<RunnerResults> {
  const { root } = context
  const namesReceived = first.tests.some(namesReceivedFile)
  const ran = namesReceived ? { ...first, tests: first.tests.map(withMismatchKind) } : first
  const failed = ran.tests.filter(({ status }) => status === 'failed')
  // Searching the checkout takes time, and failures that their tool can update have left no such files.
  const mayHaveReceived = namesReceived || !ran.updater
  const since = runsNothing(settings) ? undefined : startedMs
  const created = [
    ...createdSnapshots(failed, root, startedMs),
    ...(mayHaveReceived ? receivedChanges(failed, root, since) : []),
  ]
  const updater = context.signal.aborted ? undefined : updaterFor(ran, failed, settings, execute)
  const owners = once(() => new Owners(ran.tests))
  // The user's update may well cover tests that did not run.
  const isPartial = ownUpdate(settings) !== undefined && (settings.tests.length > 0 || settings.shard !== undefined)
  const isNarrowed = isPartial || ran.isNarrowed || updater?.isNarrowed || isNarrowing(updater?.words?.join(' ') ?? '')
  const task: Task = {
    ran,
    startedMs,
    trialOf(updated, assertions) {
      const split = (own: FileChange[]): SplitFile[] =>
        own.length > 0 ? splitChanges(own, { root, owners: owners(), assertions }) : []
      const changes = [...created, ...updated]
      const files = split(changes)
      return { changes, files, fates: trialOf(files, ran.tests, isNarrowed), tests: ran.tests, split }
    },
  }
  const attempt = updater ? await attemptUpdate(updater, task, settings, context) : withoutUpdate(task)
  const offered = withProposals(ran, { ...attempt, fates: withWholeTwins(attempt.trial.files, attempt.fates) })

  const touched = attempt.writtenBefore ?? writtenSince(startedMs, ran, settings, context)
  // Some tools write a snapshot file again on every run, with the same bytes.
  const written = touched.filter((path) => !ran.saw?.(path)?.equals(contentOf(join(root, path)) ?? NO_BYTES))
  const isExplained = ({ status, kind, mended, diffs }: TestResult): boolean =>
    status !== 'failed' || kind !== 'snapshot' || Boolean(mended ?? diffs?.some(({ path }) => path))
  const isAllExplained = offered !== ran && offered.tests.every(isExplained)
  const notes = [
    attempt.trouble && !isAllExplained ? attempt.trouble : [],
    attempt.notes ?? [],
    proofNotes(attempt, updater),
    writtenNotes(written, failed),
  ]
  return withRemarks(offered, { notes: notes.flat() })
}

/** Undefined when there is no update, or nothing that it could mend. */
function updaterFor(
  ran: RunnerResults,
  failed: TestResult[],
  settings: Settings,
  execute: Execute | undefined,
): Updater | undefined {
  const script = ownUpdate(settings)
  // A script may print nothing that is a test, and a tool may fail a run for an obsolete snapshot alone.
  const failedOtherwise = ran.problems.length > 0 && (!script || Boolean(ran.exitCode))
  const mightMend = failed.length > 0 ? !failed.every(hasCrashed) : failedOtherwise
  if (!mightMend || settings.update === 'none') return undefined
  return script ? scriptUpdater(script, settings, execute) : ran.updater
}

/** What the diffs themselves do not say. */
function proofNotes({ fates, proof, obstacle }: Attempt, updater: Updater | undefined): string[] {
  const notes: string[] = []
  const kept = [...fates].flatMap(([part, fate]) =>
    isRemoval(part) && !part.owner && fate === 'dropped' && part.kind === 'file' ? part.path : [],
  )
  if (kept.length > 0)
    notes.push(
      `The update removes ${some(kept)}. That is not offered, since not every test is known to pass without it.`,
    )
  const hasOffers = [...fates.values()].includes('taken')
  if (updater && !updater.check && hasOffers)
    notes.push('The tests were not run against the new snapshots. Set run to their command, so that goldgate can.')
  if (obstacle && hasOffers)
    notes.push(`The new snapshots are not proved, since the tests cannot run a second time. ${obstacle.message}`)
  if (proof?.broken.length && hasOffers)
    notes.push(`These tests passed, but failed against the new snapshots: ${someOf(proof.broken, ({ name }) => name)}.`)
  const [problem] = proof?.results.problems ?? []
  const isUnproved = [...fates].some(([{ owner }, fate]) => fate !== 'taken' && owner && !proof?.hasFailed(owner))
  if (problem && (proof?.hasNoTests || (isUnproved && !hasOffers)))
    notes.push(`The run against the new snapshots did not end well. ${problem.message}`)
  return notes
}
