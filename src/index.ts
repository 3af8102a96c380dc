import { maskerIn } from './checkout/env-files.js'
import { findFolders } from './checkout/paths.js'
import { readStream } from './formats/read.js'
import type { ChangeList } from './model/change-list.js'
import { type GateOptions, gate as giveVerdict } from './model/gate.js'
import { migrated } from './model/migrate.js'
import type { Report, Results } from './model/types.js'
import { runPipeline } from './pipeline.js'
import { silentLog } from './process/log.js'
import { changeListOf } from './render/change-list.js'
import { renderMarkdown as renderReport } from './render/markdown/document.js'
import type { MarkdownOptions } from './render/markdown/options.js'
import { reviewOf } from './review/review.js'
import { resolveFindings } from './run/resolve.js'
import { parseSettings, type Settings } from './settings/options.js'
import { sanitize } from './text/sanitize.js'

export type { ChangeList, ListedChange } from './model/change-list.js'
export type { GateOptions } from './model/gate.js'
export type { Counts, Diff, Problem, Report, Results, TestResult } from './model/types.js'
export type { MarkdownOptions } from './render/markdown/options.js'

/** The action's inputs of the same names, in camel case. */
export interface RunOptions extends GateOptions {
  runner?: string
  tests?: readonly string[]
  args?: string
  envs?: readonly string[]
  runnerVersion?: string
  run?: string
  results?: readonly string[]
  /** Globs of snapshots, which are compared with the default branch. */
  changes?: readonly string[]
  update?: string
  format?: string
  workingDirectory?: string
  jobs?: number | 'auto'
  timeout?: number
  retries?: number
  /** `i/n`. */
  shard?: string
  /** The path of a results.json. */
  baseline?: string
  slowerBy?: number
  sameName?: 'separate' | 'retries'
  keepEnv?: readonly string[]
  coverage?: readonly string[]
  minCoverage?: number
  outputDir?: string
  export?: readonly string[]
  /** Aborting stops the tests. The report still has those that ran. */
  signal?: AbortSignal
}

export interface ReadOptions extends Pick<RunOptions, 'format' | 'workingDirectory'> {
  /** What problems call the stream, such as a file's name. */
  source?: string
}

function settingsOf(options: object): Settings {
  return parseSettings(({ key, scope }) =>
    scope === 'action' || scope === 'publish'
      ? undefined
      : [(options as Record<string, unknown>)[key] ?? []].flat().join('\n'),
  )
}

/** Counts the results and gives the verdict. Throws for wrong options, which must not loosen the gate. */
export function gate(results: Results, { name, failOn, allowEmpty }: GateOptions = {}): Report {
  return giveVerdict(results, settingsOf({ name, failOn, allowEmpty }))
}

/** Runs tests or reads results, prints nothing, and gives the report. Rejects only for wrong options. */
export async function run(options: RunOptions = {}): Promise<Report> {
  const { signal = new AbortController().signal } = options
  return (await runPipeline(settingsOf(options), { start: '.', env: process.env, signal, log: silentLog })).review
    .report
}

/** Reads results in any format. A broken stream gives a problem, not a rejection. */
export async function readResults(
  input: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> | Uint8Array,
  options: ReadOptions = {},
): Promise<Results> {
  const { format, workingDirectory } = settingsOf(options)
  const folders = findFolders('.', workingDirectory)
  const stream = typeof input === 'string' || input instanceof Uint8Array ? [input] : input
  const results = resolveFindings(await readStream(stream, { name: options.source ?? 'The stream' }, format), folders)
  return sanitize(results, maskerIn(folders, process.env).redact)
}

/** The job summary or the comment, for a report of any release. */
export function renderMarkdown(report: Report, options?: MarkdownOptions): string {
  return renderReport(migrated(report), options)
}

/** The changes of a report of any release, as `--reporter changes` prints them. */
export function listChanges(report: Report, { maxBytes }: { maxBytes?: number } = {}): ChangeList {
  return changeListOf(reviewOf(migrated(report)), maxBytes)
}
