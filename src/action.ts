import { randomUUID } from 'node:crypto'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { findFolders } from './checkout/paths.js'
import { checkoutProblems, nestedCheckout } from './hosts/github/checkout.js'
import { readEvent } from './hosts/github/event.js'
import { ActionLog } from './hosts/github/log.js'
import { withNamed, withTestedPull } from './hosts/github/named.js'
import { acceptLineOf, publish } from './hosts/github/publish.js'
import { pullRequestRevisions } from './hosts/github/revisions.js'
import { sourcesFor } from './hosts/github/sources.js'
import { readInput, setOutputs } from './hosts/github/step.js'
import { clearEarlier } from './hosts/output-dir.js'
import { trusting } from './hosts/trust.js'
import { causeOf, UsageError } from './model/errors.js'
import { runPipeline } from './pipeline.js'
import { cancellation } from './process/environment.js'
import { exitWhenFlushed, ignoreClosedPipes } from './process/streams.js'
import { tuneV8 } from './process/v8-tuning.js'
import { asksApproval, parseSettings, type Settings } from './settings/options.js'

async function main(log: ActionLog): Promise<number> {
  const { env } = process
  const start = env.GITHUB_WORKSPACE || '.'
  // Before the inputs are checked, since a mistake in one must not leave an earlier report standing.
  clearEarlier(
    resolve(start, readInput('working-directory')),
    readInput('output-dir') || undefined,
    readInput('results').split(/\s*\n\s*/),
  )
  const inputs = parseSettings(({ name, scope }) => (scope === 'cli' ? undefined : readInput(name)), start)
  const outputDir = inputs.outputDir ?? join(env.RUNNER_TEMP || tmpdir(), `goldgate-report-${randomUUID()}`)
  const settings = { ...inputs, outputDir }
  if (settings.accept === 'commit')
    return (await import('./hosts/github/accept/step.js')).acceptStep(settings, readEvent(env), env, log)
  return trusting(env.GITHUB_WORKSPACE, env, () => testAndPublish(settings, start, log))
}

async function testAndPublish(settings: Settings, start: string, log: ActionLog): Promise<number> {
  const { env } = process
  const own = readEvent(env)
  const nested = nestedCheckout(start, settings, own)
  const { root } = findFolders(start, settings.workingDirectory, nested)
  const named = await withNamed(own, settings.pullRequest, settings.token, root)
  const event = asksApproval(settings) ? await withTestedPull(named, settings.token) : named
  const signal = cancellation()
  const outcome = await runPipeline(settings, {
    start,
    env,
    signal,
    log,
    sources: sourcesFor(settings, event),
    revisions: pullRequestRevisions(event, env, settings.token, signal),
    nested,
    acceptLine: (again) => acceptLineOf(again, settings, event),
    problemsOf: (folders) => checkoutProblems(folders, settings, own),
  })
  const delivered = await publish(outcome, { settings, event, env, log, isCancelled: signal.aborted })
  return outcome.review.report.conclusion === 'success' && delivered ? 0 : 1
}

// Red until proven green, even if the event loop should drain early.
process.exitCode = 1
ignoreClosedPipes()
tuneV8()
const log = new ActionLog()
const code = await main(log).catch((error: unknown) => {
  log.fail(error instanceof UsageError ? error.message : `goldgate could not finish: ${causeOf(error)}`)
  setOutputs({ conclusion: 'failure' }, log)
  return error instanceof UsageError ? 2 : 1
})
log.flushWarnings()
await exitWhenFlushed(code)
