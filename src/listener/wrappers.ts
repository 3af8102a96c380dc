import { ChildProcess } from 'node:child_process'
import { appendFileSync, fstatSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { joining, sessionIn } from './environment.js'
import { type FailedStep, type Setup, STEPS_FILE } from './protocol.js'

// What the listener does in the Node processes around the tools: package managers, cross-env, linters.

interface Spawning {
  envPairs?: string[]
}

/** A wrapper may replace NODE_OPTIONS, or put its own programs before the shims. Its children are heard all the same. */
export function passOnToChildren(session: string, setup: Setup): void {
  const prototype = ChildProcess.prototype as unknown as { spawn(options: Spawning): unknown }
  const spawn = prototype.spawn
  prototype.spawn = function (options) {
    const env: Record<string, string> = {}
    for (const pair of options?.envPairs ?? []) {
      // On Windows a name may start with `=`.
      const cut = pair.indexOf('=', 1)
      env[pair.slice(0, cut)] = pair.slice(cut + 1)
    }
    if (sessionIn(env) === session)
      options.envPairs = Object.entries({ ...env, ...joining(env, session, setup) }).map((pair) => pair.join('='))
    return spawn.call(this, options)
  }
}

/** A wrapper may start `node -e` beside its child, with nowhere to print, and ignore how that ends. */
function isUnwatchedHelper(): boolean {
  if (!process.execArgv.includes('-e') || process.platform === 'win32') return false
  return fstatSync(2).rdev === statSync('/dev/null').rdev
}

/** The shell's exit code is only that of one step, so a failed linter could hide behind a failed test. */
export function noteFailure(session: string, isTool: () => boolean): void {
  const from = Date.now()
  const words = [basename(process.argv[1] ?? 'node'), ...process.argv.slice(2)]
  process.on('exit', (code) => {
    if (code === 0 || isTool() || isUnwatchedHelper()) return
    const step: FailedStep = { words, code, from, to: Date.now() }
    try {
      appendFileSync(join(session, STEPS_FILE), `${JSON.stringify(step)}\n`)
    } catch {
      // The process has outlived goldgate.
    }
  })
}
