import { readdirSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { buildOutputIn } from '../../checkout/build-output.js'
import { gitFields } from '../../checkout/git.js'
import { matcher } from '../../checkout/globs.js'
import { contentOf, isInside, realPathOf, repositoryPath, statOf } from '../../checkout/paths.js'
import { type HeldTree, holdTree, type TreeChange } from '../../checkout/work-tree.js'
import { NO_DIFFS } from '../../formats/tap/printed-diffs.js'
import { BlobCollector, joinBlobs } from '../../model/blobs.js'
import { causeOf } from '../../model/errors.js'
import { groupBy, withRemarks } from '../../model/results.js'
import { isOffer } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { describeExit, succeeded } from '../../process/run.js'
import { ownUpdate, type Settings } from '../../settings/options.js'
import { stripAnsi } from '../../text/ansi.js'
import { clip, firstLine, lastLines } from '../../text/clip.js'
import type { Context, RunnerResults, Updated, Updater } from '../../tools/context.js'
import { isCertainSnapshot, isLeftover } from '../../tools/snapshot-files.js'
import { anyTool, fromTools } from '../../tools/table.js'
import { runScript } from '../script.js'
import { Owners } from './owners.js'
import { hasCrashed } from './proposal.js'
import { proposalsFor } from './proposals.js'

/** The codes of cram, of go where a package lacks the flag, of make and of cargo, each after doing its work. */
const HARMLESS_CODES = [0, 1, 2, 101]
const MIN_SECONDS = 600

/**
 * After failures that it might mend, runs the update command, takes what it changed as their new snapshots, and
 * puts the checkout back. The verdict stays that of the first run, which began at `startedMs`.
 */
export async function withUpdate(
  ran: RunnerResults,
  settings: Settings,
  context: Context,
  startedMs: number,
): Promise<RunnerResults> {
  const script = ownUpdate(settings)
  const updater = script ? scriptUpdater(script, settings) : settings.update === 'auto' ? ran.updater : undefined
  const failed = ran.tests.filter(({ status }) => status === 'failed')
  // A script may print nothing that is a test, and syrupy fails a run for an obsolete snapshot alone.
  const mightMend =
    failed.length > 0
      ? failed.some((test) => !hasCrashed(test))
      : ran.problems.length > 0 && (!script || Boolean(ran.exitCode))
  const created = takeCreated(failed, context.root, startedMs)
  const outcome =
    updater && mightMend && !context.signal.aborted
      ? await attempt(updater, ran, settings, context, startedMs)
      : undefined
  // The update has found the created files there, or has made them anew.
  const changes = [
    ...new Map([...created, ...(outcome?.changes ?? [])].map((change) => [change.path, change])).values(),
  ]
  if (changes.length === 0) return withRemarks(ran, { notes: outcome?.note ? [outcome.note] : [] })

  const collector = new BlobCollector()
  const setting = {
    owners: new Owners(ran.tests),
    collector,
    isNarrowed: anyTool(({ narrowingFlags }) => narrowingFlags)(updater?.words?.join(' ') ?? ''),
    assertions: outcome?.assertions,
    root: context.root,
  }
  const proposals = groupBy(
    changes.flatMap((change) => proposalsFor(change, setting)),
    ({ owner }) => owner,
  )
  const unowned = proposals.get(undefined)?.map(({ diff }): TestResult => {
    const message = diff.note?.startsWith('obsolete')
      ? 'obsolete snapshots'
      : 'changed by the update, for no known test'
    return {
      name: diff.path as string,
      file: diff.line ? diff.path : undefined,
      status: 'failed',
      kind: 'snapshot',
      message,
      diffs: [diff],
    }
  })
  const tests = ran.tests.map((test) =>
    withExactDiffs(
      test,
      proposals.get(test)?.map(({ diff }) => diff),
    ),
  )
  const isAllMended = failed.every((test) => proposals.has(test) || test.kind !== 'snapshot')
  const notes = outcome?.note && !(isAllMended && outcome.changes.length > 0) ? [outcome.note] : []
  const earlier = ran.notes?.filter((note) => note !== NO_DIFFS)
  return withRemarks(
    { ...ran, tests, unowned, notes: earlier, blobs: joinBlobs(ran.blobs, collector.blobs) },
    { notes },
  )
}

function scriptUpdater(script: string, { run = '', args }: Settings): Updater {
  return {
    words: [script, run, ...args],
    run: (context, timeout) =>
      context.log.group(`Update with ${clip(firstLine(script), 200)}`, () =>
        runScript(script, { timeout, onStdout: () => {} }, context),
      ),
  }
}

interface Attempt extends Pick<Updated, 'assertions'> {
  changes: TreeChange[]
  note?: string
}

async function attempt(
  updater: Updater,
  ran: RunnerResults,
  settings: Settings,
  context: Context,
  startedMs: number,
): Promise<Attempt> {
  let tree: HeldTree
  try {
    tree = holdTree(context.root)
  } catch (error) {
    return {
      changes: [],
      note: `The update was not run, since the checkout could not be backed up: ${causeOf(error)}.`,
    }
  }
  const timeout = settings.timeout ?? Math.max(MIN_SECONDS, Math.ceil((5 * (Date.now() - startedMs)) / 1000))
  process.once('exit', tree.restore)
  const updated = await updater
    .run({ ...context, leash: tree.marker }, timeout, tree.original)
    .catch((error: unknown): Updated => ({ exit: { kind: 'unstarted', why: causeOf(error) }, output: '' }))
  process.off('exit', tree.restore)
  const all = tree.restore()

  const { exit, output, assertions } = updated
  const isSound =
    exit.kind === 'exited' && (HARMLESS_CODES.includes(exit.code) || (exit.code === ran.exitCode && exit.code < 124))
  const isResult = matcher(
    [...settings.results, settings.outputDir ?? '']
      .filter(Boolean)
      .map((path) => repositoryPath(context.root, resolve(context.cwd, path))),
  )
  const isBuildOutput = buildOutputIn(context.root)
  const isCache = (path: string): boolean =>
    (isLeftover(path) || isBuildOutput(path)) &&
    !isCertainSnapshot(path) &&
    !gitFields(context.root, ['ls-files', '-z', '--', `:(literal)${path}`])?.length
  // What a plain run writes too is its output. Jest, though, rewrites a snapshot file that has an obsolete entry.
  const changes = isSound
    ? all.filter(
        ({ path, earlierMs = 0 }) =>
          (earlierMs < startedMs || isCertainSnapshot(path)) && !isResult(path) && !isCache(path),
      )
    : []
  const ending = lastLines(stripAnsi(output), 5)
  if (succeeded(exit))
    return {
      changes,
      assertions,
      note: changes.length === 0 && ownUpdate(settings) ? 'The update command changed no snapshot.' : undefined,
    }
  const effect = changes.length > 0 ? 'some snapshots may be missing from the patch' : 'it gave no new snapshots'
  return {
    changes,
    assertions,
    note: `The update ${describeExit(exit)}, so ${effect}.${ending && ` Its output ends:\n${ending}`}`,
  }
}

/** pytest-regressions writes a missing file even in a plain run, and the next run would pass on it. */
function takeCreated(failed: TestResult[], root: string, startedMs: number): TreeChange[] {
  const paths = failed.flatMap(({ message, output }) =>
    fromTools((tool) => tool.createdSnapshot?.(`${message}\n${output}`)),
  )
  return [...new Set(paths.map((path) => realPathOf(resolve(root, path))))].flatMap((file) => {
    const after = isInside(root, file) && (statOf(file)?.ctimeMs ?? 0) >= startedMs ? contentOf(file) : undefined
    const path = repositoryPath(root, file)
    if (!after || gitFields(root, ['ls-files', '-z', '--', `:(literal)${path}`])?.length) return []
    rmSync(file)
    if (readdirSync(dirname(file)).length === 0) rmdirSync(dirname(file))
    return { path, after }
  })
}

/** The exact diffs take the place of those that were read from the failure's text, where they say the same. */
function withExactDiffs(test: TestResult, exact: Diff[] | undefined): TestResult {
  const { diffs = [] } = test
  // Output that differed between attempts has been withheld for that.
  if (!exact || diffs.some(({ withheld }) => withheld)) return test
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '')
  const all = letters(exact.map(({ patch }) => patch).join(''))
  const isSaid = ({ patch }: Diff): boolean =>
    (diffs.length === 1 && test.kind === 'snapshot') ||
    (patch.match(/^[-+].*/gm) ?? []).every((row) => all.includes(letters(row)))
  const sameOffer = (diff: Diff): Diff | undefined =>
    diffs.find(({ path, accept }) => path === diff.path && accept && accept.after === diff.accept?.after)
  const others = diffs.filter((diff) => (isOffer(diff) ? exact.every(({ path }) => path !== diff.path) : !isSaid(diff)))
  return { ...test, diffs: [...exact.map((diff) => sameOffer(diff) ?? diff), ...others], acceptCommand: undefined }
}
