import which from 'which'
import type { Environment } from './environment.js'

export function onPath(program: string, env: Environment): string | undefined {
  return which.sync(program, { path: env.PATH ?? env.Path, nothrow: true }) ?? undefined
}
