import { saveCommand } from './accept/commands.js'
import { withDecisions } from './accept/plan.js'
import { publicValues, vetted } from './accept/vet.js'
import { type Folders, findFolders } from './checkout/paths.js'
import type { WithRevisions } from './checkout/revisions.js'
import { withImages } from './diff/images.js'
import type { Fetched } from './formats/stored/load.js'
import { baselinesFor, type FetchBaseline } from './hosts/baseline.js'
import { clearEarlier, type StoredFiles, storeReport } from './hosts/output-dir.js'
import type { Blobs } from './model/blobs.js'
import { unmetDemands } from './model/demands.js'
import { gate } from './model/gate.js'
import { ownLeg } from './model/legs.js'
import { partOf } from './model/part.js'
import { withRemarks } from './model/results.js'
import type { Problem } from './model/types.js'
import { type Environment, keptSecrets, testEnvironment } from './process/environment.js'
import type { Log } from './process/log.js'
import { MaskingLog } from './process/masks.js'
import { type Review, reviewOf } from './review/review.js'
import { againstBase } from './run/against-base.js'
import { collect } from './run/collect.js'
import { judged } from './run/gave-up.js'
import { runsNothing, type Settings } from './settings/options.js'
import { parseJson } from './text/json.js'
import { sanitize } from './text/sanitize.js'
import { redactor } from './text/secrets.js'
import type { Context } from './tools/context.js'
import { withoutBlessing } from './tools/snapshot-files.js'

/** Reports of other jobs and runs, which only the action can reach. */
export interface Sources {
  stored(): Promise<Fetched>
  baseline: FetchBaseline
}

/** What differs between the action, the CLI and the library. */
interface Host {
  /** The workspace, or the shell's folder. */
  start: string
  env: Environment
  signal: AbortSignal
  log: Log
  sources?: Sources
  /** Unset when the run is not of a pull request. */
  revisions?: WithRevisions
  /** The repository, when it lies below the working directory. */
  nested?: string
  /** What is wrong with the checkout itself. */
  problemsOf?(folders: Folders): Problem[]
}

export interface Outcome {
  review: Review
  blobs: Blobs
  files: StoredFiles
  folders: Folders
  /** Accepts the changes by running the tests again. */
  saveCommand?: string
}

/** settings → runners → formats → results → compare → gate → review → files. The caller shows the outcome. */
export async function runPipeline(
  settings: Settings,
  { start, env, signal, log, sources, revisions, nested, problemsOf }: Host,
): Promise<Outcome> {
  const folders = findFolders(start, settings.workingDirectory, nested)
  const { root, cwd } = folders
  clearEarlier(cwd, settings.outputDir, runsNothing(settings) ? settings.results : [])
  const { comparison, durations } = baselinesFor(settings, folders, sources?.baseline)

  const masking = new MaskingLog(log)
  const testEnv = withoutBlessing(testEnvironment(env, settings.token, settings.keepEnv), settings.keepEnv)
  const context: Context = { ...folders, env: testEnv, signal, log: masking, durations }
  const fetched = settings.artifacts.length > 0 ? await sources?.stored() : undefined
  const ran = withRemarks(await collect(settings, context, fetched), { problems: problemsOf?.(folders) })
  const { blobs = new Map(), plan, ...found } = await againstBase(ran, settings, context, revisions)

  const masked = [...masking.valuesWith(found.tests), ...keptSecrets(env, settings.keepEnv)]
  const redact = redactor(env, settings.token, publicValues(found, root, blobs), masked)
  const results = withDecisions(sanitize(vetted(await withImages(found, blobs, redact), root, blobs, redact), redact))
  const name = redact(settings.name)
  const part = partOf(env, parseJson(redact(settings.matrix)), settings.shard && { ...settings.shard, plan })

  const baseline = signal.aborted ? undefined : await comparison()
  const compared = baseline ? judged(results, baseline, ownLeg(name, part), settings, folders) : results
  // A shard may happen to be empty. The merge finds out whether all of them are.
  const allowEmpty = settings.allowEmpty || settings.shard !== undefined
  const problems = settings.shard ? [] : unmetDemands(compared, settings.failOn, settings.minCoverage)
  const review = reviewOf({ ...gate(withRemarks(compared, { problems }), { ...settings, name, allowEmpty }), part })

  const command = saveCommand(settings, folders)
  const files = storeReport(review, blobs, settings, cwd, log)
  return { review, blobs, files, folders, saveCommand: command && redact(command) }
}
