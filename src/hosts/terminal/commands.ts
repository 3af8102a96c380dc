import { Command, CommanderError, Option } from 'commander'
import manifest from '../../../package.json' with { type: 'json' }
import { findFolders } from '../../checkout/paths.js'
import { sinceDefaultBranch, type WithRevisions, workTreeSince } from '../../checkout/revisions.js'
import { reportFile } from '../../formats/stored/load.js'
import { isOwnFile } from '../../formats/stored/names.js'
import { causeOf, UsageError } from '../../model/errors.js'
import { cancellation, forgetCliToken } from '../../process/environment.js'
import { write } from '../../process/streams.js'
import type { ReporterName } from '../../render/reporters.js'
import { EXPLAIN_SECONDS } from '../../settings/options.js'
import type { AcceptFlags } from './accept-command.js'
import { Runs, withLastFlags } from './failed.js'
import { type CliOptions, repeated, runFlags, settingsOf, withFlags, withJobCount, withTurntFlags } from './flags.js'
import { isTerminal, terminalLog } from './log.js'
import { type FindService, runReport } from './report-command.js'
import type { FetchRun } from './stored-run.js'

/** What the CLI can have from the other hosts. */
interface Remote {
  fetchRun: FetchRun
  findService: FindService
}

const EXAMPLES = `
Examples:
  goldgate run 'test/**/*.t'                 run a Turnt suite
  goldgate run --run 'node --test --test-reporter=tap'
  goldgate run --watch 'test/**/*.t'         run again whenever a file changes
  goldgate run --failed                      run only what failed last time
  goldgate review 'test/**/*.t'              accept or skip, change by change
  goldgate run --reporter changes            list the changes as JSON
  goldgate accept --unflagged                take the last run's changes that have no flag
  goldgate diff                              review the snapshots that this branch changes
  goldgate explain main                      find the edit that caused each change
  goldgate accept --run 1234567890           take CI's output as the new snapshots
  bats --tap test | goldgate report -`
const EXIT_CODES = '\nExit codes: 0 the gate passes, 1 it fails, 2 wrong usage.'

/** Runs a command line and returns its exit code. */
export async function runCli(argv: string[], remote: Remote): Promise<number> {
  let code = 2
  const program = new Command('goldgate')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', EXAMPLES)
    .addHelpText('afterAll', EXIT_CODES)
    .exitOverride()
  withTurntFlags(withFlags(program.command('run'), [undefined, 'run', 'cli', 'publish']))
    .description('run tests and report')
    .argument('[tests...]', 'the same as --tests')
    .action(async (tests: string[], flags: CliOptions) => {
      code = await runReport(runFlags(tests, flags), remote.findService)
    })
  withTurntFlags(withFlags(program.command('review'), [undefined, 'run']))
    .description('accept or skip new snapshots, change by change')
    .option('--failed', 'Run only the tests that failed last time.')
    .argument('[tests...]', "the tests to run, or a results.json; --run also takes a workflow run's number")
    .action(async (tests: string[], flags: CliOptions) => {
      code = await reviewCommand(tests, flags, remote)
    })
  withTurntFlags(withFlags(program.command('explain'), [undefined, 'run', 'cli', 'publish']))
    .description('run tests, and find the edit that caused each change')
    .argument('[base]', 'a branch or commit; by default, the default branch')
    .argument('[tests...]', 'the same as --tests')
    .action(async (base: string | undefined, tests: string[], flags: CliOptions) => {
      const revisions = revisionsSince(base, 'explain')
      code = await runReport(runFlags(tests, { explain: String(EXPLAIN_SECONDS), ...flags }), async (around) => ({
        ...(await remote.findService(around)),
        revisions,
      }))
    })
  withFlags(program.command('report'), [undefined, 'publish'])
    .description('report on result files, or on a pipe')
    .argument('[files...]', 'files or globs; - or nothing reads standard input')
    .action(async (files: string[], flags: CliOptions) => {
      if (files.length === 0 && process.stdin.isTTY) throw new UsageError('Name the result files, or pipe results in.')
      code = await runReport({ ...flags, results: files.length > 0 ? files : ['-'] }, remote.findService)
    })
  program
    .command('diff')
    .description("review the work tree's snapshots against its merge base with a commit")
    .argument('[base]', 'a branch or commit; by default, the default branch')
    .argument('[globs...]', 'the snapshot files; by default, those with the usual names')
    .addOption(
      new Option('--reporter <name>', 'What goes to stdout.')
        .choices(['terminal', 'changes', 'markdown', 'json', 'html'])
        .default('terminal'),
    )
    .option('--output-dir <dir>', 'Gets results.json, summary.md and report.html.')
    .action(async (base: string | undefined, changes: string[], flags: CliOptions) => {
      const revisions = revisionsSince(base, 'diff')
      code = await runReport({ ...flags, runner: 'none', name: 'Snapshots', changes }, () => ({ revisions }))
    })
  program
    .command('accept')
    .description('write new snapshots: all, or those of some changes')
    .argument('[results]', 'a results.json, or its folder; by default, the last run in this folder')
    .option('--unflagged', 'Take every change that has no flag.')
    .option('--change <id>', 'Take this change. May be repeated.', repeated)
    .option('--except <id>', 'Leave this change. May be repeated.', repeated)
    .option('--only <glob>', 'Only these tests or snapshots. May be repeated.', repeated)
    .option('--dry-run', 'List what would be written.')
    .option('--run <id>', "Fetch the report from this workflow run. The token is GH_TOKEN or the GitHub CLI's.")
    .action(async (file: string | undefined, flags: AcceptFlags) => {
      await (await import('./accept-command.js')).runAcceptCommand(file, flags, remote.fetchRun)
      code = 0
    })
  program.command('turnt').description("Turnt's own command line, on the built-in engine").argument('[args...]')
  try {
    // Its options are Turnt's, so they do not go through this parser.
    if (argv[0] === 'turnt') {
      forgetCliToken()
      return await (await import('../../tools/turnt/command.js')).runTurntCommand(argv.slice(1))
    }
    await program.parseAsync(withJobCount(argv), { from: 'user' })
    return code
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
    await write(process.stderr, `goldgate: ${causeOf(error)}\n`)
    return error instanceof UsageError ? 2 : 1
  }
}

