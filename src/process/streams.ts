import type { Environment } from './environment.js'

/** A reader such as `head` may leave early, and the exit code must still be the verdict. */
export function ignoreClosedPipes(): void {
  process.stdout.on('error', () => {})
  process.stderr.on('error', () => {})
}

/** Azure Pipelines obeys `##vso[task.setvariable …]` anywhere in a line. */
const AZURE_COMMAND = /(##vso)\[/gi
const BEFORE_BRACKET = '##vso'.length
/** What each stream has last been given, since a command may come in pieces. */
const endings = new WeakMap<object, string>()

/**
 * Writes text from tests, so that it stays text. Resolves once the stream has taken it, to the error if it could not.
 * `bracket` stands for a command's `[`. The space is a real one, because the agent's search passes over invisible ones.
 */
export function write(
  stream: Pick<NodeJS.WriteStream, 'write'>,
  content: string | Buffer,
  bracket = ' [',
): Promise<Error | undefined> {
  const encoding = typeof content === 'string' ? 'utf8' : 'latin1'
  const ending = endings.get(stream) ?? ''
  const whole = (ending + content.toString(encoding)).replace(AZURE_COMMAND, `$1${bracket}`)
  endings.set(stream, whole.slice(-BEFORE_BRACKET))
  const text = whole.slice(ending.length)
  return new Promise((resolve) => stream.write(text, encoding, (error) => resolve(error ?? undefined)))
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
