import type { EventEmitter } from 'node:events'
import { resolve } from 'node:path'
import { inspect } from 'node:util'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { expectMethods } from '../../listener/modules.js'
import { withMore, withoutTargets } from '../../listener/words.js'

// Mocha has one reporter at a time, so the listener takes the events of its runner.

interface Mocha {
  files: string[]
  options: { parallel?: boolean }
  suite: Suite
  loadFilesAsync(...options: unknown[]): Promise<void>
  run(...callback: unknown[]): Runner
}

interface Suite {
  file?: string
  suites: Suite[]
  tests: { file?: string }[]
  _onlySuites: Suite[]
  _onlyTests: { file?: string }[]
  bail(): boolean
}

interface Runner extends EventEmitter {
  /** How many of the suite's tests are chosen. */
  grepTotal(suite: unknown): number
}

interface Helpers {
  runMocha(mocha: unknown, options: { spec?: string[]; watch?: boolean }): unknown
}

interface Test {
  title: string
  file?: string
  duration?: number
  fullTitle(): string
  currentRetry?(): number
}

const OWN_PROGRAM = /\/mocha\/bin\/_?mocha(?:\.js)?$/
/** Given flags for Node, Mocha starts itself again on this file. */
const RESPAWNED = /\/mocha\/lib\/cli\/cli\.js$/
const NOT_FOR_RERUNS = /^(?:-w|--watch|--update)$/

export function listen(api: ListenerApi): void {
  const words = process.argv.slice(2)
  const { isPassive, args, jobs, targets, replaces, again } = api.instructions
  const isCommandLine = OWN_PROGRAM.test(api.program) || RESPAWNED.test(api.program)
  if (OWN_PROGRAM.test(api.program)) {
    const parallel = jobs ? [...(jobs > 1 ? ['--parallel'] : []), `--jobs=${jobs}`] : []
    process.argv.splice(2, words.length, ...withMore(words, [...parallel, ...args]))
  }
  // Outside CI the plugins write a missing snapshot, and its test passes.
  if (isCommandLine && !isPassive && !again?.update) process.env.CI ||= 'true'
  let ownTargets: string[] = []
  api.afterLoad<Helpers>(['mocha/lib/cli/run-helpers.js', 'mocha/lib/cli/run-helpers.cjs'], (helpers) => ({
    ...helpers,
    runMocha(mocha, options) {
      ownTargets = options.spec ?? []
      const spec = replaces && targets.length > 0 ? targets : options.spec
      return helpers.runMocha(mocha, { ...options, spec, watch: false })
    },
  }))

  const hearings = new WeakMap<Mocha, Hearing>()
  const begin = (mocha: Mocha): Hearing | undefined => {
    if (api.isBusy()) return hearings.get(mocha)
    const hearing = api.begin({
      program: isCommandLine ? undefined : api.wrapperUnless(OWN_PROGRAM),
      flags: withoutTargets(words, ownTargets).filter((word) => !NOT_FOR_RERUNS.test(word)),
    })
    if (!isCommandLine && args.length > 0) hearing.refuse('args')
    if (!isCommandLine && jobs) hearing.refuse('jobs')
    hearings.set(mocha, hearing)
    api.guarded('inputs', chooseFiles)(mocha, api)
    return hearing
  }
  api.afterLoad<{ prototype: Mocha }>(['mocha/lib/mocha.js', 'mocha/lib/mocha.cjs'], ({ prototype }) => {
    expectMethods(prototype, 'loadFilesAsync', 'run')
    const { loadFilesAsync, run } = prototype
    prototype.loadFilesAsync = function (...options) {
      begin(this)
      return loadFilesAsync.apply(this, options)
    }
    prototype.run = function (...callback) {
      const hearing = begin(this)
      const runner = run.apply(this, callback)
      if (!hearing) return runner
      api.guarded('inputs', leaveOut)(this, api)
      api.guarded('focus', () => remarkOnFocus(this.suite, hearing))()
      api.guarded('results', record)(runner, this, api, hearing)
      api.guarded('progress', tellProgress)(runner, this, api, hearing)
      return runner
    }
    return undefined
  })
}

