import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import { causeAndPathOf } from '../../model/errors.js'
import { type Judgement, NOT_UPDATED, PROVED, unproved, withheldAs, withOutcomes } from '../../model/outcomes.js'
import { withRemarks } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { inSandbox } from '../../sandbox/sandbox.js'
import { ownUpdate, runsNothing, type Settings } from '../../settings/options.js'
import { some, someOf } from '../../text/words.js'
import type { Context, RunnerResults } from '../../tools/context.js'
import { namesOutputFile, outputFilesOf } from '../../tools/snapshot-files.js'
import { anyTool } from '../../tools/table.js'
import { updateAdvice } from './advice.js'
import { withOffers } from './attach.js'
import { confirmed } from './confirm.js'
import { writtenNotes, writtenSince } from './first-run.js'
import { namedOutputsOf } from './handed.js'
import { Owners } from './owners.js'
import { type Judgements, judge } from './proof.js'
import { hasCrashed, isRemoval, NO_BYTES } from './proposal.js'
import type { Evidence } from './prove.js'
import type { RunSetup } from './starter.js'
import { type Mending, type UpdateRun, updateIn, withoutTrials } from './update-run.js'

const isNarrowing = anyTool(({ narrowingFlags }) => narrowingFlags)
const isUpdatedByVariable = anyTool(({ trialEnv }) => trialEnv?.isUpdateFor)

/**
 * Gives each failed snapshot its outcome, and offers those whose new value is what the run gave and lets their tests
 * pass. The verdict stays that of the first run.
 */
export async function withUpdate(first: RunnerResults, given: RunSetup, context: Context): Promise<RunnerResults> {
  const setup = withCommandAsUpdate(first, given)
  const { settings, startedMs } = setup
  const ran = first.recipe?.runner === 'outputs' ? await confirmed(first, setup, context) : first
  const mending = mendingOf(ran, setup, context)
  const updateRun = mending && (await runUpdate(mending))
  const unchecked = whyUnchecked(setup, updateRun, context)
  // An update's output must not be offered only because there was no time to try it.
  const cutShort = context.signal.aborted ? withheldAs(unchecked) : undefined
  const judgements: Judgements = updateRun ? judge(updateRun.evidence, cutShort ?? unproved(unchecked)) : new Map()
  const offered = mending && updateRun ? withOffers(mending.ran, updateRun.evidence, judgements) : ran
  const results = withOutcomes(offered, ({ accept }, test) =>
    accept ? unproved(unchecked) : unwritten(test, mending, updateRun),
  )

  const touched = updateRun?.writtenBefore ?? writtenSince(startedMs, ran, settings, context)
  // Some tools write a snapshot file again on every run, with the same bytes.
  const isAsSeen = (path: string): boolean =>
    ran.seen?.get(path)?.content?.equals(contentOf(join(context.root, path)) ?? NO_BYTES) ?? false
  const isExplained = ({ status, kind, mended, diffs }: TestResult): boolean =>
    status !== 'failed' || kind !== 'snapshot' || Boolean(mended ?? diffs?.some(({ path }) => path))
  const isAllExplained = judgements.size > 0 && results.tests.every(isExplained)
  const hasProof = updateRun?.evidence.check ?? updateRun?.evidence.update
  // A stored report has had its advice, and a runner of whole files takes no update.
  const mayAdvise = settings.update === 'auto' && !ran.legs && !ran.codedNotes && !ran.hasFileTests
  // The tool's own update has had its try at the tool's own snapshots.
  const unaided = mending?.hasUpdate ? results.tests.filter(({ kind }) => kind !== 'snapshot') : results.tests
  const notes = [
    updateRun?.trouble && !(isAllExplained && hasProof) ? updateRun.trouble : [],
    updateRun?.notes ?? [],
    updateRun ? proofNotes(updateRun.evidence, judgements, setup) : [],
    mayAdvise ? updateAdvice(unaided, context.root) : [],
    writtenNotes(
      touched.filter((path) => !isAsSeen(path)),
      ran.tests,
    ),
  ]
  return withRemarks(results, { notes: notes.flat() })
}

/** Some tools update when their command is started with a variable, which every update is given. */
export function withCommandAsUpdate({ tests, recipe, commandLine }: RunnerResults, setup: RunSetup): RunSetup {
  const { settings, execute } = setup
  const update = settings.run ?? commandLine
  if (recipe || !execute || !update || settings.update !== 'auto') return setup
  const needsIt = ({ status, name, message, output }: TestResult): boolean =>
    status === 'failed' && isUpdatedByVariable(`${name}\n${message}\n${output}`)
  return tests.some(needsIt) ? { ...setup, settings: { ...settings, update } } : setup
}

