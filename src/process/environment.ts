import { setMaxListeners } from 'node:events'
import { delimiter } from 'node:path'
import { pathNameIn } from '../listener/environment.js'

export type Environment = Record<string, string | undefined>

const PRIVATE = /^(?:INPUT_|ACTIONS_(?:RUNTIME_|ID_TOKEN_|RESULTS_URL$|CACHE_URL$))/i
const FOR_SCCACHE = ['ACTIONS_RESULTS_URL', 'ACTIONS_RUNTIME_TOKEN', 'ACTIONS_CACHE_URL']

function keptNames(env: Environment, keep: readonly string[]): string[] {
  return /^(?:|0|false|off)$/i.test(env.SCCACHE_GHA_ENABLED ?? '') ? [...keep] : [...keep, ...FOR_SCCACHE]
}

/** The private values that the tests get all the same. */
export function keptSecrets(env: Environment, keep: readonly string[]): string[] {
  return keptNames(env, keep).flatMap(
    (name) => (PRIVATE.test(name) && (env[name]?.length ?? 0) >= 8 && env[name]) || [],
  )
}

/** The environment for tests: without the action's inputs, the runner's tokens, or any copy of `token`. */
export function testEnvironment(env: Environment, token: string, keep: readonly string[] = []): Environment {
  const kept = keptNames(env, keep)
  const isPrivate = (name: string, value = ''): boolean =>
    PRIVATE.test(name) || (token.length >= 8 && value.includes(token))
  return Object.fromEntries(
    Object.entries(env).filter(([name, value]) => kept.includes(name) || !isPrivate(name, value)),
  )
}

/** The variables with this in front of PATH. */
export function withOnPath(env: Environment, folders: string): Environment {
  const name = pathNameIn(env)
  return { ...env, [name]: [folders, env[name]].filter(Boolean).join(delimiter) }
}

/** Aborts when the user or the job's runner cancels, so that what ran is still reported. */
export function cancellation(): AbortSignal {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  let received = 0
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // GitHub's runner sends two signals before it kills; only a person sends a third.
    process.on(name, () => (++received > 2 ? process.exit(1) : controller.abort()))
  }
  return controller.signal
}
