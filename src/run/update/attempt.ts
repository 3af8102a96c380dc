import { sharedAmong } from '../../checkout/git.js'
import { repositoryPath, shortPath } from '../../checkout/paths.js'
import { causeAndPathOf } from '../../model/errors.js'
import { groupBy } from '../../model/results.js'
import type { Environment } from '../../process/environment.js'
import { describeExit, type Exit, succeeded } from '../../process/run.js'
import { inSandbox } from '../../sandbox/sandbox.js'
import { ownUpdate, type Settings } from '../../settings/options.js'
import { stripAnsi } from '../../text/ansi.js'
import { lastLines } from '../../text/clip.js'
import { some } from '../../text/words.js'
import type { Context, FileChange, RunnerResults, Sandboxed, Updated, Updater } from '../../tools/context.js'
import { isCertainSnapshot, isLeftover } from '../../tools/snapshot-files.js'
import { fromTools } from '../../tools/table.js'
import { changesAmong } from './changes.js'
import { routineOutputOf } from './first-run.js'
import { unprovedFates } from './proof.js'
import { type Proved, prove, type Trial } from './prove.js'

/** Tools and make exit with these after doing their work. */
const HARMLESS_CODES = [0, 1, 2, 101]
const MIN_SECONDS = 600
const NOT_COVERED = 'That was left as it is, and this report does not cover it. Run the tests again.'
const SANDBOX_ENV: Environment = Object.assign({}, ...fromTools(({ sandboxEnv }) => sandboxEnv))

/** The run whose failures are to be mended. */
export interface Task {
  ran: RunnerResults
  startedMs: number
  /** Makes a first choice among what an update has changed. */
  trialOf(changes: FileChange[], assertions?: Updated['assertions']): Trial
}

export interface Attempt extends Proved {
  trial: Trial
  /** Why it may have fallen short. That matters only if a snapshot is left unmended. */
  trouble?: string
  notes?: string[]
  /** The files that had been written since the tests began, if the checkout was listed for the update. */
  writtenBefore?: string[]
}

/** What there is to offer with no update. */
export function withoutUpdate({ trialOf }: Task): Attempt {
  const trial = trialOf([])
  return { trial, fates: trial.fates }
}

/** Runs the update in a sandbox, and then the tests against what it changed there. */
export async function attemptUpdate(
  updater: Updater,
  task: Task,
  settings: Settings,
  context: Context,
): Promise<Attempt> {
  const { ran, startedMs } = task
  const { root } = context
  const timeout = settings.timeout ?? Math.max(MIN_SECONDS, Math.ceil((5 * (Date.now() - startedMs)) / 1000))
  const isRoutine = routineOutputOf(settings, context)
  const isNews = (file: string): boolean => {
    const path = repositoryPath(root, file)
    return isCertainSnapshot(path) || !isRoutine(path)
  }
  const names = (files: string[]): string => some(files.map((file) => shortPath(root, file)).sort(), 10)

  const attempt = async (place: Sandboxed): Promise<Attempt> => {
    const { sandbox } = place
    const { exit, output, assertions } = await updater.run(place, timeout)
    const touched = isSound(exit, ran) ? sandbox.touched().filter(isNews) : []
    const candidates = touched.filter((file) => !isLeftover(repositoryPath(root, file)))
    const { changes, refusals } = changesAmong(candidates, place, { root, startedMs, saw: ran.saw })
    const trial = task.trialOf(changes, assertions)
    const proved = await proofOf(trial, updater, ran, place, timeout)

    const notes: string[] = []
    const named = refusals.filter(({ isCommon }) => !isCommon || changes.length === 0)
    for (const [why, own] of groupBy(named, ({ why }) => why))
      notes.push(`The update changed files that are not offered, since ${why}: ${names(own.map(({ file }) => file))}.`)
    const edited = [...sharedAmong(root, sandbox.changedMeanwhile().filter(isNews))]
    if (edited.length > 0) notes.push(`The checkout changed while the update ran: ${names(edited)}. ${NOT_COVERED}`)
    const recent = [...sandbox.listing].filter(([, { kind, ctimeMs }]) => kind !== 'folder' && ctimeMs >= startedMs)
    const unusual = recent.map(([file]) => file).filter((file) => !isRoutine(repositoryPath(root, file)))
    const writtenBefore = [...sharedAmong(root, unusual)].map((file) => repositoryPath(root, file))

    const trouble = succeeded(exit) ? undefined : failureNote(exit, sandbox.outward(output), changes.length > 0)
    const didNothing = !trouble && changes.length + notes.length === 0
    if (didNothing && ownUpdate(settings)) notes.push('The update command changed no snapshot.')
    return { trial, ...proved, notes, trouble, writtenBefore }
  }
  try {
    return await inSandbox(context, updater.words?.join(' ') ?? '', (place) => attempt(withSandboxEnv(place)))
  } catch (error) {
    return { ...withoutUpdate(task), trouble: `The update could not be done: ${causeAndPathOf(error)}.` }
  }
}

function withSandboxEnv(place: Sandboxed): Sandboxed {
  const variables = (env: Environment): Environment => ({ ...place.sandbox.variables(env), ...SANDBOX_ENV })
  return { ...place, env: { ...place.env, ...SANDBOX_ENV }, sandbox: { ...place.sandbox, variables } }
}

async function proofOf(
  trial: Trial,
  { run, check }: Updater,
  ran: RunnerResults,
  place: Sandboxed,
  timeout: number,
): Promise<Proved> {
  const hasOffers = [...trial.fates.values()].includes('taken')
  if (!check || !hasOffers) return { fates: unprovedFates(trial.fates) }
  const update = async (): Promise<boolean> => isSound((await run(place, timeout)).exit, ran)
  return prove(trial, { check, update }, place, timeout)
}

/** An update that was stopped, or died, may have left any file half written. */
function isSound(exit: Exit, { exitCode }: RunnerResults): boolean {
  return exit.kind === 'exited' && (HARMLESS_CODES.includes(exit.code) || (exit.code === exitCode && exit.code < 124))
}

function failureNote(exit: Exit, output: string, hasChanges: boolean): string {
  const effect = hasChanges ? 'some snapshots may be missing from the patch' : 'it gave no new snapshots'
  const ending = lastLines(stripAnsi(output), 5)
  return `The update ${describeExit(exit)}, so ${effect}.${ending && ` Its output ends:\n${ending}`}`
}
