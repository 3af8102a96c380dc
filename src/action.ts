import { randomUUID } from 'node:crypto'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { causeOf, UsageError } from './errors.js'
import { readEvent } from './github/event.js'
import { ActionLog } from './github/log.js'
import { publish } from './github/publish.js'
import { sourcesFor } from './github/sources.js'
import { readInput, setOutputs } from './github/step.js'
import { runPipeline } from './pipeline.js'
import { cancellation } from './process/environment.js'
import { limitYoungGeneration } from './process/heap.js'
import { parseSettings } from './settings.js'
import { exitWhenFlushed, ignoreClosedPipes } from './terminal/streams.js'

async function main(log: ActionLog): Promise<number> {
  const { env } = process
  const inputs = parseSettings(({ name, scope }) => (scope === 'cli' ? undefined : readInput(name)))
  const outputDir = inputs.outputDir ?? join(env.RUNNER_TEMP || tmpdir(), `goldgate-report-${randomUUID()}`)
  const settings = { ...inputs, outputDir }
  const event = readEvent(env)
  const outcome = await runPipeline(settings, {
    start: env.GITHUB_WORKSPACE || '.',
    env,
    signal: cancellation(),
    log,
    sources: sourcesFor(settings, event),
  })
  const delivered = await publish(outcome, settings, event, env, log)
  return outcome.report.conclusion === 'success' && delivered ? 0 : 1
}

// Red until proven green, even if the event loop should drain early.
process.exitCode = 1
ignoreClosedPipes()
limitYoungGeneration()
const log = new ActionLog()
const code = await main(log).catch((error: unknown) => {
  log.fail(error instanceof UsageError ? error.message : `goldgate could not finish: ${causeOf(error)}`)
  setOutputs({ conclusion: 'failure' }, log)
  return error instanceof UsageError ? 2 : 1
})
log.flushWarnings()
await exitWhenFlushed(code)
