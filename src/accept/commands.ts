import { resolve } from 'node:path'
import { type Folders, isFile, isInside, repositoryPath, shortPath } from '../checkout/paths.js'
import { isHeard, runsNothing, type Settings } from '../settings/options.js'
import { commandLine } from '../text/shell.js'

/** git warns of trailing space, and may be set to remove it. A snapshot needs it kept. */
export const GIT_APPLY = 'apply --whitespace=nowarn'

/** Runs the same tests on the reader's machine and saves their output. Undefined when nothing was run here. */
export function saveCommand(settings: Settings, { root, cwd }: Folders): string | undefined {
  if (runsNothing(settings) || (settings.run !== undefined && !isHeard(settings))) return undefined
  // The reader's clone is the repository itself, even where the workflow works from above it.
  const isAbove = !isInside(root, cwd)
  const tests = settings.tests.map((glob) => (isAbove ? glob.replace(`${repositoryPath(cwd, root)}/`, '') : glob))
  const flags = [
    settings.runner === 'auto' ? [] : `--runner=${settings.runner}`,
    settings.run === undefined ? [] : `--run=${settings.run}`,
    cwd === root || isAbove ? [] : `--working-directory=${repositoryPath(root, cwd)}`,
    settings.update === 'auto' ? [] : `--update=${settings.update}`,
    settings.envs.map((env) => `--envs=${env}`),
    settings.args.length > 0 ? `--args=${commandLine(settings.args)}` : [],
    tests.map((test) => (test.startsWith('-') ? `--tests=${test}` : test)),
  ]
  return commandLine(['goldgate', 'run', '--save', ...flags.flat()])
}

/** The CLI's command to accept the report in `stored`, or else those that it read. It runs from the repository's root. */
export function acceptCommand({ results }: Settings, { root, cwd }: Folders, stored?: string): string {
  const paths = (stored ? [stored] : results).map((path) => resolve(cwd, path))
  const words = paths.map((path) => shortPath(root, path).replace(/^-/, './-'))
  if (paths.length === 1 && paths.every(isFile)) return commandLine(['goldgate', 'accept', ...words])
  // Accepted one by one, reports could disagree about a snapshot unnoticed.
  return `${commandLine(['goldgate', 'report', ...words, '--output-dir=merged', '--fail-on=nothing'])} && goldgate accept merged`
}
