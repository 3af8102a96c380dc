import { resolve } from 'node:path'
import { expandGlobs } from '../../checkout/globs.js'
import type { Environment } from '../../process/environment.js'
import { keepingOutside } from '../../sandbox/write.js'
import type { Settings } from '../../settings/options.js'
import { clip, firstLine } from '../../text/clip.js'
import type { Context, RunnerResults, Updater } from '../../tools/context.js'
import { fromTools } from '../../tools/table.js'
import { runScript } from '../script.js'

const UPDATE_ENV: Environment = Object.assign({}, ...fromTools(({ updateEnv }) => updateEnv))

/** Runs the tests as the settings say. */
export type Execute = (settings: Settings, context: Context) => Promise<RunnerResults>

/** The `update` input. It may start what the tests need, as their own command does, so all of that command checks it. */
export function scriptUpdater(script: string, settings: Settings, execute: Execute | undefined): Updater {
  const check: Updater['check'] =
    execute &&
    ((place, timeout) => {
      const inward = (words: string[]): string[] => words.map(place.sandbox.inward)
      const [tests, args, results] = [inward(settings.tests), inward(settings.args), inward(settings.results)]
      const { paths } = expandGlobs('results', [...results, ...inward(settings.coverage)], place.cwd)
      // A later step must still find the first run's reports.
      const reports = paths.map((path) => resolve(place.cwd, path))
      const own = { ...settings, tests, args, results, timeout, retries: 0 }
      return keepingOutside(place, reports, () => execute(own, place))
    })
  return {
    words: [script, settings.run ?? '', ...settings.args],
    run: (place, timeout) =>
      place.log.group(`Update with ${clip(firstLine(script), 200)}`, () =>
        runScript(script, { timeout, onStdout: () => {} }, { ...place, env: { ...place.env, ...UPDATE_ENV } }),
      ),
    check,
  }
}