/** Without a terminal it asks nothing, and prints the changes with the commands that accept them. */
async function reviewCommand(tests: string[], flags: CliOptions, remote: Remote): Promise<number> {
  const canAsk = isTerminal(process.stdin) && isTerminal(process.stdout)
  const [{ isRunId, storedReview }, { printReview, runReview }] = await Promise.all([
    import('./stored-run.js'),
    import('./review-command.js'),
  ])
  const file = tests.length === 1 ? reportFile(tests[0] as string) : ''
  const source = isRunId(String(flags.run))
    ? Number(flags.run)
    : isOwnFile(file) || /(?:^|[\\/])results[^\\/]*\.json$/.test(tests.join('\n'))
      ? tests[0]
      : undefined
  if (source !== undefined) {
    const { root } = findFolders('.', '.')
    const { review, blobs } = await storedReview(source, root, remote.fetchRun)
    if (canAsk) return runReview(review, blobs, root, cancellation())
    return printReview(review, source, flags.reporter as ReporterName)
  }
  if (!canAsk) return runReport({ ...runFlags(tests, flags), isReview: true }, () => ({}))
  const signal = cancellation()
  const chosen = withLastFlags(runFlags(tests, flags))
  const settings = settingsOf(chosen)
  const host = { start: '.', env: process.env, signal, log: terminalLog(settings.verbose) }
  const runs = new Runs(chosen, settings)
  const outcome = await (flags.failed ? runs.runFailed(host) : runs.run(host))
  return runReview(outcome.review, outcome.blobs, outcome.folders.root, signal, (change, own) =>
    runs.explain(outcome, { ...host, signal: own }, [change]),
  )
}

function revisionsSince(base: string | undefined, command: string): WithRevisions {
  const { root } = findFolders('.', '.')
  const revisions = base === undefined ? sinceDefaultBranch(root) : workTreeSince(root, base)
  if (!('missing' in revisions)) return async (_, work) => work(revisions)
  const isUnknown = base === undefined && !('missing' in workTreeSince(root, 'HEAD'))
  const cure = `Name a branch to compare with, as in goldgate ${command} develop. `
  throw new UsageError((isUnknown ? cure : '') + revisions.missing)
}
