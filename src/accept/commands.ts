import { resolve } from 'node:path'
import { type Folders, isFile, isInside, repositoryPath, shortPath } from '../checkout/paths.js'
import { isHeard, ownUpdate, runsNothing, type Settings } from '../settings/options.js'
import { asArgument, commandLine } from '../text/shell.js'

// Each of these commands is for a shell at the repository's root.

/** git warns of trailing space, and may be set to remove it. A snapshot needs it kept. */
export const GIT_APPLY = 'apply --whitespace=nowarn'

const MERGED = 'merged'
const FROM_PIPE = '# The results came from a pipe. Run it again with --output-dir=DIR, and then: goldgate accept DIR'

const pathWord = (root: string, path: string): string => asArgument(shortPath(root, path))

/** Accepts the report at this absolute path. */
export const acceptCommand = (root: string, file: string): string =>
  commandLine(['goldgate', 'accept', pathWord(root, file)])

/** Accepts without this run's `output-dir`, by doing again what the run did. `isMerge`: it only read stored reports. */
export function saveCommand(settings: Settings, folders: Folders, isMerge: boolean): string {
  const { root, cwd } = folders
  const { run, results } = settings
  if (runsNothing(settings) && results.includes('-')) return FROM_PIPE
  if (runsNothing(settings) && isMerge) {
    const reports = results.map((path) => resolve(cwd, path))
    const [only = ''] = reports
    if (reports.length === 1 && isFile(only)) return acceptCommand(root, only)
    // Accepted one by one, reports could disagree about a snapshot unnoticed.
    return storingFirst(['report', ...reports.map((path) => pathWord(root, path))], root, root)
  }
  const words = wordsOf(settings, folders)
  const canSave = !runsNothing(settings) && (run === undefined || isHeard(settings) || ownUpdate(settings))
  if (canSave) return commandLine(['goldgate', 'run', '--save', ...words])
  return storingFirst(['run', ...words], root, isInside(root, cwd) ? cwd : root)
}

function storingFirst(words: string[], root: string, cwd: string): string {
  const storing = commandLine(['goldgate', ...words, `--output-dir=${MERGED}`, '--fail-on=nothing'])
  return `${storing} && ${acceptCommand(root, resolve(cwd, MERGED))}`
}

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
