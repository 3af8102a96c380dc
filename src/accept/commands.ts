import { repositoryPath } from '../checkout/paths.js'
import type { Context } from '../context.js'
import type { Settings } from '../settings.js'
import { commandLine } from '../text/shell.js'

/** git warns of trailing space, and may be set to remove it. A snapshot needs it kept. */
export const GIT_APPLY = 'apply --whitespace=nowarn'

/** Runs the same tests on the reader's machine and saves their output. Undefined when nothing was run here. */
export function saveCommand(settings: Settings, { root, cwd }: Pick<Context, 'root' | 'cwd'>): string | undefined {
  if (
    settings.run !== undefined ||
    settings.artifacts.length > 0 ||
    (settings.results.length > 0 && settings.runner === 'auto')
  )
    return undefined
  const flags = [
    settings.runner === 'auto' ? [] : `--runner=${settings.runner}`,
    cwd === root ? [] : `--working-directory=${repositoryPath(root, cwd)}`,
    settings.envs.map((env) => `--envs=${env}`),
    settings.args.length > 0 ? `--args=${commandLine(settings.args)}` : [],
    settings.tests.map((test) => (test.startsWith('-') ? `--tests=${test}` : test)),
  ]
  return commandLine(['goldgate', 'run', '--save', ...flags.flat()])
}
