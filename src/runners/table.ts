import { resolve } from 'node:path'
import type { Matches } from '../checkout/globs.js'
import { foldersUpFrom, isFile, isInside, statOf } from '../checkout/paths.js'
import { UsageError } from '../model/errors.js'
import type { RunnerName } from '../settings/names.js'
import type { Settings } from '../settings/options.js'
import type { Context, RunnerResults } from './context.js'

/** `matches` are those of the `tests` input, taken as globs. */
type Runner = (settings: Settings, context: Context, matches: Matches) => Promise<RunnerResults>

interface Entry {
  /** Each is loaded on use, so that reading result files starts fast. */
  load(): Promise<Runner>
  /** The inputs that mean nothing to it. */
  unused: ('envs' | 'runner-version')[]
}

export const RUNNERS: Record<RunnerName, Entry> = {
  none: { load: async () => async () => ({ tests: [], problems: [], reviewOnly: true }), unused: [] },
  turnt: { load: async () => (await import('./snapshot/turnt/runner.js')).runTurnt, unused: [] },
  builtin: { load: async () => (await import('./snapshot/builtin.js')).runBuiltin, unused: ['runner-version'] },
  cargo: { load: async () => (await import('./cargo/runner.js')).runCargo, unused: ['envs', 'runner-version'] },
  nextest: { load: async () => (await import('./cargo/nextest.js')).runNextest, unused: ['envs'] },
}

export async function chooseRunner(settings: Settings, matches: Matches, { root, cwd }: Context): Promise<RunnerName> {
  if (settings.runner !== 'auto') return settings.runner
  const { suiteKind } = await import('./snapshot/kind.js')
  const kind = suiteKind(settings, matches, cwd)
  // Only Turnt has versions to choose from.
  if (kind) return kind === 'turnt' && settings.runnerVersion ? 'turnt' : 'builtin'
  // No Rust test's name looks like this. The snapshot runner can say what is wrong with such a path.
  if (settings.tests.some((pattern) => /[*?/.]/.test(pattern))) return 'builtin'
  const above = [...foldersUpFrom(cwd)].filter((folder) => isInside(root, folder))
  if (above.some((folder) => isFile(resolve(folder, 'Cargo.toml')))) return 'cargo'
  if (above.some((folder) => isFile(resolve(folder, 'turnt.toml')))) return 'builtin'
  if (settings.tests.some((path) => statOf(resolve(cwd, path)))) return 'builtin'
  throw new UsageError(
    'Nothing says what to run: there is no turnt.toml, runt.toml or Cargo.toml. Set tests to your snapshot tests, run to a command, or results to result files.',
  )
}

export function refuseUnused(name: RunnerName, settings: Settings): void {
  const isSet = { envs: settings.envs.length > 0, 'runner-version': settings.runnerVersion !== undefined }
  const unused = RUNNERS[name].unused.find((input) => isSet[input])
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
}
