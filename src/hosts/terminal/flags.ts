import { type Command, Option } from 'commander'
import { REPORTERS } from '../../render/reporters.js'
import { OPTION_LIST, parseSettings, type Settings } from '../../settings/options.js'

export type CliOptions = Record<string, string | string[] | boolean | undefined>

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function withFlags(command: Command, scopes: (string | undefined)[]): Command {
  for (const option of OPTION_LIST.filter(({ scope }) => scopes.includes(scope))) {
    const fallback = option.cliDefault ?? option.default
    const notes = [
      option.allowed && `${option.list ? 'Any' : 'One'} of: ${option.allowed.join(', ')}.`,
      option.list && 'May be repeated.',
      fallback && option.placeholder && `(default: ${fallback})`,
    ]
    const flag = new Option(
      `--${option.name}${option.placeholder ? ` <${option.placeholder}>` : ''}`,
      [option.help, ...notes].filter(Boolean).join(' '),
    )
    command.addOption(option.list ? flag.argParser(repeated) : flag)
  }
  return command.addOption(
    new Option('--reporter <name>', 'What goes to stdout.').choices(Object.keys(REPORTERS)).default('terminal'),
  )
}

export function withTurntFlags(command: Command): Command {
  return command
    .option('-j, --parallel', 'The same as --jobs auto.')
    .option('-e, --env <name>', 'The same as --envs.', repeated)
    .option('-v', 'The same as --verbose.')
}

/** Turnt's -j takes no number, and make's does. */
export function withJobCount(argv: string[]): string[] {
  return argv.map((word, index) =>
    word === '-j' && /^\d+$/.test(argv[index + 1] ?? '') ? '--jobs' : word.replace(/^-j(?=\d+$)/, '--jobs='),
  )
}

export function runFlags(tests: string[], flags: CliOptions): CliOptions {
  const list = (key: string): string[] => (flags[key] as string[] | undefined) ?? []
  return {
    ...flags,
    tests: [...tests, ...list('tests')],
    envs: [...list('envs'), ...list('env')],
    jobs: flags.jobs ?? (flags.parallel && 'auto'),
    verbose: flags.verbose ?? flags.v,
  }
}

export const settingsOf = (flags: CliOptions): Settings =>
  parseSettings(({ key, cliDefault }) => [flags[key] ?? cliDefault ?? []].flat().join('\n'))
