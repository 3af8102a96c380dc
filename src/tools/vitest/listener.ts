import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { expectMethods } from '../../listener/modules.js'
import { withMore, withoutTargets } from '../../listener/words.js'
import { focusOf, mismatchesIn, reportOf, type State, type Task } from './report.js'

// A --reporter flag would take the place of the configured reporters. So the listener reads Vitest's own state.

const POLL_MS = 200

/** A test file, as `[project, path]` before Vitest 2.1. */
type Specification = { project?: unknown; moduleId?: string; 0?: unknown; 1?: string }

interface Vitest {
  config: Record<string, unknown> & { snapshotOptions: { updateSnapshot: string }; coverage: { enabled: boolean } }
  state: State
  snapshot: { summary: { added: number; updated: number } }
  logger: { error(...parts: unknown[]): void }
  cancelCurrentRun(reason: string): Promise<void>
  reportCoverage?(...parts: unknown[]): Promise<void>
  close(): Promise<void>
  start(filters?: string[]): Promise<unknown>
  runFiles(files: Specification[], ...rest: unknown[]): Promise<unknown>
  /** The second is its name before Vitest 3. */
  getModuleSpecifications?(file: string): Specification[]
  getProjectsByTestFile?(file: string): Specification[]
}

const OWN_PROGRAM = /\/vitest\/(?:vitest\.mjs|dist\/cli\.js)$/
const NOT_FOR_RERUNS = /^(?:run|watch|dev|-u|-w|--(?:run|watch|update|coverage))(?:=|$)/
const MAX_SCRIPT_BYTES = 100_000

export function listen(api: ListenerApi): void {
  const isCommandLine = OWN_PROGRAM.test(api.program)
  const home = isCommandLine ? api.program.replace(OWN_PROGRAM, '/vitest') : importedBy(api.program)
  if (!home) return
  const words = process.argv.slice(2)
  const { args, jobs } = api.instructions
  const takesJobs = isCommandLine && ![...words, ...args].some((word) => /^--max-?workers/i.test(word))
  const workers = jobs && takesJobs ? [`--maxWorkers=${jobs}`] : []
  if (isCommandLine) process.argv.splice(2, words.length, ...withMore(words, [...workers, ...args]))
  const hear = (vitest: Vitest, filters: string[] = []): void => {
    const flags = isCommandLine ? withoutTargets(words, filters) : []
    const hearing = api.begin({ flags: flags.filter((word) => !NOT_FOR_RERUNS.test(word)) })
    if (jobs && !takesJobs) hearing.refuse('jobs')
    if (args.length > 0 && !isCommandLine) hearing.refuse('args')
    api.guarded('snapshots', obeyOnSnapshots)(vitest, api)
    api.guarded('inputs', obey)(vitest, api)
    api.guarded('endings', remarkOn)(vitest, hearing)
    tellProgress(vitest.state, api, hearing)
    const report = (): void => {
      process.off('exit', report)
      const shared = api.guarded('inputs', sharedFiles)(vitest) ?? new Set()
      const snapshot = api.guarded('snapshots', writtenBy)(vitest)
      api.guarded('results', () => hearing.write(JSON.stringify({ ...reportOf(vitest.state, shared), snapshot })))()
      api.guarded('focus', remarkOnFocus)(vitest, hearing)
      api.guarded('values', tellMismatches)(vitest, hearing)
      hearing.finish()
    }
    process.on('exit', report)
    // A script may go on to start it again.
    if (isCommandLine) return
    const { close } = vitest
    vitest.close = async () => {
      vitest.close = close
      await vitest.close()
      report()
    }
  }
  api.beforeProgram(() => catchStart(join(home, 'dist'), api, hear))
}

/** Vitest's folder, if the program is a script of the project's own that starts it through its API. */
function importedBy(program: string): string | undefined {
  try {
    const isScript = !program.includes('/node_modules/') && statSync(program).size < MAX_SCRIPT_BYTES
    const importsIt = isScript && readFileSync(program, 'utf8').includes('vitest/node')
    return importsIt ? dirname(createRequire(program).resolve('vitest/package.json')) : undefined
  } catch {
    return undefined
  }
}

async function catchStart(
  dist: string,
  api: ListenerApi,
  hear: (vitest: Vitest, filters?: string[]) => void,
): Promise<void> {
  const load = (file: string): Promise<Record<string, { name?: string; prototype: unknown } | undefined>> =>
    import(pathToFileURL(join(dist, file)).href)
  // The package exports the class only as a type.
  const chunks = existsSync(join(dist, 'chunks')) ? readdirSync(join(dist, 'chunks')) : []
  const chunk = chunks.find((name) => name.startsWith('cli-api.'))
  const exported = chunk ? Object.values(await load(`chunks/${chunk}`)) : []
  const prototype = exported.find((value) => value?.name === 'Vitest')?.prototype as Vitest | undefined
  if (prototype) {
    expectMethods(prototype, 'start')
    const start = prototype.start
    prototype.start = function (filters) {
      if (api.isBusy()) return start.call(this, filters)
      hear(this, filters)
      const { replaces, targets } = api.instructions
      return start.call(this, replaces && targets.length > 0 ? targets : filters)
    }
    return
  }
  // Older versions hide the class altogether, but hand its instance to each reporter.
  for (const reporter of Object.values(await load('reporters.js'))) {
    const own = reporter?.prototype as { onInit?(vitest: Vitest): unknown } | undefined
    const onInit = own?.onInit
    if (!own || !onInit) continue
    own.onInit = function (vitest) {
      if (!api.isBusy()) hear(vitest)
      return onInit.call(this, vitest)
    }
  }
}

