import type { Environment } from './environment.js'

/** A reader such as `head` may leave early, and the exit code must still be the verdict. */
export function ignoreClosedPipes(): void {
  process.stdout.on('error', () => {})
  process.stderr.on('error', () => {})
}

/** Resolves once the stream has taken the text, to the error if it could not. */
export function write(stream: NodeJS.WriteStream, text: string | Uint8Array): Promise<Error | undefined> {
  return new Promise((resolve) => stream.write(text, (error) => resolve(error ?? undefined)))
}

/** Exits without waiting for idle connections or abandoned children. */
export async function exitWhenFlushed(code: number): Promise<never> {
  await Promise.all([write(process.stdout, ''), write(process.stderr, '')])
  process.exit(code)
}

export function wantsColor(stream: NodeJS.WriteStream, env: Environment): boolean {
  if (env.NO_COLOR) return false
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== '0'
  return stream.isTTY === true && env.TERM !== 'dumb'
}
