import type { Environment } from '../../process/environment.js'
import { outputOf } from '../../process/output.js'

/** `go env -w` keeps GOFLAGS in a file, where no variable shows them. */
export function goFlags(env: Environment): string {
  // Under another toolchain setting, go might first download the version that go.mod names.
  const local = { ...env, GOTOOLCHAIN: 'local' }
  return env.GOFLAGS || (outputOf('go', ['env', 'GOFLAGS'], { env: local }) ?? '')
}

/** Go's cache knows nothing of a program that a test builds or starts. Any -count among `flags` already turns it off. */
export const uncachedFlag = (flags: string): string[] =>
  /(?:^|\s)--?(?:test\.)?count\b/.test(flags) ? [] : ['-count=1']