/** After a bail the tests that are left look skipped, and a missed threshold only sets the exit code. */
function remarkOn(vitest: Vitest, hearing: Hearing): void {
  expectMethods(vitest, 'cancelCurrentRun')
  expectMethods(vitest.logger, 'error')
  const { cancelCurrentRun, reportCoverage, logger } = vitest
  vitest.cancelCurrentRun = (reason) => {
    vitest.cancelCurrentRun = cancelCurrentRun
    hearing.remark({ kind: 'stop', text: 'Vitest stopped early, so some tests may not have run. Remove bail.' })
    return cancelCurrentRun.call(vitest, reason)
  }
  if (!reportCoverage) return
  vitest.reportCoverage = async (...parts) => {
    const [code, log] = [process.exitCode, logger.error]
    const lines: string[] = []
    logger.error = (...words) => {
      lines.push(words.join(' '))
      log.apply(logger, words)
    }
    process.exitCode = undefined
    try {
      await reportCoverage.apply(vitest, parts)
      if (process.exitCode) hearing.remark({ kind: 'error', text: lines.join('\n') })
    } finally {
      logger.error = log
      process.exitCode ||= code
    }
  }
}

function remarkOnFocus({ state, config }: Vitest, hearing: Hearing): void {
  for (const file of state.getFiles()) {
    const kind = focusOf(file, config.allowOnly !== false)
    if (kind && file.filepath) hearing.remark({ kind, text: file.filepath })
  }
}

function tellMismatches({ state }: Vitest, hearing: Hearing): void {
  for (const file of state.getFiles()) for (const own of mismatchesIn(file, file.filepath ?? '')) hearing.mismatch(own)
}

const writtenBy = ({ snapshot: { summary } }: Vitest): object => ({ added: summary.added, updated: summary.updated })

/** Outside CI a missing snapshot is written, and its test passes. */
function obeyOnSnapshots({ config }: Vitest, { instructions: { isPassive, again } }: ListenerApi): void {
  if (!isPassive || again) config.snapshotOptions.updateSnapshot = again?.update ? 'all' : 'none'
}

/** The files that run in several projects. A shard may have only one of those. */
function sharedFiles(vitest: Vitest): Set<string> {
  const specificationsOf = vitest.config.shard
    ? (vitest.getModuleSpecifications ?? vitest.getProjectsByTestFile)
    : undefined
  const shared = new Set<string>()
  const projects = new Map<string, string | undefined>()
  for (const { filepath = '', projectName } of vitest.state.getFiles()) {
    const all = specificationsOf ? specificationsOf.call(vitest, filepath).map((own) => own.project ?? own[0]) : []
    if (new Set(all).size > 1 || (projects.has(filepath) && projects.get(filepath) !== projectName))
      shared.add(filepath)
    projects.set(filepath, projectName)
  }
  return shared
}

function obey(vitest: Vitest, api: ListenerApi): void {
  const { config, runFiles } = vitest
  const { shard, again, only, replaces, targets } = api.instructions
  config.watch = false
  if (api.mayBeEmpty) config.passWithNoTests = true
  if (shard) config.shard = shard
  if (again?.files) config.shard = undefined
  if (again || only) config.coverage.enabled = false
  // An older version has had no filters from goldgate.
  const isNamed = (path: string): boolean =>
    !replaces || targets.length === 0 || targets.some((target) => path.includes(target.replace(/^\.\//, '')))
  const selected = api.guarded('inputs', (files: Specification[]) =>
    files.filter(({ moduleId, 1: path = '' }) =>
      moduleId ? api.selects(moduleId) : api.selects(path) && isNamed(path),
    ),
  )
  expectMethods(vitest, 'runFiles')
  vitest.runFiles = (files, ...rest) => runFiles.call(vitest, selected(files) ?? files, ...rest)
}

/** Looks at Vitest's state from time to time, which is the same in every version, as its reporters' events are not. */
function tellProgress(state: State, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  const told = new WeakMap<Task, string>()
  const visit = (task: Task): void => {
    for (const inner of task.tasks ?? []) visit(inner)
    const now = task.result?.state
    if (task.tasks || !now || told.get(task) === now) return
    told.set(task, now)
    const { name } = task
    tell(now === 'run' ? { kind: 'began', name } : { kind: 'ended', name, hasFailed: now === 'fail' })
  }
  const look = guarded('progress', () => state.getFiles().forEach(visit))
  setInterval(look, POLL_MS).unref()
}
