import { saveCommand } from './accept/commands.js'
import { Contents } from './accept/contents.js'
import { saveSnapshots } from './accept/save.js'
import { vetAcceptance } from './accept/vet.js'
import { findFolders } from './checkout/paths.js'
import type { Context, Environment, Log } from './context.js'
import { testEnvironment } from './process/environment.js'
import { gate } from './report/gate.js'
import type { Report } from './report/model.js'
import { collect } from './runners/collect.js'
import type { Settings } from './settings.js'
import { type StoredFiles, storeReport } from './store/write.js'
import { sanitize } from './text/sanitize.js'
import { redactor } from './text/secrets.js'

/** What differs between the action, the CLI and the library. */
export interface Host {
  /** The workspace, or the shell's folder. */
  start: string
  env: Environment
  signal: AbortSignal
  log: Log
}

export interface Outcome {
  report: Report
  files: StoredFiles
  contents: Contents
  /** Accepts the changes by running the tests again. */
  saveCommand?: string
}

/** settings → runners → formats → Report → gate → files. The caller shows or publishes the outcome. */
export async function runPipeline(settings: Settings, { start, env, signal, log }: Host): Promise<Outcome> {
  const folders = findFolders(start, settings.workingDirectory)
  const context: Context = {
    ...folders,
    env: testEnvironment(env, settings.token),
    signal,
    log,
    contents: new Contents(),
  }
  const results = await collect(settings, context)
  if (settings.save) saveSnapshots(results, context)
  const redact = redactor(env, settings.token)
  vetAcceptance(results, context.root, context.contents, redact)
  sanitize(results, redact)
  const report = gate(results, settings)
  const command = saveCommand(settings, context)
  return {
    report,
    files: storeReport(report, settings, context),
    contents: context.contents,
    saveCommand: command && redact(command),
  }
}
