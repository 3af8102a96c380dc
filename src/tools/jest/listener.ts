import { createRequire } from 'node:module'
import { relative } from 'node:path'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { expectMethods } from '../../listener/modules.js'
import { withMore, withoutTargets } from '../../listener/words.js'
import { type FoundFile, Projects } from './projects.js'
import { type FileResult, markResults, markResultsIfWorker, tellMismatches } from './test-files.js'

// Every way to start Jest ends in `runCLI`, also a wrapper that brings its own configuration.

type Argv = Record<string, unknown> & { _?: unknown[] }

interface Results {
  testResults: FileResult[]
}

interface Outcome {
  results: Results
  globalConfig: { shard?: object }
}

interface Core {
  runCLI(argv: Argv, projects: string[]): Promise<Outcome>
  SearchSource: { prototype: { getTestPaths(...query: unknown[]): Promise<{ tests: FoundFile[] }> } }
}

interface Cli {
  run(words?: string[], project?: string): Promise<void>
}

interface Reporters {
  CoverageReporter: { prototype: { _setError(error: Error): void } }
  SummaryReporter: { prototype: FileEvents & { onRunComplete(contexts: unknown, results: Results): unknown } }
}

interface ReporterEvents {
  /** This is how a missed coverage threshold fails the run. Beside a failed test the report would not show it. */
  onError(error: Error): void
  onSummary(results: Results): void
}

/** Those of the latest run in this process. */
let events: ReporterEvents | undefined

const NOT_FOR_RERUNS = /^(?:-u|--(?:updateSnapshot|watch|watchAll|coverage|ci|bail))(?:=|$)/
const OWN_PROGRAM = /\/jest(?:-cli)?\/bin\/jest\.js$/

markResultsIfWorker(__filename)

export function listen(api: ListenerApi): void {
  let tookArgs = api.instructions.args.length === 0
  api.afterLoad<Cli>(['jest-cli/build/index.js'], (cli) => ({
    ...cli,
    run(words, project) {
      if (api.isBusy() || api.instructions.args.length === 0) return cli.run(words, project)
      tookArgs = true
      return cli.run(withMore(words ?? process.argv.slice(2), api.instructions.args), project)
    },
  }))
  api.afterLoad<Core>(['@jest/core/build/index.js', '@jest/core/build/jest.js'], (core, file) => {
    expectMethods(core, 'runCLI')
    let projects = new Projects()
    api.guarded('inputs', watchSearch)(core, api, (found) => projects.add(found))
    markResults(__filename)
    const runCLI: Core['runCLI'] = (argv, folders) => {
      const runsNoTests = argv.clearCache || argv.showConfig || argv.listTests
      if (api.isBusy() || runsNoTests) return core.runCLI(argv, folders)
      const flags = withoutTargets(process.argv.slice(2), (argv._ ?? []).map(String))
      const hearing = api.begin({
        program: api.wrapperUnless(OWN_PROGRAM),
        flags: flags.filter((word) => !NOT_FOR_RERUNS.test(word)),
      })
      if (!tookArgs) hearing.refuse('args')
      projects = new Projects()
      const write = api.guarded('results', (results: Results) => writeReport(results, projects, file, hearing))
      const tellValues = api.guarded('values', (results: Results) => tellMismatches(results.testResults, hearing))
      let summed: Results | undefined
      api.guarded('endings', hearReporters)(file, {
        onError: api.guarded('endings', ({ message }: Error) => hearing.remark({ kind: 'error', text: message })),
        onSummary: (results) => {
          summed = results
        },
      })
      api.guarded('progress', () => tellProgress(reportersOf(file).SummaryReporter.prototype, api, hearing))()
      // After a bail Jest prints its summary and exits, without returning.
      process.once('exit', () => summed && write(summed))
      const running = core.runCLI({ ...argv, ...overrides(api) }, folders)
      const report = api.guarded('results', ({ results, globalConfig }: Outcome): void => {
        if (api.instructions.shard && !api.instructions.again && !globalConfig.shard) hearing.refuse('shard')
        summed = undefined
        write(results)
        tellValues(results)
      })
      // A failure is Jest's to print, and goldgate tells that there is no report.
      running.then(report).then(hearing.finish, hearing.finish)
      return running
    }
    return { ...core, runCLI }
  })
}

