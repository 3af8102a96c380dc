import { resolve } from 'node:path'
import { buildOutputIn } from '../../checkout/build-output.js'
import { listFiles } from '../../checkout/files.js'
import { dirtyFiles } from '../../checkout/git.js'
import { matcher } from '../../checkout/globs.js'
import { type Folders, isOwnOutput, isWrittenSince, repositoryPath, statOf } from '../../checkout/paths.js'
import type { TestResult } from '../../model/types.js'
import { isJobsOwn } from '../../sandbox/sandbox.js'
import { runsNothing, type Settings } from '../../settings/options.js'
import { some } from '../../text/words.js'
import type { Context, RunnerResults } from '../../tools/context.js'

// What a tool writes on its first run stays, as it would without goldgate.

/** Tells what every run is meant to write, by paths from the root: its reports, its log and its build output. */
export function routineOutputOf(
  { results, coverage, outputDir }: Settings,
  { root, cwd }: Folders,
): (path: string) => boolean {
  const reports = [...results, ...coverage, ...(outputDir ? [outputDir] : [])]
  const isReport = matcher(reports.map((path) => repositoryPath(root, resolve(cwd, path))))
  const isBuildOutput = buildOutputIn(root)
  return (path) => isReport(path) || isBuildOutput(path) || isOwnOutput(statOf(resolve(root, path)))
}

/** The files that were written since `startedMs`, and that `git status` would show. */
export function writtenSince(startedMs: number, ran: RunnerResults, settings: Settings, context: Context): string[] {
  const hasFailed = ran.tests.some(({ status }) => status === 'failed')
  // Nobody will look at the checkout of a job that passed.
  if (runsNothing(settings) || settings.runner === 'none' || (!hasFailed && isJobsOwn(context))) return []
  const { root } = context
  // Outside a repository the root may be any folder, and too large to search after every run.
  const dirty = ran.dirty ?? dirtyFiles(root) ?? (hasFailed ? listFiles(root) : [])
  const isRoutine = routineOutputOf(settings, context)
  return dirty.filter((path) => isWrittenSince(resolve(root, path), startedMs) && !isRoutine(path))
}

export function writtenNotes(written: string[], tests: TestResult[]): string[] {
  // A snapshot that was written is already a failure of its own.
  const isSaid = written.every((path) => tests.some(({ name, status }) => status === 'failed' && name === path))
  return isSaid ? [] : [`Written since the tests began, and left in the checkout: ${some(written.sort(), 10)}.`]
}
