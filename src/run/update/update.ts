import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import { NO_DIFFS } from '../../formats/tap/printed-diffs.js'
import { BlobCollector, joinBlobs } from '../../model/blobs.js'
import { groupBy, withRemarks } from '../../model/results.js'
import { isOffer } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { ownUpdate, runsNothing, type Settings } from '../../settings/options.js'
import { clip, firstLine } from '../../text/clip.js'
import type { Context, RunnerResults, Updater } from '../../tools/context.js'
import { namesReceivedFile } from '../../tools/snapshot-files.js'
import { anyTool, fromTools } from '../../tools/table.js'
import { runScript } from '../script.js'
import { type Attempt, attemptUpdate } from './attempt.js'
import { createdSnapshots, writtenNotes, writtenSince } from './first-run.js'
import { Owners } from './owners.js'
import { type Evidence, hasCrashed, NO_BYTES } from './part.js'
import { receivedChanges, withMismatchKind } from './received.js'
import { proposalsFor } from './split.js'

const isNarrowing = anyTool(({ narrowingFlags }) => narrowingFlags)
const UPDATE_ENV: Environment = Object.assign({}, ...fromTools(({ updateEnv }) => updateEnv))

/**
 * After failures that it might mend, runs the update in a sandbox, and takes what it changed as their new
 * snapshots. The verdict stays that of the first run, which began at `startedMs`.
 */
export async function withUpdate(
  first: RunnerResults,
  settings: Settings,
  context: Context,
  startedMs: number,
): Promise<RunnerResults> {
  const namesReceived = first.tests.some(namesReceivedFile)
  const ran = namesReceived ? { ...first, tests: first.tests.map(withMismatchKind) } : first
  const failed = ran.tests.filter(({ status }) => status === 'failed')
  // Searching the checkout takes time, and failures that their tool can update have left no such files.
  const mayHaveReceived = namesReceived || !ran.updater
  const since = runsNothing(settings) ? undefined : startedMs
  const created = [
    ...createdSnapshots(failed, context.root, startedMs),
    ...(mayHaveReceived ? receivedChanges(failed, context.root, since) : []),
  ]
  const updater = context.signal.aborted ? undefined : updaterFor(ran, failed, settings)
  const attempt: Attempt = updater ? await attemptUpdate(updater, ran, settings, context, startedMs) : { changes: [] }
  const touched = attempt.writtenBefore ?? writtenSince(startedMs, failed.length > 0, settings, context)
  // Some tools write a snapshot file again on every run, with the same bytes.
  const written = touched.filter((path) => !ran.saw?.(path)?.equals(contentOf(join(context.root, path)) ?? NO_BYTES))

  const evidence: Evidence = {
    root: context.root,
    owners: new Owners(created.length + attempt.changes.length > 0 ? ran.tests : []),
    collector: new BlobCollector(),
    isNarrowed: isNarrowing(updater?.words?.join(' ') ?? ''),
    assertions: attempt.assertions,
  }
  const proposals = proposalsFor([...created, ...attempt.changes], evidence)
  const byOwner = groupBy(proposals, ({ owner }) => owner)
  const diffsOf = (owner?: TestResult): Diff[] => byOwner.get(owner)?.map(({ diff }) => diff) ?? []

  const isAllMended =
    attempt.changes.length > 0 && failed.every((test) => byOwner.has(test) || test.kind !== 'snapshot')
  const notes = [
    attempt.trouble && !isAllMended ? attempt.trouble : [],
    attempt.notes ?? [],
    writtenNotes(written, failed),
  ].flat()
  if (proposals.length === 0) return withRemarks(ran, { notes })
  return withRemarks(
    {
      ...ran,
      tests: ran.tests.map((test) => (byOwner.has(test) ? withExactDiffs(test, diffsOf(test)) : test)),
      unowned: byOwner.has(undefined) ? diffsOf(undefined).map(unownedChange) : undefined,
      notes: ran.notes?.filter((note) => note !== NO_DIFFS),
      blobs: joinBlobs(ran.blobs, evidence.collector.blobs),
    },
    { notes },
  )
}

/** Undefined when there is no update, or nothing that it could mend. */
function updaterFor(ran: RunnerResults, failed: TestResult[], settings: Settings): Updater | undefined {
  const script = ownUpdate(settings)
  // A script may print nothing that is a test, and a tool may fail a run for an obsolete snapshot alone.
  const failedOtherwise = ran.problems.length > 0 && (!script || Boolean(ran.exitCode))
  const mightMend = failed.length > 0 ? !failed.every(hasCrashed) : failedOtherwise
  if (!mightMend || settings.update === 'none') return undefined
  if (!script) return ran.updater
  return {
    words: [script, settings.run ?? '', ...settings.args],
    run: (context, timeout) =>
      context.log.group(`Update with ${clip(firstLine(script), 200)}`, () =>
        runScript(script, { timeout, onStdout: () => {} }, { ...context, env: { ...context.env, ...UPDATE_ENV } }),
      ),
  }
}

function unownedChange(diff: Diff): TestResult {
  const message = diff.note?.startsWith('obsolete') ? 'obsolete snapshots' : 'changed by the update, for no known test'
  const file = diff.line ? diff.path : undefined
  return { name: diff.path as string, file, status: 'failed', kind: 'snapshot', message, diffs: [diff] }
}

/** The exact diffs take the place of those that were read from the failure's text, where they say the same. */
function withExactDiffs(test: TestResult, exact: Diff[]): TestResult {
  const { diffs: printed = [] } = test
  // Output that differed between attempts has been withheld for that.
  if (printed.some(({ withheld }) => withheld)) return test
  const lettersIn = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '')
  const exactLetters = lettersIn(exact.map(({ patch }) => patch).join(''))
  const isOnlyMismatch = printed.length === 1 && test.kind === 'snapshot'
  const isCovered = (diff: Diff): boolean => {
    if (isOffer(diff)) return exact.some(({ path }) => path === diff.path)
    const changedRows = diff.patch.match(/^[-+].*/gm) ?? []
    return isOnlyMismatch || changedRows.every((row) => exactLetters.includes(lettersIn(row)))
  }
  const printedTwin = (diff: Diff): Diff | undefined =>
    printed.find(({ path, accept }) => path === diff.path && accept && accept.after === diff.accept?.after)
  const diffs = [...exact.map((diff) => printedTwin(diff) ?? diff), ...printed.filter((diff) => !isCovered(diff))]
  return { ...test, diffs, acceptCommand: undefined }
}
