import { CLI, exec, folder } from './project.js'

/** Runs a line in the shell of someone who has installed goldgate, and neither Turnt nor Runt. */
export function paste(cwd, line, env = {}) {
  const bin = folder({ goldgate: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n` })
  return exec('sh', ['-c', line], { cwd, env: { ...env, PATH: `${bin}:${env.PATH ?? process.env.PATH}` }, input: '' })
}
