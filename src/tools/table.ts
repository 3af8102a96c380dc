import { resolve } from 'node:path'
import type { Matches } from '../checkout/globs.js'
import { contentOf, foldersUpFrom, isFile, isInside, statOf } from '../checkout/paths.js'
import { UsageError } from '../model/errors.js'
import type { Tool } from '../run/driver.js'
import type { RunnerName } from '../settings/names.js'
import { ownUpdate, type Settings } from '../settings/options.js'
import type { Context, RunnerResults } from './context.js'

/** `matches` are those of the `tests` input, taken as globs. */
type Runner = (settings: Settings, context: Context, matches: Matches) => Promise<RunnerResults>

interface Entry {
  /** Each is loaded on use, so that reading result files starts fast. */
  load(): Promise<Runner>
  /** The inputs that mean nothing to it. */
  unused: ('envs' | 'runner-version' | 'update')[]
}

function projectTool(title: string, describe: () => Promise<Tool>): Entry {
  const load = async (): Promise<Runner> => {
    const [{ runTool }, tool] = await Promise.all([import('../run/drive.js'), describe()])
    return (settings, context) => runTool(title, tool, settings, context)
  }
  return { load, unused: ['envs', 'runner-version'] }
}

export const RUNNERS: Record<RunnerName, Entry> = {
  none: { load: async () => async () => ({ tests: [], problems: [], reviewOnly: true }), unused: [] },
  turnt: { load: async () => (await import('./turnt/runner.js')).runTurnt, unused: ['update'] },
  builtin: {
    load: async () => (await import('./builtin/runner.js')).runBuiltin,
    unused: ['runner-version', 'update'],
  },
  cargo: { load: async () => (await import('./cargo/runner.js')).runCargo, unused: ['envs', 'runner-version'] },
  nextest: { load: async () => (await import('./cargo/nextest.js')).runNextest, unused: ['envs'] },
  jest: projectTool('Jest', async () => (await import('./jest/runner.js')).jestTool),
  vitest: projectTool('Vitest', async () => (await import('./vitest/runner.js')).vitestTool),
  node: projectTool('node --test', async () => (await import('./node/runner.js')).nodeTool),
  pytest: projectTool('pytest', async () => (await import('./pytest/runner.js')).pytestTool),
  go: projectTool('go test', async () => (await import('./go/runner.js')).goTool),
}

export async function chooseRunner(settings: Settings, matches: Matches, { root, cwd }: Context): Promise<RunnerName> {
  if (settings.runner !== 'auto') return settings.runner
  const { suiteKind } = await import('./builtin/kind.js')
  const kind = suiteKind(settings, matches, cwd)
  // Only Turnt has versions to choose from.
  if (kind) return kind === 'turnt' && settings.runnerVersion ? 'turnt' : 'builtin'
  // A file with a command of its own needs no turnt.toml.
  const isTurnts = matches.paths.some((path) => contentOf(resolve(cwd, path))?.includes('CMD:'))
  const tool = isTurnts ? undefined : (await import('./detect.js')).detectTool({ root, cwd })
  // No Rust test's name looks like this. The snapshot runner can say what is wrong with such a path.
  if (settings.tests.some((pattern) => /[*?/.]/.test(pattern))) return tool ?? 'builtin'
  const above = [...foldersUpFrom(cwd)].filter((folder) => isInside(root, folder))
  if (above.some((folder) => isFile(resolve(folder, 'Cargo.toml')))) return 'cargo'
  if (tool) return tool
  if (above.some((folder) => isFile(resolve(folder, 'turnt.toml')))) return 'builtin'
  if (settings.tests.some((path) => statOf(resolve(cwd, path)))) return 'builtin'
  throw new UsageError(
    'Nothing says what to run: there is no turnt.toml, runt.toml, Cargo.toml, go.mod, pytest configuration, or package.json that names Jest, Vitest or node --test. Set tests to your snapshot tests, run to a command, or results to result files.',
  )
}

export function refuseUnused(name: RunnerName, settings: Settings): void {
  const isSet = {
    envs: settings.envs.length > 0,
    'runner-version': settings.runnerVersion !== undefined,
    update: ownUpdate(settings),
  }
  const unused = RUNNERS[name].unused.find((input) => isSet[input])
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
}
