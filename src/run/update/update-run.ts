import { join } from 'node:path'
import { sharedAmong } from '../../checkout/git.js'
import { isWrittenSince, justAfterNow, repositoryPath, shortPath } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { describeExit, type Exit, succeeded } from '../../process/run.js'
import { ownUpdate } from '../../settings/options.js'
import { stripAnsi } from '../../text/ansi.js'
import { lastLines } from '../../text/clip.js'
import { some } from '../../text/words.js'
import type { Context, FileChange, RunnerResults, Sandboxed, Trial, TrialEnd } from '../../tools/context.js'
import { isCertainSnapshot, isLeftover, outputFilesOf } from '../../tools/snapshot-files.js'
import { isSandboxed, Trials } from '../trial.js'
import { addInlineSigns } from './by-line.js'
import { changesAmong, type Refusal } from './changes.js'
import { routineOutputOf } from './first-run.js'
import { comparersOf } from './handed.js'
import type { Owners } from './owners.js'
import { type Claim, type Evidence, gatherEvidence, type Prover } from './prove.js'
import { Rerun } from './rerun.js'
import { splitChanges } from './split.js'
import { type RunSetup, starterFor } from './starter.js'
import { neededIn } from './worth-trying.js'

/** Tools and make exit with these after doing their work. */
const HARMLESS_CODES = [0, 1, 2, 101]
const NOT_COVERED = 'That was left as it is, and this report does not cover it. Run the tests again.'

/** The run whose failures are to be mended. */
export interface Mending extends RunSetup {
  ran: RunnerResults
  failed: TestResult[]
  /** The user's checkout. */
  context: Context
  owners: Owners
  /** The new snapshots that the run itself has left in files. */
  handed: FileChange[]
  hasUpdate: boolean
  /** Only some of the tests ran, so what an update removes need not be obsolete. */
  isNarrowed: boolean
}

export interface UpdateRun {
  evidence: Evidence
  /** Why it may have fallen short. That matters only if a snapshot is left unmended. */
  trouble?: string
  notes?: string[]
  /** The files that had been written since the tests began, if the checkout was listed for the update. */
  writtenBefore?: string[]
}

/** What there is to offer with no trial. */
export async function withoutTrials(mending: Mending): Promise<UpdateRun> {
  return { evidence: await gatherEvidence(await claimOf({}, mending), undefined) }
}

/** Runs the update in `place`, if there is one, and then the trials that its new snapshots still need. */
export async function updateIn(place: Context, mending: Mending): Promise<UpdateRun> {
  const { ran, failed, settings, context, owners, handed, hasUpdate, execute } = mending
  const trials = new Trials(place, starterFor(mending, ran.recipe))
  const run = (trial: Trial): Promise<Ended> => runAndCollect(trial, trials, mending)
  const script = ownUpdate(settings)
  const update = hasUpdate ? await run({ tests: 'all', updates: true }) : {}
  const claim = await claimOf(update, mending)
  // Otherwise the tests may need what the command starts before their tool, such as a server.
  const runsAlone = failed.some((test) => claim.update?.hasPassed(test))
  const prover: Prover = {
    run,
    split: (changes) => splitChanges(changes, { root: context.root, owners }),
    outward: (text) => place.sandbox?.outward(text) ?? text,
    can: { update: hasUpdate, replace: isSandboxed(place) },
    // The user's update may start what the tests need, as their own command does.
    builds: script !== undefined || !ran.recipe || (handed.length > 0 && !runsAlone),
    runsAll: script !== undefined || failed.length === 0,
  }
  const evidence = await gatherEvidence(claim, execute && prover)

  const { changes = [], refusals = [] } = update
  const notes = refusalNotes(refusals, changes.length > 0, context.root)
  const meanwhile = isSandboxed(place) ? changesInCheckout(place, mending) : undefined
  if (meanwhile?.note) notes.push(meanwhile.note)
  const trouble = troubleWith(update, evidence.update, prover.outward)
  if (script && !trouble && changes.length + notes.length === 0) notes.push('The update command changed no snapshot.')
  return { evidence, notes, trouble, writtenBefore: meanwhile?.writtenBefore }
}

async function claimOf({ changes = [], assertions, results }: TrialEnd, mending: Mending): Promise<Claim> {
  const { ran, context, owners, handed, isNarrowed } = mending
  const problems = results?.problems.filter(({ code }) => code !== 'wrote-snapshots') ?? []
  const update = results && new Rerun(ran.tests, { ...results, problems })
  const comparers = comparersOf(ran.tests, update)
  // What the user's own run gave comes first.
  const byPath = new Map([...changes, ...handed].map((change) => [change.path, change]))
  const files = splitChanges([...byPath.values()], { root: context.root, owners, assertions, comparers })
  await Promise.all(files.map(addInlineSigns))
  const handedPaths = new Set(handed.map(({ path }) => path))
  for (const proposal of files.flatMap(({ proposals }) => proposals)) proposal.isHanded = handedPaths.has(proposal.path)
  return { first: ran, files, needed: files.flatMap((file) => neededIn(file, ran, isNarrowed)), update }
}

