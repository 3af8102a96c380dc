import { AsyncResource } from 'node:async_hooks'
import { ChildProcess } from 'node:child_process'
import type { EventEmitter } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import type { Hearing } from '../../listener/api.js'

// Each test file runs in a process of its own. If that exits or is killed, the runner never learns what was still
// to come, and may call the file passed. So each process keeps a list of what it owes, which the runner reads last.

/** Names the file for that list. */
const OWED = 'GOLDGATE_OWED'

interface Spawning {
  spawn(options: { args: string[]; envPairs?: string[] }): unknown
}

/**
 * A reporter flag would change what is printed, and a file may use node:test with no flag at all. But every test
 * is an AsyncResource, and the first one is given the stream of events as its `reporter`.
 */
export function onRootTest(hear: (events: EventEmitter) => void): void {
  const known = new WeakSet<object>()
  Object.defineProperty(AsyncResource.prototype, 'reporter', {
    configurable: true,
    set(value: EventEmitter | undefined) {
      Object.defineProperty(this, 'reporter', { value, writable: true, enumerable: true, configurable: true })
      if (value?.constructor?.name !== 'TestsStream' || known.has(value)) return
      known.add(value)
      hear(value)
    },
  })
}

/** In the runner: has the process of each test file load `listener`, and tells what it left unfinished. */
export function watchTestFiles(listener: string, hearing: Hearing): void {
  const folder = dirname(hearing.reportFile)
  const prototype = ChildProcess.prototype as unknown as Spawning
  const { spawn } = prototype
  let started = 0
  prototype.spawn = function (this: ChildProcess, options) {
    if (!options.envPairs?.some((pair) => pair.startsWith('NODE_TEST_CONTEXT='))) return spawn.call(this, options)
    const list = join(folder, `owed-${started++}`)
    this.once('exit', () => {
      const owed: string[] = existsSync(list) ? JSON.parse(readFileSync(list, 'utf8') || '["a test file"]') : []
      for (const text of owed) hearing.remark({ kind: 'unfinished', text })
    })
    const [program = '', ...words] = options.args
    const envPairs = [...options.envPairs, `${OWED}=${list}`]
    return spawn.call(this, { ...options, args: [program, `--require=${listener}`, ...words], envPairs })
  }
}

/** In the process of a test file. Anywhere else it does nothing. */
export function keepListIfAsked(): void {
  const list = process.env[OWED]
  if (!list) return
  delete process.env[OWED]
  process.execArgv.shift()
  const owe = (names: string[]): void => writeFileSync(list, JSON.stringify(names))
  const rest = `the rest of ${relative('.', process.argv[1] ?? '')}`
  const waiting: string[] = []
  let state: 'loading' | 'testing' | 'done' = 'loading'
  let hasFailure = false
  onRootTest((events) => {
    if (state !== 'loading') return
    state = 'testing'
    owe([rest])
    const end = ({ name }: { name: string }): void => {
      if (waiting.includes(name)) waiting.splice(waiting.indexOf(name), 1)
    }
    events.on('test:enqueue', ({ name }) => waiting.push(name))
    events.on('test:pass', end).on('test:fail', end)
    events.on('test:fail', () => {
      hasFailure = true
    })
    events.on('test:plan', ({ nesting }) => {
      if (nesting > 0) return
      state = 'done'
      owe([])
    })
  })
  process.on('beforeExit', () => {
    if (state === 'loading') state = 'done'
  })
  process.on('exit', (code) => {
    const { moduleLoadList = [] } = process as { moduleLoadList?: string[] }
    const exitsEarly = state === 'loading' && code === 0 && moduleLoadList.includes('NativeModule test')
    if (exitsEarly) owe([rest])
    // A last hook may exit to be rid of open handles. The runner may then miss a result, which matters if it is bad.
    const isHarmless = waiting.length === 0 && !hasFailure && code === 0
    if (state === 'testing') owe(isHarmless ? [] : waiting.length > 0 ? waiting : [rest])
  })
}
