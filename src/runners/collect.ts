import { resolveFindings } from '../checkout/locate.js'
import type { Context } from '../context.js'
import { InstallError } from '../errors.js'
import type { Findings } from '../report/findings.js'
import { joinResults, onlyProblem } from '../report/results.js'
import type { Settings } from '../settings.js'
import { readResultFiles } from './result-files.js'
import { chooseRunner, RUNNERS, type RunnerResults, refuseUnused } from './table.js'

/** Runs whatever the settings ask for and reads its results. `stored` is what `artifacts` fetched. */
export async function collect(settings: Settings, context: Context, stored?: Findings): Promise<RunnerResults> {
  if (stored) return resolveFindings(stored, context, settings.allowEmpty)
  if (settings.run !== undefined) return (await import('./command.js')).runCommand(settings.run, settings, context)
  if (settings.results.length === 0) return fromRunner(settings, context)
  if (settings.runner === 'auto') return readResultFiles(settings, context)
  const ran = await fromRunner(settings, context)
  return { ...joinResults([ran, await readResultFiles(settings, context)]), plan: ran.plan }
}

async function fromRunner(settings: Settings, context: Context): Promise<RunnerResults> {
  const name = await chooseRunner(settings, context)
  refuseUnused(name, settings)
  const runner = await RUNNERS[name].load()
  try {
    return await runner(settings, context)
  } catch (error) {
    if (error instanceof InstallError) return onlyProblem(error.message)
    throw error
  }
}
