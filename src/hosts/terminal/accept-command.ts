import { checkWrites, writeChecked } from '../../accept/apply.js'
import { type AcceptPlan, type FileWrite, narrowedTo, snapshotCount } from '../../accept/plan.js'
import { findFolders, repositoryPath } from '../../checkout/paths.js'
import { RESULTS_FILE } from '../../formats/stored/names.js'
import type { Blobs } from '../../model/blobs.js'
import { causeOf, UsageError } from '../../model/errors.js'
import { write as writeTo } from '../../process/streams.js'
import { inseparableSentence, leftOutSummary, mergeFirst } from '../../render/accept-advice.js'
import { changeLines, mixedSentence, WRITTEN_WITH_FLAGS } from '../../render/decision.js'
import { acceptable, type Choice } from '../../review/choices.js'
import { type Decision, decide, isByChange, unknownIds, type Wish, writtenBy } from '../../review/decision.js'
import type { Review } from '../../review/review.js'
import { visibleLine } from '../../text/visible.js'
import { count, number, some } from '../../text/words.js'
import { lastReport } from './last-report.js'
import { type FetchRun, isRunId, storedReview } from './stored-run.js'

export interface AcceptFlags {
  change?: string[]
  except?: string[]
  unflagged?: boolean
  only?: string[]
  dryRun?: boolean
  run?: string
}

/** `goldgate accept`. Throws, having written nothing, if anything is amiss. */
export async function runAcceptCommand(
  file: string | undefined,
  flags: AcceptFlags,
  fetchRun: FetchRun,
): Promise<void> {
  const { change, except, unflagged, only: globs = [], dryRun } = flags
  const { root } = findFolders('.', '.')
  const { review, blobs } = await storedReview(sourceOf(file, flags), root, fetchRun)
  const wish = { ids: change, except, unflagged, globs }
  checkIds(wish, review)
  const decision = decide(review.choices, review.plan.writes, wish)
  const { writes, inseparable } = decision
  if (inseparable.length > 0 && !isByChange(wish))
    throw new Error(
      `nothing was written. ${visibleLine(inseparableSentence(inseparable))} To take them all, name the file.`,
    )
  if (writes.length + inseparable.length === 0 && globs.length > 0)
    throw new Error(
      `--only ${globs.join(' ')} matches nothing that can be accepted. Paths start at the repository's root.`,
    )
  const written = await writeAndList(writes, review.plan, blobs, root, dryRun)
  const lines = decisionLines(decision, wish, writtenBy(written, decision.taken), dryRun)
  void writeTo(process.stdout, lines.map((line) => `${visibleLine(line)}\n`).join(''))
}

function sourceOf(file: string | undefined, { run }: AcceptFlags): string | number {
  if (file !== undefined && run !== undefined)
    throw new UsageError(`Name either a ${RESULTS_FILE} or, with --run, a workflow run.`)
  if (run !== undefined && !isRunId(run))
    throw new UsageError(`--run: "${run}" is not a run's number. It ends the address of the run's page.`)
  const source = run === undefined ? (file ?? lastReport()) : Number(run)
  if (source !== undefined) return source
  throw new UsageError(
    `No run in this folder is known. Start with goldgate run, or name a ${RESULTS_FILE} or, with --run, a workflow run.`,
  )
}

function checkIds(wish: Wish, { choices, committed, switchedOff, plan }: Review): void {
  const offered = acceptable(choices)
  const onBranch = new Set([...switchedOff, ...(committed?.items ?? [])].map(({ id }) => id))
  const unknown = unknownIds(wish, choices).filter((id) => !onBranch.has(id))
  if (unknown.length > 0) {
    const known = changeLines('It has', offered)
    throw new UsageError([`This report has no change called ${visibleLine(some(unknown))}.`, ...known].join('\n'))
  }
  const barren = wish.ids?.find((id) => !offered.some(({ change }) => change.id === id))
  if (barren === undefined) return
  const why = onBranch.has(barren)
    ? 'is on the branch already.'
    : `has no snapshot to accept. ${leftOutSummary(plan, false)}`
  throw new Error(visibleLine(`nothing was written. The change ${barren} ${why}`.trimEnd()))
}

/** `written` are the changes of which anything was written just now. */
function decisionLines(
  { left, mixed, inseparable }: Decision,
  wish: Wish,
  written: Choice[],
  dryRun = false,
): string[] {
  const flagged = written.filter(({ flag }) => flag)
  const flaggedLines = changeLines(dryRun ? 'These have a flag' : WRITTEN_WITH_FLAGS, flagged)
  if (!isByChange(wish)) return flaggedLines
  const plain = written.filter(({ flag }) => !flag)
  const sentences = [mixedSentence(mixed), inseparableSentence(inseparable)].filter(Boolean)
  return [
    ...changeLines(dryRun ? 'Would take' : 'Taken', plain),
    ...flaggedLines,
    ...changeLines(dryRun ? 'Would leave' : 'Left', left),
    ...sentences,
  ]
}

/** `update  cart.snap (2 of 5 snapshots)` */
export function lineFor(write: FileWrite): string {
  const { path, before, removes, snapshots, left } = write
  const verb = removes ? 'remove' : before ? 'update' : 'create'
  const all = snapshotCount([{ ...write, snapshots: [...snapshots, ...left] }])
  const share = left.length > 0 ? ` (${number(snapshotCount([write]))} of ${count(all, 'snapshot')})` : ''
  return `${verb}  ${visibleLine(path)}${share}`
}

/** Writes all of them or none, and lists them. Returns those that were not written already. */
export async function writeAndList(
  chosen: FileWrite[],
  plan: AcceptPlan,
  blobs: Blobs,
  root: string,
  dryRun = false,
): Promise<FileWrite[]> {
  const all = checkWrites(chosen, root, blobs)
  const behind = all.filter(({ write, isOther }) => write.behind && isOther)
  const checked = all.filter((own) => !behind.includes(own))
  const advice = visibleLine(mergeFirst(behind.map(({ write }) => write.path)))
  if (checked.length === 0 && advice) throw new Error(`nothing was written. ${advice}`)
  const refused = checked
    .filter(({ refusal }) => refusal)
    .map(({ write, refusal }) => `  ${visibleLine(write.path)}: ${refusal}`)
  if (refused.length > 0)
    throw new Error(
      `nothing was written. Run the tests again, check out the commit that was tested, merge the base branch if that has changed these, or narrow with --only.\n${refused.join('\n')}`,
    )

  const writes = checked.filter(({ done }) => !done).map(({ write }) => write)
  const settled = dryRun
    ? []
    : await writeChecked(checked, root, blobs).catch((error: unknown) => {
        throw new Error(`nothing was written: ${visibleLine(causeOf(error))}.`)
      })
  const lines = [
    ...checked.map(({ write, done }) => (done ? `current ${visibleLine(write.path)}` : lineFor(write))),
    ...settled.map((file) => `remove  ${visibleLine(repositoryPath(root, file))} (no longer pending)`),
    `${dryRun ? 'Would write' : 'Wrote'} ${count(snapshotCount(writes), 'snapshot')}.`,
    advice,
    visibleLine(leftOutSummary(narrowedTo(plan, writes))),
  ]
  void writeTo(process.stdout, `${lines.filter(Boolean).join('\n')}\n`)
  return writes
}
