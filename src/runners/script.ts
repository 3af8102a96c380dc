import { onPath } from '../process/on-path.js'
import type { Context } from './context.js'
import type { Invocation, Logged } from './logged.js'
import { runLogged, withOneOutput } from './logged.js'

interface ScriptSpec {
  timeout: number | undefined
  onStdout(chunk: Buffer): void
  /** Whether stderr goes to stdout. */
  oneOutput?: boolean
}

/** Like a workflow's own `run:`, with pipefail so that `tests | tee log` keeps its exit code. */
export function runScript(script: string, { oneOutput, ...spec }: ScriptSpec, context: Context): Promise<Logged> {
  const shell = shellFor(script, context)
  return runLogged({ ...(oneOutput ? withOneOutput(shell) : shell), ...spec }, context)
}

function shellFor(script: string, { env }: Context): Invocation {
  const bash = onPath('bash', env)
  if (bash) return { command: bash, args: ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script] }
  if (process.platform === 'win32') return { command: 'powershell', args: ['-NoProfile', '-Command', script] }
  return { command: '/bin/sh', args: ['-ec', script] }
}
