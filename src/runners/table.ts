import { resolve } from 'node:path'
import { expandGlobs } from '../checkout/globs.js'
import { foldersUpFrom, isFile } from '../checkout/paths.js'
import type { Context } from '../context.js'
import { UsageError } from '../errors.js'
import type { Results } from '../report/model.js'
import type { Settings } from '../settings.js'

export type Runner = (settings: Settings, context: Context) => Promise<Results>

/** Each is loaded on use, so that reading result files starts fast. */
export const RUNNERS = {
  turnt: async () => (await import('./turnt/runner.js')).runTurnt,
} satisfies Record<string, () => Promise<Runner>>

export type RunnerName = keyof typeof RUNNERS

export function chooseRunner(settings: Settings, { cwd }: Context): RunnerName {
  if (settings.runner !== 'auto') return settings.runner
  const { paths } = expandGlobs('tests', settings.tests, cwd)
  const folders = new Set([cwd, ...paths.map((path) => resolve(cwd, path))].flatMap((path) => [...foldersUpFrom(path)]))
  const hasConfig = [...folders].some((folder) => isFile(resolve(folder, 'turnt.toml')))
  // A glob that matches nothing is better reported as such than as a missing configuration.
  if (hasConfig || (settings.tests.length > 0 && paths.length === 0)) return 'turnt'
  throw new UsageError(
    'Nothing says what to run: there is no turnt.toml. Set tests to your snapshot tests, run to a command, or results to result files. Set runner if the tests need no configuration file.',
  )
}
