import { rerunCommands } from './accept/commands.js'
import { withDecisions } from './accept/plan.js'
import { oldSnapshotsIn, vetted } from './accept/vet.js'
import { maskerIn } from './checkout/env-files.js'
import { type Folders, findFolders } from './checkout/paths.js'
import { withImages } from './diff/with-images.js'
import { baselinesFor } from './hosts/baseline.js'
import type { Host, PipelineResult } from './hosts/host.js'
import { clearEarlier, storeReport } from './hosts/output-dir.js'
import type { Blobs } from './model/blobs.js'
import { unmetDemands } from './model/demands.js'
import { allSkippedProblem, areAllSkipped, gate } from './model/gate.js'
import { once } from './model/once.js'
import { ownLeg, partOf } from './model/part.js'
import { noResults, withRemarks } from './model/results.js'
import type { Report, Results } from './model/types.js'
import { type Environment, hiddenValues, testEnvironment } from './process/environment.js'
import { MaskingLog } from './process/masks.js'
import { type Review, reviewOf } from './review/review.js'
import type { Change } from './review/types.js'
import { againstBase } from './run/against-base.js'
import { comparedWith } from './run/baseline/compared.js'
import { EXPLAIN_SECONDS, runsNothing, type Settings } from './settings/options.js'
import { collect } from './start/collect.js'
import { parseJson } from './text/json.js'
import { sanitize } from './text/sanitize.js'
import type { Secret } from './text/secret-values.js'
import type { Masker, Redact } from './text/secrets.js'
import type { Context } from './tools/context.js'
import { withoutBlessing } from './tools/snapshot-files.js'

/** settings → run → results → compare → gate → review, acceptance → render. The host shows the outcome. */
export async function runPipeline(settings: Settings, host: Host): Promise<PipelineResult> {
  const folders = findFolders(host.start, settings.workingDirectory, host.nested)
  clearEarlier(folders.cwd, settings.outputDir, runsNothing(settings) ? settings.results : [])
  const baselines = baselinesFor(settings, folders, host.sources?.baseline)
  const log = new MaskingLog(
    host.log,
    once(() => maskerFor(settings, host, folders)),
  )
  const env = testsEnvOf(settings, host)
  const { signal, only } = host
  const context = { ...folders, env, signal, log, only, durations: baselines.durations, job: host.job?.job }

  const head = host.head?.(folders.root)
  const ran = await collect(settings, context, host.sources?.stored)
  const checked = withRemarks(ran, { problems: host.problemsOf?.(folders) })
  const { blobs = new Map(), plan, secrets, ...found } = await againstBase(checked, settings, context, host.revisions)
  // Made anew, since the tests may have written a .env file.
  const masker = maskerFor(settings, host, folders, secrets, () => oldSnapshotsIn(found, blobs))
  for (const value of log.valuesWith(found.tests)) masker.hide(value)
  const { redact } = masker
  const results = await publishable(found, folders.root, blobs, redact)
  const name = redact(settings.name)
  const shard = settings.shard ? { ...settings.shard, plan } : host.job?.shard
  const job = host.job ? { ...host.job, shard } : partOf(host.env, parseJson(redact(settings.matrix)), shard)
  const part = job?.commit || !head?.commit ? job : { ...job, ...head }
  const baseline = signal.aborted ? undefined : await baselines.comparison()
  const compared = baseline ? comparedWith(results, baseline, ownLeg(name, part), settings, folders) : results
  const report = verdictOn(compared, name, settings, ran.startedMs !== undefined && !shard)
  const unexplained = { review: reviewOf({ ...report, part }), blobs }
  const review =
    settings.explain > 0 ? await explained(unexplained, settings, host, context, redact) : unexplained.review
  const note = settings.note && redact(settings.note)
  const { all, some } = rerunCommands(settings, folders, report.legs !== undefined)
  const again = { all: redact(all), some: some && redact(some) }
  const layout = { ...host.links, note, accept: host.acceptLine?.(again) }
  const files = await storeReport(review, blobs, layout, settings, folders, host.log)
  return { review, blobs, files, folders, note, again, isNarrowed: ran.isNarrowed }
}

/** The review of a run that has ended, with the causes of `changes`, or else of all its changes. */
export function explainOutcome(
  outcome: PipelineResult,
  settings: Settings,
  host: Host,
  changes?: readonly Change[],
): Promise<Review> {
  const masker = maskerFor(settings, host, outcome.folders)
  const log = new MaskingLog(host.log, () => masker)
  const context = { ...outcome.folders, env: testsEnvOf(settings, host), signal: host.signal, log }
  return explained({ ...outcome, changes }, settings, host, context, masker.redact)
}

/** It comes after the verdict, and adds only causes and notes. */
async function explained(
  { review, blobs, changes = changesOf(review) }: { review: Review; blobs: Blobs; changes?: readonly Change[] },
  settings: Settings,
  { revisions }: Host,
  context: Context,
  redact: Redact,
): Promise<Review> {
  if (changes.length === 0 || context.signal.aborted) return review
  const { findCauses } = await import('./start/explain.js')
  const inquiry = { review, blobs, changes, seconds: settings.explain || EXPLAIN_SECONDS }
  const found = await findCauses(inquiry, settings, { ...context, only: undefined }, revisions)
  const { explanations, notes } = sanitize({ ...noResults(), ...found }, redact)
  return reviewOf(withRemarks({ ...review.report, explanations }, { notes }))
}

const changesOf = ({ fresh, old, committed }: Review): Change[] => [
  ...fresh.items,
  ...(committed?.items ?? []),
  ...old.items,
]

function testsEnvOf({ token, keepEnv }: Settings, { env }: Host): Environment {
  return withoutBlessing(testEnvironment(env, token, keepEnv), keepEnv)
}

function maskerFor(
  { token, keepEnv }: Settings,
  { env }: Host,
  folders: Folders,
  heard?: Secret[],
  oldSnapshots?: () => string[],
): Masker {
  const masker = maskerIn(folders, env, heard, oldSnapshots)
  masker.hideToken(token)
  for (const value of hiddenValues(env, keepEnv)) masker.hide(value)
  return masker
}

/** The results without secrets or oversized text, and with the plan of what may be accepted. */
async function publishable(found: Results, root: string, blobs: Blobs, redact: Redact): Promise<Results> {
  const illustrated = await withImages(found, blobs, redact)
  const safe = vetted(illustrated, root, blobs, redact)
  const sanitized = sanitize(safe, redact)
  return withDecisions(sanitized)
}

/** `isWholeRun` if goldgate ran the tests itself, and not only one job's share of them. */
function verdictOn(results: Results, name: string, settings: Settings, isWholeRun: boolean): Report {
  const { failOn, allowEmpty, minCoverage, shard } = settings
  // A shard may happen to be empty, or to lack what the whole has. The merge judges that.
  if (shard) return gate(results, { name, failOn, allowEmpty: true })
  const problems = unmetDemands(results, failOn, minCoverage)
  // Any other problem already says why nothing ran.
  const needsTests = isWholeRun && !allowEmpty && results.problems.length === 0
  if (needsTests && areAllSkipped(results.tests)) problems.push(allSkippedProblem(results.tests))
  return gate(withRemarks(results, { problems }), { name, failOn, allowEmpty })
}
