import { type Folders, findFolders } from '../../checkout/paths.js'
import { areAllSkipped, NO_TESTS } from '../../model/gate.js'
import { stableName } from '../../model/id.js'
import type { Report } from '../../model/types.js'
import { explainOutcome, runPipeline } from '../../pipeline.js'
import { cliToken } from '../../process/environment.js'
import type { Review } from '../../review/review.js'
import type { Change } from '../../review/types.js'
import { runsNothing, type Settings } from '../../settings/options.js'
import { redactor } from '../../text/secrets.js'
import type { WantedTest } from '../../tools/context.js'
import type { Host, PipelineResult } from '../host.js'
import type { CliOptions } from './flags.js'
import { forgetLastReport, keepLastReport } from './last-report.js'
import { type LastRun, readLastRuns, writeLastRuns } from './last-runs.js'

/** The flags that say what runs, those that narrow it, and those that a run of the same tests needs too. */
const COMMAND = ['runner', 'run', 'results', 'args']
const NARROWING = ['tests', 'envs']
const CARRIED = ['runnerVersion', 'format', 'update', 'sameName', 'timeout', 'keepEnv', 'jobs']
const MAX_RUNS = 10

const isGiven = (value: CliOptions[string]): boolean => (Array.isArray(value) ? value.length > 0 : value !== undefined)
const picked = (flags: CliOptions, keys: string[]): CliOptions =>
  Object.fromEntries(keys.filter((key) => isGiven(flags[key])).map((key) => [key, flags[key]]))
const agree = (keys: string[], a: CliOptions, b: CliOptions): boolean =>
  JSON.stringify(picked(a, keys)) === JSON.stringify(picked(b, keys))

/** A tool reports a pattern that matches nothing in many ways, but none has a test that ended. */
const hasRunNothing = ({ tests }: Report): boolean => tests.every(({ status }) => status === 'skipped')

/** Under a bare `--failed`, the flags of the last run that still has failures. */
export function withLastFlags(flags: CliOptions): CliOptions {
  if (!flags.failed || [...COMMAND, ...NARROWING].some((key) => isGiven(flags[key]))) return flags
  const runs = readLastRuns(findFolders('.', String(flags.workingDirectory ?? '.')), process.env)
  const last = runs.find(({ failed, hadProblems }) => failed.length > 0 || hadProblems) ?? runs[0]
  return { ...flags, ...picked(last?.flags ?? {}, [...COMMAND, ...NARROWING, ...CARRIED]), ...picked(flags, CARRIED) }
}

export interface RunOutcome extends PipelineResult {
  /** A bare `goldgate accept` now takes it. */
  isKept: boolean
}

/** Runs one choice of tests, any number of times, and remembers what fails. */
export class Runs {
  constructor(
    private readonly flags: CliOptions,
    private readonly settings: Settings,
  ) {}

  /** The tests that failed when this command last ran them, or else why all have to run. */
  lastFailures(): WantedTest[] | string {
    const runs = this.read().filter(({ flags }) => agree(COMMAND, flags, this.flags))
    if (runs.length === 0) return 'No earlier run of these tests is known'
    if (runs[0]?.hadProblems || runs.find((run) => this.isSame(run))?.hadProblems) return 'The last run had a problem'
    const failed = new Map(runs.flatMap((run) => run.failed).map((test) => [stableName(test), test]))
    return failed.size > 0 ? [...failed.values()] : 'No test failed last time'
  }

  /** `changes` are for this run alone. */
  async run(host: Host, changes: Partial<Settings> = {}): Promise<RunOutcome> {
    const hasTests = this.settings.runner !== 'none'
    if (hasTests) forgetLastReport()
    const outcome = await runPipeline({ ...this.settings, ...changes }, host)
    const { report } = outcome.review
    if (!runsNothing(this.settings) && !report.reviewOnly) this.remember(outcome, host.signal.aborted)
    return { ...outcome, isKept: hasTests && keepLastReport(outcome) }
  }

  /** The review of one of these runs, with the causes of `changes`, or else of all. */
  explain(outcome: RunOutcome, host: Host, changes?: Change[]): Promise<Review> {
    return explainOutcome(outcome, this.settings, host, changes)
  }

  /** `--failed`. A pass must mean that the failures are mended, so where it would not, all tests run. */
  async runFailed(host: Host): Promise<RunOutcome> {
    const runAll = (reason: string): Promise<RunOutcome> => {
      host.log.warn(`${reason}, so all tests run.`)
      return this.run(host)
    }
    const only = this.lastFailures()
    if (typeof only === 'string') return runAll(only)
    const outcome = await this.run({ ...host, only })
    if (host.signal.aborted) return outcome
    if (!outcome.isNarrowed) host.log.warn('This command cannot be told which tests to run, so all of them ran.')
    return outcome.isNarrowed && this.hasMissed(outcome.review.report) ? runAll('A failed test was not found') : outcome
  }

  private hasMissed({ tests, counts, conclusion, problems }: Report): boolean {
    if (tests.length === 0) return problems.every(({ message }) => message === NO_TESTS)
    if (areAllSkipped(tests)) return true
    const isLeft = this.read().some((run) => this.isSame(run) && run.failed.length > 0)
    return conclusion === 'success' && counts.failed === 0 && isLeft
  }

  private remember({ review: { report }, isNarrowed }: PipelineResult, isCancelled: boolean): void {
    const earlier = this.read()
    const hadFailures = earlier.some((run) => run.failed.length > 0)
    const reported = new Set(
      hadFailures ? report.tests.filter(({ status }) => status !== 'skipped').map(stableName) : [],
    )
    const failed = report.tests
      .filter(({ status, kind }) => status === 'failed' && !(isCancelled && kind === 'interrupted'))
      .map(({ name, suite, file, parents }) => ({ name, suite, file, parents }))
    const failedAgain = new Set(failed.map(stableName))
    const same = earlier.find((run) => this.isSame(run))
    // A command that has never run a test is most likely mistyped, and must not push aside one that has.
    if (!same && earlier.length > 0 && hasRunNothing(report)) return
    // Only a whole run shows that a test is gone.
    const isWhole = !isNarrowed && report.complete && !this.settings.shard
    const unreported = isWhole ? [] : (same?.failed.filter((test) => !reported.has(stableName(test))) ?? [])
    const hadProblems = isCancelled ? (same?.hadProblems ?? false) : report.problems.length > 0
    const flags = picked(this.flags, [...COMMAND, ...NARROWING, ...CARRIED])
    const others = earlier
      .filter((run) => run !== same)
      .map((run) => {
        if (!agree(COMMAND, run.flags, flags)) return run
        return {
          ...run,
          failed: run.failed.filter((test) => !reported.has(stableName(test)) || failedAgain.has(stableName(test))),
        }
      })
      .filter((run) => run.failed.length > 0)
    const text = JSON.stringify(flags)
    const hasSecret = redactor(process.env, cliToken(process.env))(text) !== text
    const own = hasSecret ? [] : [{ flags, failed: [...failed, ...unreported], hadProblems }]
    writeLastRuns([...own, ...others].slice(0, MAX_RUNS), this.folders(), process.env)
  }

  private isSame = ({ flags }: LastRun): boolean => agree([...COMMAND, ...NARROWING], flags, this.flags)
  private folders = (): Folders => findFolders('.', this.settings.workingDirectory)
  private read = (): LastRun[] => readLastRuns(this.folders(), process.env)
}