/** Undefined when there is nothing that new snapshots could mend. */
export function mendingOf(first: RunnerResults, setup: RunSetup, context: Context): Mending | undefined {
  const { settings, startedMs } = setup
  const namesFiles = first.tests.some(namesOutputFile)
  const ran = namesFiles ? { ...first, tests: first.tests.map(withMismatchKind) } : first
  const failed = ran.tests.filter(({ status }) => status === 'failed')
  // Searching the checkout takes time, and failures that their tool can update have left no such files.
  const since = runsNothing(settings) ? undefined : startedMs
  const received = namesFiles || !ran.recipe ? outputFilesOf(failed, context.root, since) : []
  const handed = [...received, ...namedOutputsOf(failed, context.root, since)]
  const hasUpdate = hasUpdateFor(ran, failed, settings)
  if (!hasUpdate && handed.length === 0 && !namesFiles) return undefined
  // The user's update may well cover tests that did not run.
  const isPartial = ownUpdate(settings) !== undefined && (settings.tests.length > 0 || settings.shard !== undefined)
  const isNarrowed =
    Boolean(isPartial || ran.isNarrowed || ran.recipe?.isNarrowed) || isNarrowing(wordsOf(ran, settings))
  return { ...setup, ran, failed, context, owners: new Owners(ran.tests), handed, hasUpdate, isNarrowed }
}

/** Such a tool throws an error of its own, which some reports take for a crash. */
function withMismatchKind(test: TestResult): TestResult {
  return test.kind === 'crash' && namesOutputFile(test) ? { ...test, kind: 'snapshot' } : test
}

function hasUpdateFor(ran: RunnerResults, failed: TestResult[], settings: Settings): boolean {
  const script = ownUpdate(settings)
  // A script may print nothing that is a test, and a tool may fail a run for an obsolete snapshot alone.
  const failedOtherwise = ran.problems.length > 0 && (!script || Boolean(ran.exitCode))
  const mightMend = failed.length > 0 ? !failed.every(hasCrashed) : failedOtherwise
  return mightMend && settings.update !== 'none' && Boolean(script ?? ran.recipe)
}

/** The user's own words in what the trials run. */
function wordsOf({ recipe }: RunnerResults, settings: Settings): string {
  const script = ownUpdate(settings)
  return (script || !recipe ? [script ?? '', settings.run ?? '', ...settings.args] : (recipe.words ?? [])).join(' ')
}

async function runUpdate(mending: Mending): Promise<UpdateRun> {
  const { ran, settings, context, handed, hasUpdate, execute } = mending
  const canProveHanded = handed.length > 0 && execute !== undefined && settings.update !== 'none'
  if (context.signal.aborted || !(hasUpdate || canProveHanded)) return withoutTrials(mending)
  try {
    if (ran.recipe?.handsOver && handed.length === 0 && !ownUpdate(settings)) {
      const updateRun = await updateIn(context, mending)
      // A test may go on to a snapshot of another tool, which must write its file.
      const { tests = [] } = updateRun.evidence.update?.results ?? {}
      if (tests.length > 0 && tests.every(({ kind }) => kind !== 'snapshot')) return updateRun
    }
    return await inSandbox(context, wordsOf(ran, settings), (place) => updateIn(place, mending))
  } catch (error) {
    const subject = hasUpdate ? 'The update could not be done' : 'The new snapshots could not be tried'
    return { ...(await withoutTrials(mending)), trouble: `${subject}: ${causeAndPathOf(error)}.` }
  }
}

function whyUnchecked({ settings, execute }: RunSetup, updateRun: UpdateRun | undefined, { signal }: Context): string {
  if (settings.update === 'none') return 'update is none'
  if (!execute) return 'goldgate did not run the tests'
  if (signal.aborted) return 'the run was cancelled'
  return updateRun?.evidence.obstacle ? 'the tests cannot run a second time' : 'its test did not run a second time'
}

/** Of a diff that a failure has only printed. It is `apart`, since it has no say in what becomes of a file. */
function unwritten({ mended }: TestResult, mending: Mending | undefined, updateRun: UpdateRun | undefined): Judgement {
  if (mended) return PROVED
  if (!mending?.hasUpdate) return NOT_UPDATED
  return { ...withheldAs(updateRun?.trouble ? 'the update failed' : 'the update did not rewrite it'), apart: true }
}

/** What the diffs themselves do not say. */
function proofNotes({ files, check, obstacle }: Evidence, judgements: Judgements, { execute }: RunSetup): string[] {
  const notes: string[] = []
  const kept = files
    .flatMap(({ proposals }) => proposals)
    .filter((own) => isRemoval(own) && own.owners.length === 0 && own.kind === 'file' && !judgements.has(own))
  if (kept.length > 0)
    notes.push(
      `The update removes ${some(kept.map(({ path }) => path))}. That is not offered, since not every test is known to pass without it.`,
    )
  const hasOffers = [...judgements.values()].some(({ withheld }) => !withheld)
  if (!execute && hasOffers)
    notes.push('The tests were not run against the new snapshots. Set run to their command, so that goldgate can.')
  if (obstacle && hasOffers)
    notes.push(`The new snapshots are not proved, since the tests cannot run a second time. ${obstacle.message}`)
  if (check?.broken.length && hasOffers)
    notes.push(`These tests passed, but failed against the new snapshots: ${someOf(check.broken, ({ name }) => name)}.`)
  const [problem] = check?.results.problems ?? []
  const isUnproved = [...judgements].some(([{ owners }, { outcome }]) => outcome === 'unproved' && owners.length > 0)
  if (problem && (check?.hasNoTests || (isUnproved && !hasOffers)))
    notes.push(`The run against the new snapshots did not end well. ${problem.message}`)
  return notes
}
