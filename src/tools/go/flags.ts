import { spawnSync } from 'node:child_process'
import type { Environment } from '../../process/environment.js'

/** `go env -w` keeps GOFLAGS in a file, where no variable shows them. */
export function goFlags(env: Environment): string {
  // Under another toolchain setting, go might first download the version that go.mod names.
  const local = { ...env, GOTOOLCHAIN: 'local' }
  return env.GOFLAGS || (spawnSync('go', ['env', 'GOFLAGS'], { env: local, encoding: 'utf8' }).stdout ?? '').trim()
}
