import { delimiter, resolve } from 'node:path'
import { type AcceptCommands, acceptCommands, accepting } from '../../accept/commands.js'
import { git } from '../../checkout/git.js'
import { entering, findFolders, gitRoot, realPathOf, repositoryPath } from '../../checkout/paths.js'
import { causeOf, codeOf, UsageError } from '../../model/errors.js'
import { withRemarks } from '../../model/results.js'
import type { Part, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { cancellation } from '../../process/environment.js'
import type { Log } from '../../process/log.js'
import { onPath } from '../../process/on-path.js'
import { wantsColor, write } from '../../process/streams.js'
import { inBlocks, REPORTERS, type ReporterName } from '../../render/reporters.js'
import { type Review, reviewOf } from '../../review/review.js'
import { runsNothing } from '../../settings/options.js'
import { asArgument, commandLine, quote } from '../../text/shell.js'
import { occasionFor } from '../comment.js'
import type { Host, Service, ServiceContext } from '../host.js'
import { type RunOutcome, Runs, withLastFlags } from './failed.js'
import { type CliOptions, settingsOf } from './flags.js'
import { isTerminal, terminalLog } from './log.js'

/** Buildkite, Azure Pipelines, CircleCI and Jenkins, which may check out a commit on no branch. */
const BRANCH_VARIABLES = ['BUILDKITE_BRANCH', 'BUILD_SOURCEBRANCH', 'CIRCLE_BRANCH', 'BRANCH_NAME']

export type FindService = (surroundings: ServiceContext) => Service | Promise<Service>

/** How these formats can spell `[`, so that what they hold stays exact though no CI service finds a command in it. */
const BRACKETS: Partial<Record<ReporterName, string>> = {
  changes: '\\u005b',
  json: '\\u005b',
  ctrf: '\\u005b',
  codequality: '\\u005b',
  junit: '&#91;',
}

/** `goldgate run`, `report` and `diff`. Returns the exit code. */
export async function runReport(given: CliOptions, findService: FindService): Promise<number> {
  const flags = withLastFlags(given)
  const settings = settingsOf(flags)
  if (settings.export.length > 0 && settings.outputDir === undefined)
    throw new UsageError('export needs output-dir. To print one format, use --reporter.')
  const { env } = process
  const log = terminalLog(settings.verbose)
  const signal = cancellation()
  const folders = findFolders('.', settings.workingDirectory)
  const service = await findService({ settings, folders, env, signal, log })
  const host: Host = { ...service, start: '.', env, signal, log, head: (root) => headOf(root, env) }
  const runs = new Runs(flags, settings)
  const show = (outcome: RunOutcome): Promise<void> => print(outcome, flags, service, log)
  if (settings.watch) {
    const { Watch } = await import('./watch.js')
    return new Watch({ runs, settings, folders, host, print: show }).untilQuit()
  }
  const outcome = await (settings.failed ? runs.runFailed(host) : runs.run(host))
  await show(outcome)

  const { review, note, files, again } = outcome
  if (settings.comment !== 'never' && review.report.part?.shard) {
    log.warn("A shard does not comment. Merge the shards' reports with goldgate report --comment in a later job.")
  } else if (settings.comment !== 'never') {
    // The comment's reader does not have this job's files, so running the tests is the better way.
    const accept = runsNothing(settings) && files.results ? acceptCommands(folders.root, files.results) : again
    const layout = { ...service.links, note, accept, lacksSummary: true }
    await service.comment?.(review, layout, occasionFor(review.report, settings, signal.aborted))
  }
  return review.report.conclusion === 'success' ? 0 : 1
}

async function print(
  outcome: RunOutcome,
  { reporter, isReview }: CliOptions,
  { links }: Service,
  log: Log,
): Promise<void> {
  const { review, blobs, folders, note } = outcome
  const accept = commandsFor(outcome, reporter === 'terminal' && (isReview === true || !process.env.CI))
  const shown = reporter === 'terminal' ? withRerunsFrom(realPathOf(process.cwd()), folders.root, review) : review
  const namesGoldgate = reporter === 'terminal' && review.report.counts.failed > 0 && isTerminal(process.stdout)
  const notes = namesGoldgate ? pathAdvice(process.env) : []
  const advised = { ...shown, report: withRemarks(shown.report, { notes }) }
  const color = wantsColor(process.stdout, process.env)
  for (const block of inBlocks(
    REPORTERS[reporter as ReporterName](advised, { color, accept, blobs, layout: { ...links, note } }),
  )) {
    const error = await write(process.stdout, block, BRACKETS[reporter as ReporterName])
    if (!error) continue
    if (codeOf(error) !== 'EPIPE') log.warn(`Could not print the report: ${causeOf(error)}.`)
    break
  }
}

/** `isReadHere`: the reader sits where the tests ran, unlike the reader of a job's log. */
function commandsFor({ files, folders, again, isKept }: RunOutcome, isReadHere: boolean): AcceptCommands {
  if (files.patch && files.results) return acceptCommands(folders.root, files.results)
  return isKept && isReadHere ? { ...accepting('goldgate accept'), isHere: true } : again
}

/** The commit and the branch that are checked out. Neither is known before the first commit. */
function headOf(root: string, env: Environment): Pick<Part, 'commit' | 'branch'> {
  if (!gitRoot(root)) return {}
  const [commit, ref] = git(root, ['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD'])?.toString().split('\n') ?? []
  if (!commit) return {}
  const name = ref === 'HEAD' ? BRANCH_VARIABLES.map((variable) => env[variable]).find(Boolean) : ref
  return { commit, branch: name?.replace(/^refs\/heads\//, '') }
}

/** Rerun lines are stored for the repository's root. Printed in another folder, they have to work from there. */
function withRerunsFrom(here: string, root: string, review: Review): Review {
  if (here === root || !review.remarkable.some(({ reproduce }) => reproduce)) return review
  const moved = (line: string, { name }: TestResult): string => {
    const prefix = entering(root, here)
    if (line.startsWith(prefix)) return line.slice(prefix.length)
    const running = (path: string): string => commandLine(['goldgate', 'run', asArgument(path)])
    if (line === running(name)) return running(repositoryPath(here, resolve(root, name)))
    const [, command = line, comment = ''] = /^(.*)( # [^']*)$/s.exec(line) ?? []
    return `(${entering(here, root)}${command})${comment}`
  }
  const tests = review.report.tests.map((test) =>
    test.reproduce ? { ...test, reproduce: moved(test.reproduce, test) } : test,
  )
  return reviewOf({ ...review.report, tests })
}

/** A note, if the user's shell would not find the `goldgate` that the report's commands name. */
function pathAdvice(env: Environment): string[] {
  // A package manager adds these for its scripts, and the shell itself does not have them.
  const folders = (env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'))
  if (process.platform === 'win32' || onPath('goldgate', { PATH: folders.join(delimiter) })) return []
  const alias = `alias goldgate=${quote(commandLine(['node', process.argv[1] ?? '']))}`
  return [`goldgate is not on your PATH. Before you paste its commands, run: ${alias}`]
}