/** In the form of `--json`, which does not say a file's project. */
function writeReport(results: Results, projects: Projects, core: string, hearing: Hearing): void {
  const report = createRequire(core)('@jest/test-result').formatTestResults(results)
  for (const [index, result] of results.testResults.entries()) {
    report.testResults[index].project = projects.nameOf(result)
    const isFocused = result.goldgate?.isFocused
    const mayBeFocused = isFocused ?? result.numPendingTests > 0
    if (mayBeFocused) hearing.remark({ kind: isFocused ? 'focused' : 'focusable', text: result.testFilePath })
  }
  hearing.write(JSON.stringify({ ...report, coverageMap: undefined }, withoutDetails))
}

const reportersOf = (core: string): Reporters => createRequire(core)('@jest/reporters')

function hearReporters(core: string, own: ReporterEvents): void {
  const isHooked = events !== undefined
  events = own
  if (isHooked) return
  const { CoverageReporter, SummaryReporter } = reportersOf(core)
  expectMethods(CoverageReporter.prototype, '_setError')
  expectMethods(SummaryReporter.prototype, 'onRunComplete')
  const { _setError } = CoverageReporter.prototype
  const { onRunComplete } = SummaryReporter.prototype
  CoverageReporter.prototype._setError = function (error) {
    events?.onError(error)
    _setError.call(this, error)
  }
  SummaryReporter.prototype.onRunComplete = function (contexts, results) {
    events?.onSummary(results)
    return onRunComplete.call(this, contexts, results)
  }
}

/** They hold the compared values, which may be circular. */
const withoutDetails = (key: string, value: unknown): unknown =>
  key === 'failureDetails' || key === 'openHandles' ? undefined : value

/** Jest searches once for each project, before it takes a shard of what it has found. */
function watchSearch({ SearchSource }: Core, api: ListenerApi, take: (found: FoundFile[]) => void): void {
  expectMethods(SearchSource.prototype, 'getTestPaths')
  const getTestPaths = SearchSource.prototype.getTestPaths
  const narrowed = api.guarded('inputs', (found: { tests: FoundFile[] }) => {
    take(found.tests)
    return { ...found, tests: found.tests.filter(({ path }) => api.selects(path)) }
  })
  SearchSource.prototype.getTestPaths = async function (...query) {
    const found = await getTestPaths.apply(this, query)
    return narrowed(found) ?? found
  }
}

function overrides({ instructions, mayBeEmpty }: ListenerApi): Argv {
  const { isPassive, targets, replaces, jobs, shard, again, only } = instructions
  const argv: Argv = { watch: false, watchAll: false }
  // Without `ci` a missing snapshot is written, and its test passes. With `bail` some files would not run.
  if (!isPassive || again)
    Object.assign(argv, { ci: true, updateSnapshot: false, testLocationInResults: true, bail: 0 })
  if (mayBeEmpty) argv.passWithNoTests = true
  if (replaces && targets.length > 0) argv._ = targets.map(patternOf)
  if (jobs) Object.assign(argv, { maxWorkers: String(jobs), runInBand: false })
  if (shard) argv.shard = `${shard.index}/${shard.count}`
  if (again?.files) argv.shard = undefined
  // Some of the tests would miss a threshold, and overwrite the coverage of all.
  if (again || only) Object.assign(argv, { coverage: false, collectCoverage: false })
  if (again?.update) Object.assign(argv, { ci: false, updateSnapshot: true })
  return argv
}

/** Jest's patterns are regular expressions, which a path such as `app/[id]/a.test.js` would fail to match. */
function patternOf(target: string): string {
  const isPath = /\.[cm]?[jt]sx?$/.test(target) && !/[\\*^$|]/.test(target)
  return isPath ? target.replace(/[.+?()[\]{}]/g, '\\$&') : target
}

interface TestFile {
  path: string
}

/** Jest calls these on every reporter that has them. Its summary reporter has neither. */
interface FileEvents {
  onTestFileStart?(file: TestFile): void
  onTestFileResult?(file: TestFile, result: { testResults: { fullName: string; status: string }[] }): void
}

function tellProgress(reporter: FileEvents, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  reporter.onTestFileStart = guarded('progress', ({ path }) => tell({ kind: 'began', name: relative('.', path) }))
  reporter.onTestFileResult = guarded('progress', ({ path }, { testResults }) => {
    tell({ kind: 'left', name: relative('.', path) })
    for (const { fullName, status } of testResults)
      tell({ kind: 'ended', name: fullName, hasFailed: status === 'failed' })
  })
}
