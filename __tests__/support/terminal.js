import { join } from 'node:path'
import { CLI, exec, ROOT } from './project.js'
import { pypi } from './tools.js'

const patternOf = (awaited) =>
  typeof awaited === 'string' ? awaited.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : awaited.source

/**
 * Runs the CLI on a terminal of 80 × 24. Each step waits until the screen has a text or a pattern, and then
 * types keys, resizes to `[columns, rows]`, or writes `{ path: content }`. `screens` has what each step saw.
 */
export async function onTerminal(cwd, args, steps, env) {
  const python = join(pypi('pyte', '0.8.2', 'python'), 'python')
  const script = JSON.stringify(steps.map(([awaited, action]) => [patternOf(awaited), action]))
  const words = [join(ROOT, '__tests__/support/terminal.py'), script, process.execPath, CLI, ...args]
  const { stdout, stderr } = await exec(python, words, { cwd, env: { TERM: 'xterm', ...env } })
  if (!stdout) throw new Error(stderr)
  return JSON.parse(stdout)
}
