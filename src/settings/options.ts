import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { UsageError } from '../model/errors.js'
import { DEFAULT_NAME, FAIL_ON } from '../model/gate.js'
import { RUNNER_NAMES, SIGNS } from '../tools/table.js'
import {
  choice,
  choices,
  days,
  flag,
  jobs,
  lines,
  type Option,
  optional,
  optionalChoice,
  percent,
  requestNumber,
  seconds,
  secondsToSpend,
  shard,
  shellWords,
  text,
  variableNames,
  version,
  wholeNumber,
} from './kinds.js'
import { FORMAT_NAMES } from './names.js'

/** For `goldgate explain`, and for the key that explains. */
export const EXPLAIN_SECONDS = 300

/** The one table from which the action's inputs, the CLI's flags, --help and validation come. */
export const OPTIONS = {
  runner: {
    ...choice(['auto', ...RUNNER_NAMES, 'none']),
    scope: 'run',
    help: `auto picks the tool by what the project has: ${SIGNS}. script runs package.json's test script. builtin runs a Turnt or Runt suite. none runs no tests, and only reviews changes.`,
  },
  tests: {
    ...lines('glob'),
    scope: 'run',
    help: 'Globs of snapshot tests, which are files or directories; ! excludes. For cargo and nextest, name filters. For the other runners, test files or packages.',
  },
  args: { ...shellWords(), scope: 'run', help: 'Further arguments for the runner, split as a shell splits words.' },
  envs: {
    ...lines('name'),
    scope: 'run',
    help: 'Turnt environments, or Runt suites; ! excludes. Unset, the default ones run.',
  },
  runnerVersion: {
    ...version(),
    scope: 'run',
    help: 'The version to install. Unset, a runner on PATH is used, or else the pinned version is installed.',
  },
  run: {
    ...optional('command'),
    scope: 'run',
    help: 'A shell command in place of a runner. Results come from the test tools in it and from its output, unless results or format is set.',
  },
  results: {
    ...lines('glob'),
    scope: 'run',
    help: 'Globs of result files. Without run or an explicit runner, nothing is executed.',
  },
  update: {
    ...text('command', 'auto'),
    help: "A shell command that rewrites snapshots. After failures it is run to get exact diffs, and then the tests are run against those: in a copy of the checkout, or in a CI job's own, which is put back. auto is the runner's own, if it has one. none runs neither.",
  },
  changes: {
    ...lines('glob'),
    default: 'auto',
    help: "Globs of snapshot files whose committed changes the pull request is to show; ! excludes. auto stands for those of the tests that ran, the usual names, inline snapshots, and a Go module's testdata/. none shows none.",
  },
  explain: {
    ...secondsToSpend(),
    scope: 'run',
    help: `Seconds to spend on finding the edit that caused each change, by running example tests with some of the branch's hunks undone. Under goldgate explain it is ${EXPLAIN_SECONDS}.`,
  },
  format: { ...choice(['auto', ...FORMAT_NAMES]), help: 'auto goes by the content.' },
  sameName: {
    ...choice(['separate', 'retries']),
    help: 'What cases of one name and suite in one result file are: separate tests, or attempts of one, as gotestsum, Gradle and xcodebuild write them.',
  },
  workingDirectory: {
    ...text('dir', '.'),
    help: 'Globs and commands start here. Reported paths are always relative to the repository.',
  },
  jobs: {
    ...jobs(),
    scope: 'run',
    help: "How many tests run at once: a number or auto. Unset: the runner's default, 1 for snapshot tests.",
  },
  timeout: {
    ...seconds(),
    scope: 'run',
    help: 'Seconds: for each test under builtin, else for the runner. Everything that it started is killed.',
  },
  keepEnv: {
    ...variableNames(),
    scope: 'run',
    help: 'Names of variables that the tests get although they would be removed. Their values are still redacted.',
  },
  retries: { ...wholeNumber(100), scope: 'run', help: 'Reruns of a failed test. One that then passes is flaky.' },
  shard: {
    ...shard(),
    help: 'Runs part i of n, counted from 1. With run or results, it only records which part this is.',
  },
  baseline: {
    ...text('file', 'none'),
    help: 'A results.json to compare with. In the action and on GitLab, auto takes the one stored for the base branch.',
  },
  slowerBy: {
    ...percent(),
    help: 'How many percent slower than the baseline a bench may be. Unset: its measured noise.',
  },
  coverage: {
    ...lines('glob'),
    help: "Globs of coverage files: LCOV, Cobertura, Clover, JaCoCo or Go's profile. A ! pattern also names source files that need not be measured.",
  },
  minCoverage: { ...percent(), help: 'How many percent of the changed lines must have run.' },
  save: { ...flag(false), scope: 'cli', help: 'Overwrite the snapshots of failed tests with their new output.' },
  failed: {
    ...flag(false),
    scope: 'cli',
    help: 'Run only the tests that failed last time. If no tests are named, those of that run are meant.',
  },
  watch: { ...flag(false), scope: 'cli', help: 'Run again whenever a file changes, the failed tests first.' },
  verbose: {
    ...flag(false),
    scope: 'cli',
    help: 'Under builtin and Turnt, log each test as it ends, and under builtin its stderr. With --watch, show what the test tool prints.',
  },
  failOn: {
    ...choices(FAIL_ON, 'failed'),
    help: 'What turns the gate red. Problems always do, and so do failed tests unless new narrows them to the new ones. With nothing, it always passes.',
  },
  allowEmpty: {
    ...flag(false),
    help: 'Whether a run may pass that has no tests or skips them all, or that has an empty Runt suite.',
  },
  name: { ...text('title', DEFAULT_NAME), help: "The report's title. With the workflow and job, it keys the comment." },
  outputDir: {
    ...optional('dir'),
    help: 'Gets results.json, summary.md, report.html, and accept.patch when there is one. The action defaults to a folder under RUNNER_TEMP; the CLI writes nothing unless it is set.',
  },
  export: {
    ...choices(['junit', 'ctrf', 'tap', 'codequality'], ''),
    help: 'Further files for output-dir. codequality is for GitLab.',
  },
  token: {
    ...text('token', ''),
    scope: 'action',
    expression: 'github.token',
    help: "Used for the comment, the check run and other runs' artifacts. It is removed from the tests' environment.",
  },
  comment: {
    ...choice(['always', 'failure', 'never']),
    scope: 'publish',
    cliDefault: 'never',
    help: "When to comment on the pull or merge request. failure posts on failure, and updates the comment once fixed. The CLI's default is never, and its token is GOLDGATE_TOKEN.",
  },
  pullRequest: {
    ...requestNumber(),
    scope: 'publish',
    help: "The number of the pull or merge request to comment on. Unset: the event's.",
  },
  note: { ...optional('markdown'), scope: 'publish', help: 'Your own Markdown, placed under the verdict.' },
  summary: {
    ...choice(['failures', 'all', 'none']),
    scope: 'action',
    help: 'What the job summary has. all also lists the passing tests, by suite. none writes no summary.',
  },
  check: {
    ...choice(['auto', 'always', 'never']),
    scope: 'action',
    help: 'When to create a check run. auto does when there are more annotations than the log can carry, and under workflow_run.',
  },
  checkName: {
    ...optional('name'),
    scope: 'action',
    help: 'Always create one check run, of exactly this name. It is red while any job that gives this name is.',
  },
  annotations: { ...flag(true), scope: 'action', help: 'Whether to annotate files, in the log and in the check run.' },
  accept: {
    ...optionalChoice(['offer', 'commit']),
    scope: 'action',
    help: 'offer gives the comment a box for each change that can be accepted. commit, in a workflow on issue_comment, commits the ticked ones and records approvals.',
  },
  approval: {
    ...choice(['none', 'flagged', 'all']),
    scope: 'action',
    help: 'Which committed changes wait for a person. A commit status is pending until they are approved.',
  },
  suggest: {
    ...flag(false),
    scope: 'action',
    help: 'Review suggestions that accept a snapshot, where the pull request touches it.',
  },
  upload: {
    ...choice(['true', 'zip', 'false']),
    scope: 'action',
    help: 'Store the files of output-dir as an artifact. true also stores report.html unzipped when it has something to look at. zip never does.',
  },
  retentionDays: {
    ...days(),
    scope: 'action',
    help: "How long the artifacts are kept. Unset: the repository's default.",
  },
  artifacts: {
    ...lines('pattern'),
    scope: 'action',
    help: 'Names of stored reports to merge and publish, such as goldgate-*, from this run or the one that triggered workflow_run.',
  },
  matrix: {
    ...text('json', ''),
    scope: 'action',
    expression: 'toJSON(matrix)',
    help: "Tells the jobs of a matrix apart, so that one cannot overwrite another's comment or artifact. Leave it as it is.",
  },
} satisfies Record<string, Option<unknown> & { help: string }>

