import { setMaxListeners } from 'node:events'
import { delimiter } from 'node:path'
import { pathNameIn } from '../listener/environment.js'

export type Environment = Record<string, string | undefined>

const PRIVATE = /^(?:INPUT_|GOLDGATE_TOKEN$|ACTIONS_(?:RUNTIME_|ID_TOKEN_|RESULTS_URL$|CACHE_URL$))/i
const FOR_SCCACHE = ['ACTIONS_RESULTS_URL', 'ACTIONS_RUNTIME_TOKEN', 'ACTIONS_CACHE_URL']

/** A secret that was pasted into a form often has a line break. A header cannot hold one, and the error would quote it. */
export const cliToken = (env: Environment): string => /[!-~]+/.exec(env.GOLDGATE_TOKEN ?? '')?.[0] ?? ''

/** For a command that gives its tests this process's own variables. */
export function forgetCliToken(): void {
  const token = cliToken(process.env)
  for (const [name, value] of Object.entries(process.env))
    if (name === 'GOLDGATE_TOKEN' || holds(value, token)) delete process.env[name]
}

/** A short token could be part of any value by chance. */
const holds = (value: string | undefined, token: string): boolean =>
  token.length >= 8 && Boolean(value?.includes(token))

function keptNames(env: Environment, keep: readonly string[]): string[] {
  return /^(?:|0|false|off)$/i.test(env.SCCACHE_GHA_ENABLED ?? '') ? [...keep] : [...keep, ...FOR_SCCACHE]
}

/** What no report may hold: the CLI's token, and the private values that the tests get all the same. */
export function hiddenValues(env: Environment, keep: readonly string[]): string[] {
  return ['GOLDGATE_TOKEN', ...keptNames(env, keep)].flatMap(
    (name) => (PRIVATE.test(name) && (env[name]?.length ?? 0) >= 8 && env[name]) || [],
  )
}

/** The environment for tests: without the action's inputs, the runner's tokens, or any copy of `token` or the CLI's. */
export function testEnvironment(env: Environment, token: string, keep: readonly string[] = []): Environment {
  const kept = keptNames(env, keep)
  const tokens = [token, cliToken(env)]
  const isPrivate = (name: string, value = ''): boolean => PRIVATE.test(name) || tokens.some((own) => holds(value, own))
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