interface Ended extends TrialEnd {
  refusals?: Refusal[]
}

/** Runs a trial, and reads the new snapshots that it has left. */
async function runAndCollect(trial: Trial, trials: Trials, mending: Mending): Promise<Ended> {
  const { ran, failed, context, startedMs, handed } = mending
  const { place } = trials
  if (place.signal.aborted) return {}
  const since = justAfterNow()
  const ended = await trials.run(trial)
  if (trial.updates && !isSound(ended.exit, ran)) return { ...ended, changes: [] }
  // Accepting would overwrite an edit that the tests never saw.
  const isAsSeen = ({ path }: FileChange): boolean => !isWrittenSince(join(context.root, path), startedMs)
  if (!isSandboxed(place)) return { ...ended, changes: ended.changes?.filter(isAsSeen) }
  if (!trial.updates) {
    const received = handed.length > 0 ? outputFilesOf(failed, place.root, since) : []
    const changes = received.map((own) => ({ ...own, after: own.after && place.sandbox.outwardFile(own.after) }))
    return { ...ended, changes }
  }
  const touched = place.sandbox.touched().filter(newsFilter(mending))
  const candidates = touched.filter((file) => !isLeftover(repositoryPath(context.root, file)))
  const written = changesAmong(candidates, place, { root: context.root, startedMs, seen: ran.seen })
  trials.putBackLater(written.changes)
  return { ...ended, ...written }
}

/** Tells the absolute files that not every run writes. */
function newsFilter({ settings, context }: Mending): (file: string) => boolean {
  const isRoutine = routineOutputOf(settings, context)
  return (file) => {
    const path = repositoryPath(context.root, file)
    return isCertainSnapshot(path) || !isRoutine(path)
  }
}

const namesOf = (files: string[], root: string): string => some(files.map((file) => shortPath(root, file)).sort(), 10)

function refusalNotes(refusals: Refusal[], hasChanges: boolean, root: string): string[] {
  const named = refusals.filter(({ isCommon }) => !isCommon || !hasChanges)
  return Array.from(
    groupBy(named, ({ why }) => why),
    ([why, own]) => {
      const files = own.map(({ file }) => file)
      return `The update changed files that are not offered, since ${why}: ${namesOf(files, root)}.`
    },
  )
}

function changesInCheckout({ sandbox }: Sandboxed, mending: Mending): { note?: string; writtenBefore: string[] } {
  const { settings, context, startedMs } = mending
  const { root } = context
  const isRoutine = routineOutputOf(settings, context)
  const edited = [...sharedAmong(root, sandbox.changedMeanwhile().filter(newsFilter(mending)))]
  const recent = [...sandbox.listing].filter(([, { kind, ctimeMs }]) => kind !== 'folder' && ctimeMs >= startedMs)
  const unusual = recent.map(([file]) => file).filter((file) => !isRoutine(repositoryPath(root, file)))
  return {
    note:
      edited.length > 0
        ? `The checkout changed while the update ran: ${namesOf(edited, root)}. ${NOT_COVERED}`
        : undefined,
    writtenBefore: [...sharedAmong(root, unusual)].map((file) => repositoryPath(root, file)),
  }
}

/** An update that was stopped, or died, may have left any file half written. */
function isSound(exit: Exit | undefined, { exitCode }: RunnerResults): boolean {
  return exit?.kind === 'exited' && (HARMLESS_CODES.includes(exit.code) || (exit.code === exitCode && exit.code < 124))
}

function troubleWith(
  { exit, output = '', changes = [] }: TrialEnd,
  tests: Rerun | undefined,
  outward: (text: string) => string,
): string | undefined {
  // Tests that fail for a reason of their own fail under the update too.
  const isOnlyRed = exit?.kind === 'exited' && tests?.isWhole && !tests.isGreen
  if (!exit || succeeded(exit) || isOnlyRed) return undefined
  const effect = changes.length > 0 ? 'some snapshots may be missing from the patch' : 'it gave no new snapshots'
  const ending = lastLines(stripAnsi(outward(output)), 5)
  return `The update ${describeExit(exit)}, so ${effect}.${ending && ` Its output ends:\n${ending}`}`
}
