import type { EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import * as path from 'node:path'
import { resolve } from 'node:path'
import { PassThrough } from 'node:stream'
import { fileURLToPath } from 'node:url'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import type { Input } from '../../listener/protocol.js'
import { keepListIfAsked, onRootTest, watchTestFiles } from './watch.js'

const EVENTS = ['start', 'pass', 'fail', 'plan', 'diagnostic', 'stdout', 'stderr'].map((name) => `test:${name}`)
const WATCH = /^--watch(?:-path=.*|-preserve-output)?$/
const DESTINATION = '--test-reporter-destination'
const UPDATE = '--test-update-snapshots'

keepListIfAsked()

export function listen(api: ListenerApi): void {
  const isRunner = process.execArgv.includes('--test')
  if (isRunner || api.instructions.again) obey(api, isRunner)
  onRootTest((events) => {
    const tap = api.isBusy() ? undefined : tapReporter()
    if (!tap) return
    const { args, jobs, shard, targets } = api.instructions
    const asked = { args: args.length, jobs, shard, tests: targets.length }
    const hearing = api.begin({
      flags: process.execArgv.filter((word) => !/^--test(?:$|-shard=)/.test(word)),
    })
    // Only `node --test` has flags for them.
    for (const input of Object.keys(asked) as Input[]) if (asked[input] && !isRunner) hearing.refuse(input)
    watchTestFiles(__filename, hearing)
    events.on(
      'test:coverage',
      api.guarded('endings', ({ summary }) => remarkOnThresholds(summary, hearing)),
    )
    if (heedsOnly(isRunner)) remarkOnFiles(events, hearing)
    tellProgress(events, api, hearing)
    tellMismatches(events, api, hearing)
    writeTap(events, tap, hearing).catch(() => api.stepAside('results'))
  })
}

/** From Node 22 on, `only` needs no flag unless each file has a process of its own. */
function heedsOnly(isRunner: boolean): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ')
  const isOneProcess = !isRunner || /test-isolation[= ]none/.test(flags)
  return flags.includes('--test-only') || (isOneProcess && Number.parseInt(process.versions.node, 10) >= 22)
}

function remarkOnFiles(events: EventEmitter, hearing: Hearing): void {
  const known = new Set<string>()
  events.on('test:start', (test?: { file?: string }) => {
    if (!test?.file || known.has(test.file)) return
    known.add(test.file)
    hearing.remark({ kind: 'focusable', text: test.file.startsWith('file:') ? fileURLToPath(test.file) : test.file })
  })
}

interface TestEvent {
  name: string
  nesting: number
  file?: string
  details?: { error?: { cause?: { stack?: string; expected?: unknown; actual?: unknown } } }
}

/** The report spells a tab or a line end as `\t` or `\n`, and keeps no space around a title. */
const asInTap = (title: string): string =>
  title.replace(/[\t\n\r]/g, (sign) => JSON.stringify(sign).slice(1, -1)).trim()

/** A mismatch is an ordinary failed assertion, which only its stack tells from any other. */
function tellMismatches(events: EventEmitter, { guarded }: ListenerApi, hearing: Hearing): void {
  const groups: string[] = []
  const onStart = ({ name, nesting }: TestEvent): void => {
    groups[nesting] = name
  }
  const onFail = ({ name, nesting, file = '', details }: TestEvent): void => {
    const { stack = '', expected, actual } = details?.error?.cause ?? {}
    if (!stack.includes('test_runner/snapshot') || typeof expected !== 'string' || typeof actual !== 'string') return
    hearing.mismatch({ file, titles: [...groups.slice(0, nesting), name].map(asInTap), expected, actual })
  }
  events.on('test:start', guarded('values', onStart))
  events.on('test:fail', guarded('values', onFail))
}

/** `thresholds` has `line`, where `totals` has `coveredLinePercent`. */
type Coverage = Partial<Record<'thresholds' | 'totals', Record<string, number>>>

function remarkOnThresholds({ thresholds = {}, totals = {} }: Coverage, hearing: Hearing): void {
  for (const [name, threshold] of Object.entries(thresholds)) {
    const percent = totals[`covered${name.charAt(0).toUpperCase()}${name.slice(1)}Percent`] ?? 100
    const text = `The ${name} coverage of ${percent.toFixed(2)}% is under the threshold of ${threshold}%.`
    if (percent < threshold) hearing.remark({ kind: 'error', text })
  }
}

type TapReporter = (events: AsyncIterable<unknown>) => AsyncIterable<string>

/** Undefined before Node 18.17. */
function tapReporter(): TapReporter | undefined {
  try {
    return createRequire(process.execPath)('node:test/reporters').tap
  } catch {
    return undefined
  }
}