export type OptionKey = keyof typeof OPTIONS
export type Settings = { readonly [Key in OptionKey]: ReturnType<(typeof OPTIONS)[Key]['parse']> }

/** The table as a list, with each option's name as an input or flag. */
export const OPTION_LIST = Object.entries<Option<unknown> & { help: string }>(OPTIONS).map(([key, option]) => ({
  ...option,
  key: key as OptionKey,
  name: key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
}))

/** Parses and checks the options. `read` gives one as text, a list having one item per line. */
export function parseSettings(
  read: (option: (typeof OPTION_LIST)[number]) => string | undefined,
  start = '.',
): Settings {
  const folder = OPTION_LIST.filter(({ key }) => key === 'workingDirectory').map((option) => read(option)?.trim() ?? '')
  const isComment = (line: string): boolean => /^\s*#/.test(line) && !existsSync(resolve(start, ...folder, line.trim()))
  const entries = OPTION_LIST.map((option) => {
    const given = read(option) ?? ''
    const raw =
      (option.list
        ? given
            .split(/[\r\n]/)
            .filter((line) => !isComment(line))
            .join('\n')
        : given
      ).trim() || option.default
    try {
      return [option.key, option.parse(raw)]
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`${option.name}: ${error.message}`) : error
    }
  })
  const settings = Object.fromEntries(entries) as Settings
  checkCombination(settings)
  return settings
}

