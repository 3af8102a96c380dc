import type { Context } from '../context.js'
import type { Results } from '../report/model.js'
import { joinResults, onlyProblem } from '../report/results.js'
import type { Settings } from '../settings.js'
import { runCommand } from './command.js'
import { readResultFiles } from './result-files.js'
import { chooseRunner, RUNNERS, refuseUnused } from './table.js'
import { InstallError } from './tool-cache.js'

/** Runs whatever the settings ask for and reads its results. */
export async function collect(settings: Settings, context: Context): Promise<Results> {
  if (settings.run !== undefined) return runCommand(settings.run, settings, context)
  const parts: Results[] = []
  if (settings.results.length === 0 || settings.runner !== 'auto') parts.push(await fromRunner(settings, context))
  if (settings.results.length > 0) parts.push(await readResultFiles(settings, context))
  return joinResults(parts)
}

async function fromRunner(settings: Settings, context: Context): Promise<Results> {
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
