import { join } from 'node:path'
import { ignoredAmong } from '../../checkout/git.js'
import { contentOf, isInside, lstatOf, repositoryPath, shortPath } from '../../checkout/paths.js'
import { causeOf } from '../../model/errors.js'
import { describeExit, type Exit, succeeded } from '../../process/run.js'
import { inSandbox } from '../../sandbox/sandbox.js'
import { ownUpdate, type Settings } from '../../settings/options.js'
import { stripAnsi } from '../../text/ansi.js'
import { lastLines } from '../../text/clip.js'
import { some } from '../../text/words.js'
import type { Context, FileChange, RunnerResults, Sandboxed, Updated, Updater } from '../../tools/context.js'
import { isLeftover } from '../../tools/snapshot-files.js'
import { routineOutputOf } from './first-run.js'

/** Tools and make exit with these after doing their work. */
const HARMLESS_CODES = [0, 1, 2, 101]
const MIN_SECONDS = 600

export interface Attempt extends Pick<Updated, 'assertions'> {
  changes: FileChange[]
  /** Why it may have fallen short. That matters only if a snapshot is left unmended. */
  trouble?: string
  notes?: string[]
}

/** Why a file that the update changed is not offered. */
const NOT_OFFERED = {
  unshared: 'git ignores them, or they are outside the repository',
  large: 'they are too large',
  copyPath: "they hold the path of goldgate's copy of the checkout",
}
type Refusal = keyof typeof NOT_OFFERED

/** Runs the update in a sandbox, and returns what it changed there. */
export async function attemptUpdate(
  updater: Updater,
  ran: RunnerResults,
  settings: Settings,
  context: Context,
  startedMs: number,
): Promise<Attempt> {
  const { root } = context
  const timeout = settings.timeout ?? Math.max(MIN_SECONDS, Math.ceil((5 * (Date.now() - startedMs)) / 1000))
  const isRoutine = routineOutputOf(settings, context)
  const mayBeSnapshot = (file: string): boolean => {
    const path = repositoryPath(root, file)
    return !isLeftover(path) && !isRoutine(path)
  }
  return inSandbox(context, updater.words?.join(' ') ?? '', async (place): Promise<Attempt> => {
    const { sandbox } = place
    const { exit, output, assertions } = await updater.run(place, timeout)
    const touched = isSound(exit, ran) ? sandbox.touched().filter(mayBeSnapshot) : []
    const { changes, refused } = changesAmong(touched, place, root)
    // A file that changed since the start is the tests' own output, or an edit that they have not seen.
    const wasSeen = ({ path, before }: FileChange): boolean =>
      (sandbox.listing.get(join(root, path))?.ctimeMs ?? 0) < startedMs ||
      Boolean(before && ran.saw?.(path)?.equals(before))
    const seen = changes.filter(wasSeen)

    const meanwhile = sandbox.changedMeanwhile().filter((file) => !isRoutine(repositoryPath(root, file)))
    const ignored = ignoredAmong(root, meanwhile)
    const edited = meanwhile.filter((file) => !ignored.has(file) || touched.includes(file))
    const names = (files: string[]): string => some(files.map((file) => shortPath(root, file)).sort(), 10)
    // Builds write ignored files all the time, so those are named only in place of any snapshot.
    const notes = [...refused]
      .filter(([why]) => why !== 'unshared' || seen.length === 0)
      .map(
        ([why, files]) => `The update changed files that are not offered, since ${NOT_OFFERED[why]}: ${names(files)}.`,
      )
    if (edited.length > 0)
      notes.push(
        `The checkout changed while the update ran: ${names(edited)}. That was left as it is, and the report does not cover it. Run the tests again.`,
      )
    const didNothing = ownUpdate(settings) && seen.length + notes.length === 0
    const trouble = succeeded(exit)
      ? didNothing && 'The update command changed no snapshot.'
      : failureNote(exit, sandbox.outward(output), seen.length > 0)
    return { changes: seen, assertions, notes, trouble: trouble || undefined }
  }).catch((error: unknown) => ({
    changes: [],
    trouble: `The update could not be done: ${causeOf(error)}. It needs room for a copy of the checkout, under XDG_CACHE_HOME.`,
  }))
}

/** An update that was stopped, or died, may have left any file half written. */
function isSound(exit: Exit, { exitCode }: RunnerResults): boolean {
  return exit.kind === 'exited' && (HARMLESS_CODES.includes(exit.code) || (exit.code === exitCode && exit.code < 124))
}

function changesAmong(
  touched: string[],
  place: Sandboxed,
  root: string,
): { changes: FileChange[]; refused: Map<Refusal, string[]> } {
  const { sandbox } = place
  const ignored = ignoredAmong(root, touched)
  const changes: FileChange[] = []
  const refused = new Map<Refusal, string[]>()
  const refuse = (why: Refusal, file: string): unknown => refused.get(why)?.push(file) ?? refused.set(why, [file])
  const isShared = (file: string): boolean => isInside(root, file) && !ignored.has(file)
  for (const file of touched) if (!isShared(file)) refuse('unshared', file)
  for (const [file, before] of sandbox.originals(touched.filter(isShared))) {
    const path = repositoryPath(root, file)
    const stats = lstatOf(join(place.root, path))
    if (stats?.isSymbolicLink()) continue
    const written = contentOf(join(place.root, path))
    const after = written && sandbox.outwardFile(written)
    const differs = before && after ? !before.equals(after) : before !== after
    if ((stats?.isFile() && !written) || (sandbox.listing.get(file)?.kind === 'file' && !before)) refuse('large', file)
    else if (written && !after) refuse('copyPath', file)
    else if (differs) changes.push({ path, before, after })
  }
  return { changes, refused }
}

function failureNote(exit: Exit, output: string, hasChanges: boolean): string {
  const effect = hasChanges ? 'some snapshots may be missing from the patch' : 'it gave no new snapshots'
  const ending = lastLines(stripAnsi(output), 5)
  return `The update ${describeExit(exit)}, so ${effect}.${ending && ` Its output ends:\n${ending}`}`
}