async function writeTap(events: EventEmitter, tap: TapReporter, hearing: Hearing): Promise<void> {
  const copy = new PassThrough({ objectMode: true })
  for (const type of EVENTS) events.on(type, (data) => copy.write({ type, data }))
  for await (const text of tap(copy)) hearing.write(text)
}

function obey(api: ListenerApi, isRunner: boolean): void {
  if (api.isRestarted) return
  const { isPassive, args, jobs, shard, again, only } = api.instructions
  const isPartial = Boolean(again ?? only)
  const isDropped = (word: string): boolean =>
    WATCH.test(word) ||
    (word === UPDATE && !isPassive) ||
    (word.startsWith('--test-shard=') && Boolean(again?.files)) ||
    (word === '--experimental-test-coverage' && isPartial)
  const flags = process.execArgv.filter((word) => !isDropped(word))
  if (isRunner && jobs) flags.push(`--test-concurrency=${jobs}`)
  if (isRunner && shard && !again?.files) flags.push(`--test-shard=${shard.index}/${shard.count}`)
  if (isRunner) flags.push(...args)
  if (again?.update) flags.push(UPDATE)
  const own = process.argv.slice(1)
  const files = isRunner ? chosenFiles(own, api) : own
  if (!files) {
    api.begin({ flags: [] }).write('1..0\n')
    process.exit(0)
  }
  const words = [...(isPartial ? withoutCoverageFile(flags) : flags), ...files]
  if (words.join('\0') !== [...process.execArgv, ...own].join('\0')) api.restart(words)
}

/** Some of the tests would overwrite the coverage of all. Reporters and their destinations pair up in order. */
function withoutCoverageFile(flags: string[]): string[] {
  const valuesOf = (flag: string): number[] =>
    flags.flatMap((word, index) => (word.startsWith(`${flag}=`) || flags[index - 1] === flag ? index : []))
  const position = valuesOf('--test-reporter').findIndex((index) => /(?:^|=)lcov$/.test(flags[index] ?? ''))
  const destination = valuesOf(DESTINATION)[position]
  return flags.map((word, index) => {
    if (index !== destination) return word
    return word.startsWith(`${DESTINATION}=`) ? `${DESTINATION}=stderr` : 'stderr'
  })
}

/** Undefined if none of this command's files is to run. */
function chosenFiles(own: string[], { instructions, selects }: ListenerApi): string[] | undefined {
  const { targets, replaces, again, only } = instructions
  const fromHere = (files: string[]): string[] => files.map((file) => path.relative('.', file))
  if (again?.files) return fromHere(again.files)
  if (only)
    return narrowed(replaces && targets.length > 0 ? targets : own, fromHere(only.files.filter(selects)), selects)
  if (targets.length === 0) return own
  return replaces ? targets : narrowed(own, targets, selects)
}

function narrowed(own: string[], targets: string[], selects: ListenerApi['selects']): string[] | undefined {
  const isHere = (target: string): boolean => !target.startsWith('..') && existsSync(target)
  const isCovered = (target: string): boolean => own.length === 0 || own.some((pattern) => covers(pattern, target))
  const chosen = [...own.filter(selects), ...targets.filter((target) => isHere(target) && isCovered(target))]
  return chosen.length > 0 ? [...new Set(chosen.map(path.normalize))] : undefined
}

/** `test/`, or from Node 22 on `test/*.js`, covers `test/a.js`. */
function covers(pattern: string, target: string): boolean {
  const { matchesGlob } = path as { matchesGlob?(file: string, glob: string): boolean }
  if (pattern.includes('*')) return matchesGlob?.(path.normalize(target), path.normalize(pattern)) ?? false
  return !path.relative(pattern, target).startsWith('..')
}

interface Event {
  name: string
  nesting: number
  file?: string
  todo?: boolean | string
}

/** A file, and a test with tests inside it, do not count. */
function tellProgress(events: EventEmitter, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  const on = (type: string, take: (event: Event) => void): unknown => events.on(type, guarded('progress', take))
  const latestAt: string[] = []
  const parents = new Set<string>()
  on('test:dequeue', ({ name, nesting, file }) => {
    if (resolve(name) === file) return
    latestAt[nesting] = name
    const parent = latestAt[nesting - 1]
    if (parent !== undefined) {
      parents.add(parent)
      tell({ kind: 'left', name: parent })
    }
    tell({ kind: 'began', name })
  })
  for (const type of ['test:pass', 'test:fail'])
    on(type, ({ name, todo }) => {
      if (!parents.delete(name)) tell({ kind: 'ended', name, hasFailed: type === 'test:fail' && !todo })
    })
}
