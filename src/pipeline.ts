import { saveCommand } from './accept/commands.js'
import { Contents } from './accept/contents.js'
import { saveSnapshots } from './accept/save.js'
import { vetAcceptance } from './accept/vet.js'
import { findFolders } from './checkout/paths.js'
import type { Context, Environment, Folders, Log } from './context.js'
import { UsageError } from './errors.js'
import { parseJson } from './formats/json.js'
import { testEnvironment } from './process/environment.js'
import { keepDigest } from './render/digest.js'
import { type Baseline, compare } from './report/compare.js'
import type { Findings } from './report/findings.js'
import { gate } from './report/gate.js'
import type { Report, Results } from './report/model.js'
import { partOf } from './report/part.js'
import { addNote } from './report/results.js'
import { collect } from './runners/collect.js'
import type { Settings } from './settings.js'
import { type NoBaseline, readBaseline } from './store/baseline.js'
import { type StoredFiles, storeReport } from './store/write.js'
import { sanitize } from './text/sanitize.js'
import { redactor } from './text/secrets.js'

/** Reports of other jobs and runs, which only the action can reach. */
export interface Sources {
  stored(contents: Contents): Promise<Findings>
  baseline(root: string): Promise<Baseline | NoBaseline>
}

/** What differs between the action, the CLI and the library. */
interface Host {
  /** The workspace, or the shell's folder. */
  start: string
  env: Environment
  signal: AbortSignal
  log: Log
  sources?: Sources
}

export interface Outcome {
  report: Report
  files: StoredFiles
  folders: Folders
  contents: Contents
  /** Accepts the changes by running the tests again. */
  saveCommand?: string
}

/** settings → runners → formats → compare → gate → files. The caller shows or publishes the outcome. */
export async function runPipeline(settings: Settings, { start, env, signal, log, sources }: Host): Promise<Outcome> {
  if (settings.baseline === 'auto' && !sources)
    throw new UsageError('baseline: auto works only in the action. Name a results.json.')
  const contents = new Contents()
  const folders = findFolders(start, settings.workingDirectory)
  const context: Context = { ...folders, env: testEnvironment(env, settings.token), signal, log, contents }
  const redact = redactor(env, settings.token)

  const stored = settings.artifacts.length > 0 ? await sources?.stored(contents) : undefined
  const { plan, ...results } = await collect(settings, context, stored)
  if (settings.save) saveSnapshots(results, context)
  vetAcceptance(results, context.root, contents, redact)
  sanitize(results, redact)
  if (settings.baseline !== 'none' && !signal.aborted) {
    const baseline =
      settings.baseline === 'auto'
        ? await sources?.baseline(context.root)
        : readBaseline(settings.baseline, context.cwd)
    if (baseline) compareWith(baseline, results, settings)
  }
  // A shard may happen to be empty. The merge finds out whether all of them are.
  const report = gate(results, {
    ...settings,
    name: redact(settings.name),
    allowEmpty: settings.allowEmpty || settings.shard !== undefined,
  })
  report.part = partOf(env, parseJson(redact(settings.matrix)), settings.shard && { ...settings.shard, plan })

  // The action renders the report many times. A library's caller, by contrast, may go on to change it.
  if (sources) keepDigest(report)
  const command = saveCommand(settings, context)
  return {
    report,
    files: storeReport(report, settings, context),
    folders,
    contents,
    saveCommand: command && redact(command),
  }
}

function compareWith(baseline: Baseline | NoBaseline, results: Results, { slowerBy, shard }: Settings): void {
  if ('report' in baseline) compare(results, baseline, { slowerBy, partial: shard !== undefined })
  else if (baseline.isProblem) results.problems.push({ message: baseline.missing })
  else addNote(results, `There is no baseline, so every failure counts as new. ${baseline.missing}`)
}