/** Mocha has no shards of its own, so whole files are dealt out. */
function chooser(files: string[], { instructions: { shard, again }, selects }: ListenerApi): (file: string) => boolean {
  if (!shard || again?.files) return selects
  const sorted = files.filter(selects).sort()
  const own = new Set(sorted.filter((_, index) => index % shard.count === shard.index - 1).map((file) => resolve(file)))
  return (file) => own.has(resolve(file))
}

function chooseFiles(mocha: Mocha, api: ListenerApi): void {
  if (mocha.options.parallel) mocha.files = mocha.files.filter(chooser(mocha.files, api))
}

/** Every file is loaded, since any of them may set up the others. Only the tests of those not chosen are dropped. */
function leaveOut({ suite, files, options }: Mocha, api: ListenerApi): void {
  const isChosen = chooser(files, api)
  if (options.parallel || files.every(isChosen)) return
  const stays = ({ file }: { file?: string }): boolean => !file || isChosen(file)
  suite.suites = suite.suites.filter(stays)
  suite.tests = suite.tests.filter(stays)
}

function remarkOnFocus({ suites, _onlySuites, _onlyTests }: Suite, hearing: Hearing): void {
  for (const { file } of [..._onlySuites, ..._onlyTests])
    if (file) hearing.remark({ kind: 'focused', text: resolve(file) })
  for (const inner of suites) remarkOnFocus(inner, hearing)
}

/** In the form of Mocha's JSON reporter, with the number of tests that never ended. */
function record(runner: Runner, { suite, options }: Mocha, { guarded }: ListenerApi, hearing: Hearing): void {
  const on = (event: string, take: (test: Test, error: unknown) => unknown): unknown =>
    runner.on(event, guarded('results', take))
  const lists = { passes: [] as object[], pending: [] as object[], failures: [] as object[] }
  let ended = 0
  on('pass', (test) => lists.passes.push(caseOf(test)))
  on('pending', (test) => lists.pending.push(caseOf(test)))
  on('fail', (test, error) => lists.failures.push({ ...caseOf(test), err: failureOf(error) }))
  runner.on(
    'fail',
    guarded('values', (test: Test, error: unknown) => tellMismatch(test, error, hearing)),
  )
  on('test end', () => ended++)
  const countUnfinished = guarded('endings', (): number => {
    // Only the workers know their files' tests.
    const hasBailed = options.parallel && suite.bail() && lists.failures.length > 0
    if (hasBailed) hearing.remark({ kind: 'stop', text: 'Mocha stopped at a failure. Remove bail.' })
    return options.parallel ? 0 : runner.grepTotal(suite) - ended
  })
  runner.once('end', () => {
    hearing.write(JSON.stringify({ ...lists, stats: {}, unfinished: countUnfinished() }))
    hearing.finish()
  })
}

function tellProgress(
  runner: Runner,
  { suite, options }: Mocha,
  { guarded }: ListenerApi,
  { progress: tell }: Hearing,
): void {
  if (!tell) return
  const on = (event: string, take: (test: Test) => void): unknown => runner.on(event, guarded('progress', take))
  if (!options.parallel) tell({ kind: 'planned', total: runner.grepTotal(suite) })
  on('test', (test) => tell({ kind: 'began', name: test.fullTitle() }))
  for (const event of ['pass', 'pending', 'fail'])
    on(event, (test) => tell({ kind: 'ended', name: test.fullTitle(), hasFailed: event === 'fail' }))
}

function caseOf(test: Test): object {
  const { title, file, duration } = test
  return { title, file, duration, fullTitle: test.fullTitle(), currentRetry: test.currentRetry?.() }
}

function tellMismatch(test: Test, error: unknown, hearing: Hearing): void {
  const { message, expected, actual } = Object(error)
  if (!/snapshot/i.test(String(message)) || typeof actual !== 'string') return
  const old = typeof expected === 'string' ? expected : undefined
  hearing.mismatch({ file: test.file ?? '', titles: [test.fullTitle()], expected: old, actual })
}

function failureOf(error: unknown): object {
  const { message, stack, expected, actual, showDiff, operator } = Object(error)
  const spelled = (value: unknown): unknown =>
    value === undefined || typeof value === 'string' ? value : inspect(value, AS_LINES)
  return { message, stack, showDiff, operator, expected: spelled(expected), actual: spelled(actual) }
}

const AS_LINES = { depth: 20, compact: false, sorted: true, maxArrayLength: null, maxStringLength: null }
