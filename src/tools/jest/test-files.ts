import type { Hearing } from '../../listener/api.js'
import { afterLoad } from '../../listener/modules.js'

// Only the code that runs a test file knows whether `.only` left tests out, and for which project it ran.
// That may be in a worker, so the answer travels with the file's result.

export interface FileResult {
  testFilePath: string
  numPendingTests: number
  displayName?: { name: string }
  testResults: TestCase[]
  /** Absent under another runner than jest-circus. */
  goldgate?: { isFocused?: boolean; project?: string }
}

interface TestCase {
  ancestorTitles: string[]
  title: string
  failureDetails?: ({ matcherResult?: { name?: string; expected?: unknown; actual?: unknown } } | undefined)[]
}

/** Before Jest 28 its id was called its name. */
export interface ProjectConfig {
  id?: string
  name?: string
}

type RunFile = (
  globalConfig: unknown,
  config: ProjectConfig,
  environment: Environment,
  ...rest: unknown[]
) => Promise<FileResult>

interface Environment {
  global: Record<symbol, { hasFocusedTests?: boolean } | undefined>
}

interface Workers {
  Worker: new (path: string, options?: { forkOptions?: object }) => object
}

export function tellMismatches(files: FileResult[], hearing: Hearing): void {
  for (const { testFilePath: file, testResults } of files) {
    for (const { ancestorTitles, title, failureDetails = [] } of testResults) {
      for (const detail of failureDetails) {
        const { name = '', expected, actual } = detail?.matcherResult ?? {}
        if (!name.endsWith('Snapshot') || typeof actual !== 'string') continue
        const titles = [...ancestorTitles, title]
        hearing.mismatch({ file, titles, expected: typeof expected === 'string' ? expected : undefined, actual })
      }
    }
  }
}

const requiring = (listener: string): string => `--require=${listener}`

/** In Jest's own process. `listener` is the file that its workers are to load. */
export function markResults(listener: string): void {
  markOwnResults()
  afterLoad<Workers>(['jest-worker/build/index.js'], (workers) => {
    if (typeof workers?.Worker !== 'function') return undefined
    const Worker = new Proxy(workers.Worker, {
      construct(own, [path, options], target) {
        if (!/jest-runner.*testWorker/.test(path)) return Reflect.construct(own, [path, options], target)
        // Jest leaves these out too, since only one process can have the debugger's port.
        const execArgv = [requiring(listener), ...process.execArgv.filter((word) => !/^--(?:debug|inspect)/.test(word))]
        return new own(path, { ...options, forkOptions: { execArgv, ...options?.forkOptions } })
      },
    })
    return Object.create(workers, { Worker: { value: Worker, enumerable: true } })
  })
}

/** In any other process than a worker, it does nothing. */
export function markResultsIfWorker(listener: string): void {
  if (process.execArgv[0] !== requiring(listener)) return
  process.execArgv.shift()
  markOwnResults()
}

function markOwnResults(): void {
  afterLoad<RunFile | { default?: RunFile }>(['jest-circus/runner.js', 'jest-circus/build/runner.js'], (runner) => {
    const runFile = typeof runner === 'function' ? runner : runner?.default
    if (typeof runFile !== 'function') return undefined
    const marking: RunFile = (globalConfig, config, environment, ...rest) =>
      runFile(globalConfig, config, environment, ...rest).then((result) => ({
        ...result,
        goldgate: { isFocused: hasFocusedTests(environment), project: config?.id ?? config?.name },
      }))
    return marking
  })
}

function hasFocusedTests(environment: Environment | undefined): boolean | undefined {
  const globals = environment?.global ?? {}
  const state = Object.getOwnPropertySymbols(globals).find(({ description }) => description === 'JEST_STATE_SYMBOL')
  return state && globals[state]?.hasFocusedTests
}