/** An option that would be ignored is refused, or the user would believe that it had taken effect. */
function checkCombination(settings: Settings): void {
  if (settings.failOn.includes('nothing') && settings.failOn.length > 1) {
    throw new UsageError('fail-on: nothing cannot be combined with another value.')
  }
  checkDeskFlags(settings)
  const replacement =
    settings.run !== undefined
      ? 'run'
      : settings.results.length > 0 && settings.runner === 'auto'
        ? 'results'
        : undefined
  const forRunner = {
    runner: settings.runner !== 'auto',
    tests: settings.tests.length > 0,
    args: settings.args.length > 0,
    envs: settings.envs.length > 0,
    jobs: settings.jobs !== undefined,
    save: settings.save && !ownUpdate(settings) && !isHeard(settings),
    retries: settings.retries > 0,
    'runner-version': settings.runnerVersion !== undefined,
  }
  const ignored = Object.entries(forRunner).find(([, isSet]) => isSet)?.[0]
  if (ownUpdate(settings) && (settings.artifacts.length > 0 || settings.runner === 'none'))
    throw new UsageError('update has no effect where no tests are run or read. Remove it.')
  if (settings.explain > 0 && (runsNothing(settings) || settings.runner === 'none'))
    throw new UsageError('explain has no effect where no tests are run. Set it in the step that runs them.')
  if (settings.explain > 0 && settings.save)
    throw new UsageError('--save cannot be combined with explain. Explain first, and then run goldgate accept.')
  if (settings.runner === 'none') {
    const others = {
      ...forRunner,
      runner: false,
      results: settings.results.length > 0,
      shard: settings.shard !== undefined,
      baseline: settings.baseline !== 'none',
    }
    const unused = Object.entries(others).find(([, isSet]) => isSet)?.[0]
    if (unused) throw new UsageError(`${unused} has no effect with runner: none, which runs no tests. Remove it.`)
    if (settings.changes.includes('none'))
      throw new UsageError('With runner: none and changes: none there is nothing to do.')
  }
  if (settings.changes.includes('none') && settings.changes.length > 1)
    throw new UsageError('changes: none cannot be combined with a glob.')
  if ((settings.minCoverage ?? 0) > 100) throw new UsageError('min-coverage: a percentage is at most 100.')
  if (
    settings.minCoverage !== undefined &&
    settings.coverage.length + settings.artifacts.length + settings.results.length === 0
  )
    throw new UsageError('min-coverage has no effect without coverage. Name the coverage files.')
  const work = ignored ?? replacement ?? (settings.artifacts.length > 0 && 'artifacts')
  if (settings.accept === 'commit' && work)
    throw new UsageError(
      `${work} has no effect with accept: commit, which runs nothing. The job that tests takes accept: offer.`,
    )
  if (settings.accept === 'offer' && settings.upload === 'false' && settings.artifacts.length === 0)
    throw new UsageError('accept: offer needs upload, since the commit is made from the stored report.')
  if (asksApproval(settings) && settings.comment === 'never')
    throw new UsageError('approval needs a comment, which has the boxes that approve. Remove comment: never.')
  if (asksApproval(settings) && settings.changes.includes('none'))
    throw new UsageError('approval has no effect with changes: none. Remove one of the two.')
  if (settings.checkName !== undefined && settings.check === 'never')
    throw new UsageError('check-name has no effect with check: never. Remove one of the two.')
  const beside = ignored ?? replacement ?? (settings.shard && 'shard')
  if (settings.artifacts.length > 0 && beside)
    throw new UsageError(`${beside} has no effect with artifacts, which runs nothing. Use two steps.`)
  if (replacement && ignored) {
    const cure = replacement === 'run' ? 'Remove one of the two.' : 'Set runner as well, or remove one of the two.'
    throw new UsageError(`${ignored} has no effect when ${replacement} takes the place of a runner. ${cure}`)
  }
}

