import { parseArgs } from 'node:util'
import { UsageError } from '../../model/errors.js'

const OPTIONS = {
  include: { type: 'string', short: 'i' },
  exclude: { type: 'string', short: 'x' },
  // The report shows what these two would.
  diff: { type: 'boolean', short: 'd' },
  verbose: { type: 'boolean', short: 'v' },
} as const

/** runt's own filters, which are regular expressions on `SUITE:PATH`. */
export function runtFilter(args: readonly string[]): (suite: string, path: string) => boolean {
  const { values, tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true })
  const wrong = tokens.find((token) => token.kind !== 'option' || !Object.hasOwn(OPTIONS, token.name))
  if (wrong)
    throw new UsageError(
      `args: a runt.toml suite takes only -i PATTERN and -x PATTERN, not ${args[wrong.index]}. For the rest, see the inputs tests, envs and jobs.`,
    )
  const [include, exclude] = [values.include, values.exclude].map((pattern) => {
    if (pattern === undefined) return undefined
    if (typeof pattern !== 'string') throw new UsageError('args: -i and -x need a pattern.')
    try {
      return new RegExp(pattern.replace(/^\(\?i\)/, ''), pattern.startsWith('(?i)') ? 'i' : '')
    } catch {
      throw new UsageError(`args: ${pattern} is not a regular expression.`)
    }
  })
  return (suite, path) => include?.test(`${suite}:${path}`) !== false && !exclude?.test(`${suite}:${path}`)
}
