import { resolve } from 'node:path'
import { expandGlobs } from '../checkout/globs.js'
import { foldersUpFrom, isFile, isInside } from '../checkout/paths.js'
import type { Context } from '../context.js'
import { UsageError } from '../errors.js'
import type { Results } from '../report/model.js'
import type { Settings } from '../settings.js'

export type Runner = (settings: Settings, context: Context) => Promise<Results>

interface Entry {
  /** Each is loaded on use, so that reading result files starts fast. */
  load(): Promise<Runner>
  /** The inputs that mean nothing to it. */
  unused: ('envs' | 'runner-version')[]
}

export type RunnerName = 'turnt' | 'cargo' | 'nextest'

export const RUNNERS: Record<RunnerName, Entry> = {
  turnt: { load: async () => (await import('./turnt/runner.js')).runTurnt, unused: [] },
  cargo: { load: async () => (await import('./cargo/runner.js')).runCargo, unused: ['envs', 'runner-version'] },
  nextest: { load: async () => (await import('./cargo/nextest.js')).runNextest, unused: ['envs'] },
}

export function chooseRunner(settings: Settings, { root, cwd }: Context): RunnerName {
  if (settings.runner !== 'auto') return settings.runner
  const { paths } = expandGlobs('tests', settings.tests, cwd)
  const above = (starts: string[]): string[] => [...new Set(starts.flatMap((start) => [...foldersUpFrom(start)]))]
  const has = (folders: string[], file: string): boolean => folders.some((folder) => isFile(resolve(folder, file)))
  if (has(above(paths.map((path) => resolve(cwd, path))), 'turnt.toml')) return 'turnt'
  // No Rust test's name looks like this, and a glob that matches nothing is best reported as such.
  if (paths.length === 0 && settings.tests.some((pattern) => /[*?/.]/.test(pattern))) return 'turnt'
  if (
    has(
      above([cwd]).filter((folder) => isInside(root, folder)),
      'Cargo.toml',
    )
  )
    return 'cargo'
  if (has(above([cwd]), 'turnt.toml')) return 'turnt'
  throw new UsageError(
    'Nothing says what to run: there is no turnt.toml or Cargo.toml. Set tests to your snapshot tests, run to a command, or results to result files. Set runner if the tests need no configuration file.',
  )
}

export function refuseUnused(name: RunnerName, settings: Settings): void {
  const isSet = { envs: settings.envs.length > 0, 'runner-version': settings.runnerVersion !== undefined }
  const unused = RUNNERS[name].unused.find((input) => isSet[input])
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
}
