import type { EventEmitter } from 'node:events'
import { resolve } from 'node:path'
import { inspect } from 'node:util'
import type { Ear, Hearing } from '../../listener/ear.js'
import type { Progress } from '../../listener/protocol.js'
import { withMore, withoutTargets } from '../../listener/words.js'

// Mocha has one reporter at a time, so the listener takes the events of its runner.

interface Mocha {
  files: string[]
  options: { parallel?: boolean }
  suite: { suites: { file?: string }[]; tests: { file?: string }[]; bail(): boolean }
  loadFilesAsync(...options: unknown[]): Promise<void>
  run(...callback: unknown[]): Runner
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

export function listen(ear: Ear): void {
  const words = process.argv.slice(2)
  const { isPassive, args, jobs, targets, replaces, again } = ear.orders
  const isCommandLine = OWN_PROGRAM.test(ear.program) || RESPAWNED.test(ear.program)
  if (OWN_PROGRAM.test(ear.program)) {
    const parallel = jobs ? [...(jobs > 1 ? ['--parallel'] : []), `--jobs=${jobs}`] : []
    process.argv.splice(2, words.length, ...withMore(words, [...parallel, ...args]))
  }
  // Outside CI the plugins write a missing snapshot, and its test passes.
  if (isCommandLine && !isPassive && !again?.update) process.env.CI ||= 'true'
  let ownTargets: string[] = []
  ear.afterLoad<Helpers>(['mocha/lib/cli/run-helpers.js', 'mocha/lib/cli/run-helpers.cjs'], (helpers) => ({
    ...helpers,
    runMocha(mocha, options) {
      ownTargets = options.spec ?? []
      const spec = replaces && targets.length > 0 ? targets : options.spec
      return helpers.runMocha(mocha, { ...options, spec, watch: false })
    },
  }))

  const hearings = new WeakMap<Mocha, Hearing>()
  const begin = (mocha: Mocha): Hearing | undefined => {
    if (ear.isBusy()) return hearings.get(mocha)
    const hearing = ear.begin({
      program: isCommandLine ? undefined : ear.wrapperUnless(OWN_PROGRAM),
      flags: withoutTargets(words, ownTargets).filter((word) => !NOT_FOR_RERUNS.test(word)),
    })
    if (!isCommandLine && args.length > 0) hearing.refuse('args')
    if (!isCommandLine && jobs) hearing.refuse('jobs')
    hearings.set(mocha, hearing)
    if (mocha.options.parallel) mocha.files = mocha.files.filter(chooser(mocha.files, ear))
    return hearing
  }
  ear.afterLoad<{ prototype: Mocha }>(['mocha/lib/mocha.js', 'mocha/lib/mocha.cjs'], ({ prototype }) => {
    const { loadFilesAsync, run } = prototype
    prototype.loadFilesAsync = function (...options) {
      begin(this)
      return loadFilesAsync.apply(this, options)
    }
    prototype.run = function (...callback) {
      const hearing = begin(this)
      const runner = run.apply(this, callback)
      if (hearing && !this.options.parallel) leaveOut(this, chooser(this.files, ear))
      if (hearing) record(runner, hearing, this)
      if (hearing?.progress) tellProgress(runner, hearing.progress, this)
      return runner
    }
    return undefined
  })
}

/** Mocha has no shards of its own, so whole files are dealt out. */
function chooser(files: string[], { orders: { shard, again }, selects }: Ear): (file: string) => boolean {
  if (!shard || again?.files) return selects
  const sorted = files.filter(selects).sort()
  const own = new Set(sorted.filter((_, index) => index % shard.count === shard.index - 1).map((file) => resolve(file)))
  return (file) => own.has(resolve(file))
}

/** Every file is loaded, since any of them may set up the others. Only the tests of those not chosen are dropped. */
function leaveOut({ suite, files }: Mocha, isChosen: (file: string) => boolean): void {
  if (files.every(isChosen)) return
  const stays = ({ file }: { file?: string }): boolean => !file || isChosen(file)
  suite.suites = suite.suites.filter(stays)
  suite.tests = suite.tests.filter(stays)
}

/** In the form of Mocha's JSON reporter, with the number of tests that never ended. */
function record(runner: Runner, hearing: Hearing, { suite, options }: Mocha): void {
  const lists = { passes: [] as object[], pending: [] as object[], failures: [] as object[] }
  let ended = 0
  runner.on('pass', (test: Test) => lists.passes.push(caseOf(test)))
  runner.on('pending', (test: Test) => lists.pending.push(caseOf(test)))
  runner.on('fail', (test: Test, error: unknown) => lists.failures.push({ ...caseOf(test), err: failureOf(error) }))
  runner.on('test end', () => ended++)
  runner.once('end', () => {
    // Only the workers know their files' tests.
    const hasBailed = options.parallel && suite.bail() && lists.failures.length > 0
    if (hasBailed) hearing.remark({ kind: 'stop', text: 'Mocha stopped at a failure. Remove bail.' })
    const unfinished = options.parallel ? 0 : runner.grepTotal(suite) - ended
    hearing.write(JSON.stringify({ ...lists, stats: {}, unfinished }))
    hearing.finish()
  })
}

function tellProgress(runner: Runner, tell: (step: Progress) => void, { suite, options }: Mocha): void {
  if (!options.parallel) tell({ kind: 'planned', total: runner.grepTotal(suite) })
  runner.on('test', (test: Test) => tell({ kind: 'began', name: test.fullTitle() }))
  for (const event of ['pass', 'pending', 'fail'])
    runner.on(event, (test: Test) => tell({ kind: 'ended', name: test.fullTitle(), hasFailed: event === 'fail' }))
}

function caseOf(test: Test): object {
  const { title, file, duration } = test
  return { title, file, duration, fullTitle: test.fullTitle(), currentRetry: test.currentRetry?.() }
}

function failureOf(error: unknown): object {
  const { message, stack, expected, actual, showDiff, operator } = Object(error)
  const spelled = (value: unknown): unknown =>
    value === undefined || typeof value === 'string' ? value : inspect(value, AS_LINES)
  return { message, stack, showDiff, operator, expected: spelled(expected), actual: spelled(actual) }
}

const AS_LINES = { depth: 20, compact: false, sorted: true, maxArrayLength: null, maxStringLength: null }