/** Such a run has only some of the tests, or never ends, so it can stand for no job's verdict. */
function checkDeskFlags(settings: Settings): void {
  const { watch, failed } = settings
  if (!watch && !failed) return
  const flag = watch ? '--watch' : '--failed'
  if (runsNothing(settings) || settings.runner === 'none')
    throw new UsageError(`${flag} has no effect where no tests are run. Remove it, or set run to your command.`)
  const clashes = {
    '--comment': settings.comment !== 'never',
    '--shard': settings.shard !== undefined,
    '--min-coverage': failed && settings.minCoverage !== undefined,
    '--save': watch && settings.save,
  }
  const clash = Object.entries(clashes).find(([, isSet]) => isSet)?.[0]
  if (clash) throw new UsageError(`${flag} cannot be combined with ${clash}. Remove one of the two.`)
}

/** Whether the results are only read, from files or from artifacts. */
export function runsNothing({ run, runner, results, artifacts }: Settings): boolean {
  return artifacts.length > 0 || (run === undefined && runner === 'auto' && results.length > 0)
}

/** A shard leaves that to the job that merges the reports. */
export function asksApproval(settings: Settings): settings is Settings & { approval: 'flagged' | 'all' } {
  return settings.approval !== 'none' && !settings.shard
}

/** Whether goldgate listens for test tools in the `run` command. */
export function isHeard({ run, results, format }: Settings): boolean {
  return run !== undefined && results.length === 0 && format === 'auto'
}

/** The `update` input, if it is a command. */
export function ownUpdate({ update }: Settings): string | undefined {
  return update === 'auto' || update === 'none' ? undefined : update
}
