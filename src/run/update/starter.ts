import { resolve } from 'node:path'
import { expandGlobs } from '../../checkout/globs.js'
import type { Environment } from '../../process/environment.js'
import { keepingOutside } from '../../sandbox/write.js'
import { ownUpdate, type Settings } from '../../settings/options.js'
import { clip, firstLine } from '../../text/clip.js'
import type { Context, Recipe, Repeater, RunnerResults, Trial, TrialEnd } from '../../tools/context.js'
import { fromTools } from '../../tools/table.js'
import { runScript } from '../script.js'
import { isSandboxed, type Starter } from '../trial.js'

const UPDATE_ENV: Environment = Object.assign({}, ...fromTools(({ trialEnv }) => trialEnv?.update))
const MIN_SECONDS = 600

/** Runs the tests as the settings say. */
export type Execute = (settings: Settings, context: Context) => Promise<RunnerResults>

/** How the first run was made. */
export interface RunSetup {
  settings: Settings
  startedMs: number
  /** Absent if goldgate only read its results. */
  execute?: Execute
  /** The runner's own way to start some tests again. */
  repeater?: Repeater
}

/** Starts the trials of a run that has just ended. */
export function starterFor({ settings, startedMs, execute, repeater }: RunSetup, recipe: Recipe | undefined): Starter {
  const script = ownUpdate(settings)
  const timeout = settings.timeout ?? Math.max(MIN_SECONDS, Math.ceil((5 * (Date.now() - startedMs)) / 1000))
  return async (trial, place) => {
    if (trial.updates && script) return runUpdateScript(script, timeout, place)
    if (recipe && repeater && !trial.builds) return repeater.repeat(recipe, trial, place, timeout)
    // A runner that gives whole files takes the limit for each test's, and its tests may have their own.
    const own = recipe?.runner === 'outputs' ? settings : { ...settings, timeout }
    return { results: execute && (await runCommandAgain(trial, own, execute, place)) }
  }
}

function runUpdateScript(script: string, timeout: number, place: Context): Promise<TrialEnd> {
  return place.log.group(`Update with ${clip(firstLine(script), 200)}`, () =>
    runScript(script, { timeout, onStdout: () => {} }, { ...place, env: { ...place.env, ...UPDATE_ENV } }),
  )
}

/** The project's whole command, on the trial's tests where it can be told of them. */
export function runCommandAgain(
  trial: Trial,
  settings: Settings,
  execute: Execute,
  place: Context,
): Promise<RunnerResults> {
  const inward = (words: string[]): string[] => words.map((word) => place.sandbox?.inward(word) ?? word)
  const [tests, args, results] = [inward(settings.tests), inward(settings.args), inward(settings.results)]
  const own = { ...settings, tests, args, results, retries: 0 }
  // The tests that are named are this shard's already, and must not be split again.
  const start = (): Promise<RunnerResults> =>
    trial.tests === 'all' ? execute(own, place) : execute({ ...own, shard: undefined }, { ...place, only: trial.tests })
  if (!isSandboxed(place)) return start()
  const { paths } = expandGlobs('results', [...results, ...inward(settings.coverage)], place.cwd)
  // A later step must still find the first run's reports.
  const reports = paths.map((path) => resolve(place.cwd, path))
  return keepingOutside(place, reports, start)
}
