import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import type { Problem, TestResult } from '../../model/types.js'
import { writeIn } from '../../sandbox/write.js'
import { isText } from '../../text/decode.js'
import type { FileChange, Sandboxed, Updater } from '../../tools/context.js'
import { type Fates, isRemoval, type Part, type SplitFile, takenAmong } from './part.js'
import { Proof, provedFates, unprovedFates } from './proof.js'

/** What an update has changed, with a first choice among its parts. */
export interface Trial {
  changes: FileChange[]
  files: SplitFile[]
  fates: Fates
  /** The tests of the first run. */
  tests: readonly TestResult[]
  split(changes: FileChange[]): SplitFile[]
}

/** The ways to run the tests in the sandbox. `update` says whether it ended well. */
interface Steps {
  check: NonNullable<Updater['check']>
  update(): Promise<boolean>
}

export interface Proved {
  fates: Fates
  /** Absent if the tests did not run against the new snapshots. */
  proof?: Proof
  /** Why they could not, if they were started. */
  obstacle?: Problem
}

/** Gives the sandbox just the parts that were chosen, and runs the tests against them. */
export async function prove(trial: Trial, steps: Steps, place: Sandboxed, timeout: number): Promise<Proved> {
  const { changes, files, fates, tests } = trial
  const tried = takenAmong([...fates.keys()], fates)
  const chosen = files.flatMap((file) => {
    const taken = takenAmong(file.parts, fates)
    return taken.length > 0 ? file.changesWith(taken) : []
  })
  const patch = new Map(chosen.map(({ path, after }) => [path, after]))
  for (const { path, before } of changes) setFile(place, path, patch.has(path) ? patch.get(path) : before)

  const failedFiles = new Set(tests.flatMap(({ status, file }) => (status === 'failed' && file) || []))
  const needsAll = tried.some(({ users }) => users?.some(({ file = '' }) => !failedFiles.has(file)))
  const proof = new Proof(tests, await steps.check(place, timeout, needsAll))
  if (proof.hasNoTests && !place.signal.aborted) {
    // A command that starts with `mkdir build` runs only once, and that is no fault of the patch.
    for (const { path, before } of changes) setFile(place, path, before)
    const { tests: without, problems } = await steps.check(place, timeout, needsAll)
    if (without.length === 0 && problems[0]) return { fates: unprovedFates(fates), obstacle: problems.at(-1) }
  }

  const isInDoubt = (part: Part): boolean =>
    !isRemoval(part) && (part.owner ? proof.hasFailed(part.owner) : !proof.isGreen)
  const doubted = new Set(tried.filter(isInDoubt))
  const second = doubted.size > 0 && !place.signal.aborted ? await secondUpdate(trial, steps, place) : undefined
  const isUnsteady = (part: Part): boolean => {
    const next = doubted.has(part) ? second?.get(idOf(part)) : undefined
    return next !== undefined && next !== part.next && next !== part.old
  }
  return { fates: provedFates(fates, proof, isUnsteady), proof }
}

const idOf = ({ path, key }: Part): string => `${path}\0${key}`

/** A test may fail again for many reasons. Only the same update giving other bytes shows that its output varies. */
async function secondUpdate(
  { changes, split }: Trial,
  { update }: Steps,
  place: Sandboxed,
): Promise<Map<string, string | undefined> | undefined> {
  for (const { path, before } of changes) setFile(place, path, before)
  if (!(await update())) return undefined
  const again = changes.map((change) => ({ ...change, after: fileIn(place, change.path) }))
  const parts = split(again).flatMap((file) => file.parts)
  return new Map(parts.map((part) => [idOf(part), part.next]))
}

/** As it would be in the checkout. */
function fileIn({ root, sandbox }: Sandboxed, path: string): Buffer | undefined {
  const content = contentOf(join(root, path))
  return content && sandbox.outwardFile(content)
}

function setFile(place: Sandboxed, path: string, content: Buffer | undefined): void {
  if (content && fileIn(place, path)?.equals(content)) return
  const text = content && isText(content) ? content.toString() : ''
  const moved = place.sandbox.inward(text)
  writeIn(place, join(place.root, path), moved === text ? content : moved)
}
