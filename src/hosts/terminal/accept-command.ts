import { readFileSync } from 'node:fs'
import { checkWrites, writeChecked } from '../../accept/apply.js'
import { type AcceptPlan, type FileWrite, narrowedTo, planAcceptance, snapshotCount } from '../../accept/plan.js'
import { selectByGlobs } from '../../accept/selection.js'
import { findFolders } from '../../checkout/paths.js'
import type { Fetched } from '../../formats/stored/load.js'
import { besideFile, loadBlobs, nothingFetched, parseStored, reportFile } from '../../formats/stored/load.js'
import { RESULTS_FILE } from '../../formats/stored/names.js'
import type { Blobs } from '../../model/blobs.js'
import { causeOf, UsageError } from '../../model/errors.js'
import { mergeReports } from '../../model/merge.js'
import type { Report, Results } from '../../model/types.js'
import { write as writeTo } from '../../process/streams.js'
import { inseparableSentence, leftOutSummary, mergeFirst } from '../../render/accept-advice.js'
import { visibleLine } from '../../text/visible.js'
import { count, number } from '../../text/words.js'

export interface AcceptFlags {
  only?: string[]
  dryRun?: boolean
  run?: string
}

/** Fetches the reports that a workflow run stored. */
export type FetchRun = (runId: number, root: string) => Promise<Fetched>

/** `goldgate accept`. Throws, having written nothing, if anything is amiss. */
export async function runAcceptCommand(
  file: string | undefined,
  { only = [], dryRun, run }: AcceptFlags,
  fetchRun: FetchRun,
): Promise<void> {
  if ((file === undefined) === (run === undefined))
    throw new UsageError(`Name either a ${RESULTS_FILE} or, with --run, a workflow run.`)
  if (run !== undefined && !isRunId(run))
    throw new UsageError(`--run: "${run}" is not a run's number. It ends the address of the run's page.`)
  const { root } = findFolders('.', '.')
  const { results, blobs } = await storedResults(file ?? Number(run), root, fetchRun)
  const plan = planAcceptance(results)
  const { writes: chosen, inseparable } = selectByGlobs(plan.writes, only)
  if (inseparable.length > 0)
    throw new Error(
      `nothing was written. ${visibleLine(inseparableSentence(inseparable))} To take them all, name the file.`,
    )
  if (chosen.length === 0 && only.length > 0)
    throw new Error(
      `--only ${only.join(' ')} matches nothing that can be accepted. Paths start at the repository's root.`,
    )
  writeAndList(chosen, plan, blobs, root, dryRun)
}

export const isRunId = (text: string): boolean => /^\d{1,15}$/.test(text)

/** The merged reports of a file, or of a workflow run. */
export async function storedResults(
  source: string | number,
  root: string,
  fetchRun: FetchRun,
): Promise<{ results: Results; blobs: Blobs }> {
  const { reports, blobs } = typeof source === 'number' ? await fetchRun(source, root) : readLocal(source)
  const refusal = reports.find((report) => typeof report === 'string')
  if (refusal) throw new Error(visibleLine(refusal))
  return { results: mergeReports(reports as Report[]), blobs }
}

/** `update  cart.snap (2 of 5 snapshots)` */
export function lineFor(write: FileWrite): string {
  const { path, before, removes, snapshots, left } = write
  const verb = removes ? 'remove' : before ? 'update' : 'create'
  const all = snapshotCount([{ ...write, snapshots: [...snapshots, ...left] }])
  const share = left.length > 0 ? ` (${number(snapshotCount([write]))} of ${count(all, 'snapshot')})` : ''
  return `${verb}  ${visibleLine(path)}${share}`
}

/** Writes all of them or none, and lists them. */
export function writeAndList(chosen: FileWrite[], plan: AcceptPlan, blobs: Blobs, root: string, dryRun = false): void {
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
      `nothing was written. Check out the commit that was tested, merge the base branch if that has changed these, or narrow with --only.\n${refused.join('\n')}`,
    )

  const writes = checked.filter(({ done }) => !done).map(({ write }) => write)
  try {
    if (!dryRun) writeChecked(checked, root)
  } catch (error) {
    throw new Error(`nothing was written: ${visibleLine(causeOf(error))}.`)
  }
  const lines = checked.map(({ write, done }) => (done ? `current ${visibleLine(write.path)}` : lineFor(write)))
  lines.push(
    `${dryRun ? 'Would write' : 'Wrote'} ${count(snapshotCount(writes), 'snapshot')}.`,
    advice,
    visibleLine(leftOutSummary(narrowedTo(plan, writes))),
  )
  void writeTo(process.stdout, `${lines.filter(Boolean).join('\n')}\n`)
}

function readLocal(given: string): Fetched {
  const file = reportFile(given)
  try {
    const report = parseStored(readFileSync(file), file)
    return { reports: [report], blobs: typeof report === 'string' ? new Map() : loadBlobs(report, besideFile(file)) }
  } catch (error) {
    return nothingFetched(`${file} could not be read: ${causeOf(error)}.`)
  }
}
