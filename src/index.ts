import { silentLog } from './context.js'
import { runPipeline } from './pipeline.js'
import type { GateOptions } from './report/gate.js'
import type { Report } from './report/model.js'
import { parseSettings } from './settings.js'

export type { Counts, Diff, Problem, Report, TestResult } from './report/model.js'

/** The action's inputs of the same names, in camel case. */
export interface RunOptions extends GateOptions {
  runner?: string
  tests?: readonly string[]
  args?: string
  envs?: readonly string[]
  runnerVersion?: string
  run?: string
  results?: readonly string[]
  format?: string
  workingDirectory?: string
  jobs?: number | 'auto'
  timeout?: number
  outputDir?: string
  /** Aborting stops the tests. The report still has those that ran. */
  signal?: AbortSignal
}

/** Runs tests or reads results, prints nothing, and gives the report. Rejects only for wrong options. */
export async function run(options: RunOptions = {}): Promise<Report> {
  const { signal = new AbortController().signal, ...inputs } = options
  const settings = parseSettings(({ key }) => [(inputs as Record<string, unknown>)[key] ?? []].flat().join('\n'))
  return (await runPipeline(settings, { start: '.', env: process.env, signal, log: silentLog })).report
}
