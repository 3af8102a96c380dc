import { resolve } from 'node:path'
import { type Folders, isFile, isInside, repositoryPath, shortPath } from '../checkout/paths.js'
import { isHeard, ownUpdate, runsNothing, type Settings } from '../settings/options.js'
import { asArgument, commandLine } from '../text/shell.js'

// Unless it says otherwise, a command is for a shell at the repository's root.

/** git warns of trailing space, and may be set to remove it. A snapshot needs it kept. */
export const GIT_APPLY = 'apply --whitespace=nowarn'

const FROM_PIPE = '# The results came from a pipe. Pipe them to goldgate report again, and then run: goldgate accept'

/** How the reader of a report accepts. */
export interface AcceptCommands {
  all: string
  /** One that takes `--unflagged` or `--change` at its end. */
  some?: string
  /** They work in the folder in which goldgate was started. */
  isHere?: true
}

const pathWord = (root: string, path: string): string => asArgument(shortPath(root, path))

/** For a command that ends in `goldgate accept`, or in its arguments. */
export const accepting = (command: string): AcceptCommands => ({ all: command, some: command })

/** Accepts the report at this absolute path. */
export const acceptCommands = (root: string, file: string): AcceptCommands =>
  accepting(commandLine(['goldgate', 'accept', pathWord(root, file)]))

/** They accept without this run's files, by doing again what the run did. `isMerge`: it only read stored reports. */
export function rerunCommands(settings: Settings, folders: Folders, isMerge: boolean): AcceptCommands {
  const { root, cwd } = folders
  const { run, results } = settings
  if (runsNothing(settings) && results.includes('-')) return accepting(FROM_PIPE)
  if (runsNothing(settings) && isMerge) {
    const reports = results.map((path) => resolve(cwd, path))
    const [only = ''] = reports
    if (reports.length === 1 && isFile(only)) return acceptCommands(root, only)
    // Accepted one by one, reports could disagree about a snapshot unnoticed.
    return thenAccept(['report', ...reports.map((path) => pathWord(root, path))])
  }
  const words = wordsOf(settings, folders)
  const canSave = !runsNothing(settings) && (run === undefined || isHeard(settings) || ownUpdate(settings))
  const inTwoSteps = thenAccept(['run', ...words])
  return canSave ? { ...inTwoSteps, all: commandLine(['goldgate', 'run', '--save', ...words]) } : inTwoSteps
}

const thenAccept = (words: string[]): AcceptCommands =>
  accepting(`${commandLine(['goldgate', ...words, '--fail-on=nothing'])} && goldgate accept`)

/** The flags and arguments that run the same tests. */
function wordsOf(settings: Settings, { root, cwd }: Folders): string[] {
  const { runner, run, format, update, timeout, keepEnv, failed, envs, args } = settings
  // The reader's clone is the repository itself, even where the workflow works from above it.
  const isAbove = !isInside(root, cwd)
  const inClone = (glob: string): string => (isAbove ? glob.replace(`${repositoryPath(cwd, root)}/`, '') : glob)
  // Beside a runner, they are another tool's.
  const results = runner === 'auto' ? settings.results : []
  return [
    runner === 'auto' ? [] : `--runner=${runner}`,
    run === undefined ? [] : `--run=${run}`,
    results.map((glob) => `--results=${inClone(glob)}`),
    format === 'auto' ? [] : `--format=${format}`,
    cwd === root || isAbove ? [] : `--working-directory=${repositoryPath(root, cwd)}`,
    update === 'auto' ? [] : `--update=${update}`,
    timeout === undefined ? [] : `--timeout=${timeout}`,
    keepEnv.map((name) => `--keep-env=${name}`),
    failed ? '--failed' : [],
    envs.map((env) => `--envs=${env}`),
    args.length > 0 ? `--args=${commandLine(args)}` : [],
    settings.tests.map(inClone).map((test) => (test.startsWith('-') ? `--tests=${test}` : test)),
  ].flat()
}
