import { cargo } from './cargo/tool.js'
import type { Recipe, Repeater, Runner } from './context.js'
import { loadDriver } from './drivers.js'
import { go } from './go/tool.js'
import { runt } from './runt/tool.js'
import { script } from './script/tool.js'
import type { Tool } from './tool.js'
import { turnt } from './turnt/tool.js'

// Runners build on run/, which reads the table of tools. So they have a list of their own, and are loaded on use.

/** A tool that is heard needs no row, since its driver says how to start it. */
const RUNNERS = new Map<Tool, Record<string, () => Promise<Runner>>>([
  [runt, { builtin: async () => (await import('./runt/runner.js')).runRunt }],
  [
    turnt,
    {
      builtin: async () => (await import('./turnt/runner.js')).runOnEngine,
      turnt: async () => (await import('./turnt/runner.js')).runTurnt,
    },
  ],
  [
    cargo,
    {
      cargo: async () => (await import('./cargo/runner.js')).runCargo,
      nextest: async () => (await import('./cargo/nextest.js')).runNextest,
    },
  ],
  [script, { script: async () => (await import('./script/runner.js')).runTestScript }],
  [go, { go: async () => (await import('./go/runner.js')).runGo }],
])

/** By the `runner` of their recipes. */
const REPEATERS: Record<string, () => Promise<{ repeater: Repeater }>> = {
  heard: () => import('../run/listen/again.js'),
  cargo: () => import('./cargo/update.js'),
  go: () => import('./go/update.js'),
}

export async function loadRunner(tool: Tool, name: string): Promise<Runner> {
  const load = RUNNERS.get(tool)?.[name]
  return load ? load() : (await import('../run/listen/directly.js')).startingDirectly(await loadDriver(name))
}

export const loadRepeater = async ({ runner }: Recipe): Promise<Repeater | undefined> =>
  (await REPEATERS[runner]?.())?.repeater
