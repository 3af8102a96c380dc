import { relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { expectMethods } from '../../listener/modules.js'
import type { Progress } from '../../listener/protocol.js'
import { withMore, withoutTargets } from '../../listener/words.js'

// --tap would take the place of AVA's own output, so the listener takes the events that its reporters get.

/** From AVA 8 on, an event comes with its name. */
type Emitted<Data> = Data | { name: string; data: Data }

const dataOf = <Data extends object>(event: Emitted<Data>): Data => ('data' in event ? event.data : event)

interface Filter {
  pattern: string
  lineNumbers?: number[] | null
}

interface Api {
  options: Record<string, unknown> & { projectDir: string; globs: object; match?: string[] }
  on(event: 'run', listener: (event: Emitted<Plan>) => void): void
  run(request?: { files?: string[]; filter?: Filter[] }): Promise<Status>
}

interface Plan {
  files: string[]
  status: Status
}

interface Status {
  on(event: 'stateChange', listener: (event: Emitted<Change>) => void): void
}

interface Change {
  type: string
  title?: string
  testFile?: string
}

interface Globs {
  findTests(options: object): Promise<string[]>
  applyTestFileFilter(options: object): string[]
}

const OWN_PROGRAM = /\/ava\/entrypoints\/cli\.m?js$/
const WATCH = /^(?:-w|--watch)$/
const NOT_FOR_RERUNS = /^(?:-u|--update-snapshots)$/
const UNUSED_EVENTS = ['stats', 'worker-stdout', 'touched-files', 'accessed-snapshots']

export function listen(api: ListenerApi): void {
  if (!OWN_PROGRAM.test(api.program)) return
  const { isPassive, args, again } = api.instructions
  const words = process.argv.slice(2).filter((word) => !WATCH.test(word))
  process.argv.splice(2, Infinity, ...withMore(words, args))
  // Outside CI a missing snapshot is written, and its test passes. In CI an update deletes the snapshots.
  if (!isPassive || again) process.env.AVA_FORCE_CI = again?.update ? 'not-ci' : 'ci'
  const load = (file: string) => import(pathToFileURL(api.program.replace(OWN_PROGRAM, `/ava/lib/${file}`)).href)

  api.beforeProgram(async () => {
    const { prototype } = (await load('api.js')).default as { prototype: Api }
    const globs: Globs = await load('globs.js')
    expectMethods(prototype, 'run', 'on')
    const run = prototype.run
    prototype.run = async function ({ filter = [], ...request } = {}) {
      const patterns = filter.map(({ pattern }) => pattern)
      const hearing = api.begin({
        program: api.wrapperUnless(OWN_PROGRAM),
        flags: withoutTargets(words, patterns).filter((word) => !NOT_FOR_RERUNS.test(word)),
      })
      api.guarded('inputs', obey)(this, api)
      const isFiltered = Boolean(this.options?.match?.length) || filter.some(({ lineNumbers }) => lineNumbers?.length)
      this.on(
        'run',
        api.guarded('results', (event) => record(dataOf(event), api, hearing)),
      )
      if (!isFiltered)
        this.on(
          'run',
          api.guarded('focus', (event) => remarkOnFocus(dataOf(event), api, hearing)),
        )
      const files = await chosenFiles(this, patterns, globs, api).catch(() => api.stepAside('inputs'))
      if (files?.length === 0) {
        hearing.write(`${JSON.stringify({ type: 'end' })}\n`)
        process.exit(0)
      }
      return run.call(this, { ...request, filter, files })
    }
  })
}

function obey({ options }: Api, { instructions: { isPassive, jobs, shard, again } }: ListenerApi): void {
  if (!isPassive || again) options.updateSnapshots = Boolean(again?.update)
  if (jobs) options.concurrency = jobs
  if (shard) options.parallelRuns = { currentIndex: shard.index - 1, totalRuns: shard.count }
  if (again?.files) options.parallelRuns = null
}

/** Undefined leaves the choice to AVA. */
async function chosenFiles(
  { options }: Api,
  own: string[],
  globs: Globs,
  api: ListenerApi,
): Promise<string[] | undefined> {
  const { targets, replaces, again, only } = api.instructions
  if (targets.length === 0 && !again?.files && !only) return undefined
  const { projectDir: cwd, providers = [] } = options
  const testFiles = await globs.findTests({ cwd, ...options.globs })
  const filter = replaces && targets.length > 0 ? targets.map((target) => relative(cwd, target) || '.') : own
  const named = filter.length > 0 ? globs.applyTestFileFilter({ cwd, filter, providers, testFiles }) : testFiles
  return named.filter(api.selects)
}

/** An event on each line. */
function record({ files, status }: Plan, { guarded }: ListenerApi, hearing: Hearing): void {
  hearing.write(`${JSON.stringify({ type: 'plan', files })}\n`)
  const plain = (key: string, value: unknown): unknown => {
    if (key === 'originalError' || key === 'pendingTestsLogs' || key === 'pendingTests') return undefined
    return key === 'chunk' ? Buffer.from(Object(value).data ?? Object.values(Object(value))).toString() : value
  }
  const take = (event: Emitted<Change>): void => {
    const change = dataOf(event)
    if (!UNUSED_EVENTS.includes(change.type)) hearing.write(`${JSON.stringify(change, plain)}\n`)
    const step = hearing.progress && progressOf(change)
    if (step) hearing.progress?.(step)
  }
  status.on('stateChange', guarded('results', take))
}

/** Where no filter chooses among the tests, only `.only` keeps one that is declared from being selected. */
function remarkOnFocus({ status }: Plan, { guarded }: ListenerApi, hearing: Hearing): void {
  const counts = new Map<string, { declared: number; selected: number }>()
  const take = (event: Emitted<Change>): void => {
    const { type, testFile = '' } = dataOf(event)
    const { declared = 0, selected = 0 } = counts.get(testFile) ?? {}
    if (type === 'declared-test') counts.set(testFile, { declared: declared + 1, selected })
    if (type === 'selected-test') counts.set(testFile, { declared, selected: selected + 1 })
    const hasChosen = type === 'worker-finished' && selected > 0 && selected < declared
    if (hasChosen) hearing.remark({ kind: 'focused', text: testFile })
  }
  status.on('stateChange', guarded('focus', take))
}

/** AVA does not say when a test starts, so its file stands for it. */
function progressOf({ type, title = '', testFile = '' }: Change): Progress | undefined {
  if (type === 'selected-test') return { kind: 'began', name: relative('.', testFile) }
  if (type === 'worker-finished' || type === 'worker-failed') return { kind: 'left', name: relative('.', testFile) }
  if (type !== 'test-passed' && type !== 'test-failed') return undefined
  return { kind: 'ended', name: title, hasFailed: type === 'test-failed' }
}
