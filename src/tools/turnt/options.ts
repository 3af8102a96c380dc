import { parseArgs } from 'node:util'
import { UsageError } from '../../model/errors.js'
import type { Request } from '../context.js'

/** Turnt's own command line. */
export interface TurntOptions {
  save: boolean
  diff: boolean
  print: boolean
  verbose: boolean
  parallel: boolean
  help: boolean
  args?: string
  config: string
  envs: string[]
  files: string[]
}

export const TURNT_CONFIG = 'turnt.toml'

const OPTIONS = {
  save: { type: 'boolean' },
  diff: { type: 'boolean' },
  print: { type: 'boolean', short: 'p' },
  verbose: { type: 'boolean', short: 'v' },
  parallel: { type: 'boolean', short: 'j' },
  help: { type: 'boolean', short: 'h' },
  args: { type: 'string', short: 'a' },
  config: { type: 'string', short: 'c' },
  env: { type: 'string', short: 'e', multiple: true },
} as const

export function parseTurntOptions(words: readonly string[]): TurntOptions {
  // Strict mode refuses a value that starts with a dash, and `-a -O2` is ordinary.
  const { values, positionals, tokens } = parseArgs({ args: [...words], options: OPTIONS, strict: false, tokens: true })
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    if (!Object.hasOwn(OPTIONS, token.name)) throw new UsageError(`Turnt has no option ${token.rawName}.`)
    const takesValue = OPTIONS[token.name as keyof typeof OPTIONS].type === 'string'
    if (takesValue !== (token.value !== undefined)) {
      throw new UsageError(`Turnt's option ${token.rawName} ${takesValue ? 'needs a' : 'takes no'} value.`)
    }
  }
  return {
    save: values.save === true,
    diff: values.diff === true,
    print: values.print === true,
    verbose: values.verbose === true,
    parallel: values.parallel === true,
    help: values.help === true,
    args: values.args as string | undefined,
    config: (values.config as string | undefined) ?? TURNT_CONFIG,
    envs: (values.env as string[] | undefined) ?? [],
    files: positionals,
  }
}

/** The options that the `args` and `envs` inputs give together. */
export function turntOptionsOf(request: Request): TurntOptions {
  const options = parseTurntOptions(request.args)
  if (options.save) throw new UsageError('args: --save would overwrite the snapshots unseen. Use goldgate run --save.')
  if (options.print || options.help)
    throw new UsageError('args: with --print or --help Turnt checks nothing. Remove it.')
  return {
    ...options,
    envs: [...new Set([...request.envs, ...options.envs])],
  }
}

/** The options that decide what a test does, for a command that runs it in `env`. */
export function turntWords({ config, args }: TurntOptions, env: string | undefined): string[] {
  return [
    ...(config === TURNT_CONFIG ? [] : [`--config=${config}`]),
    ...(args === undefined ? [] : [`--args=${args}`]),
    ...(env === undefined ? [] : [`--env=${env}`]),
  ]
}
