import { recordSnapshots } from '../accept/record.js'
import { recoverBackups } from '../checkout/backup.js'
import { expandGlobs } from '../checkout/globs.js'
import { recoverTree } from '../checkout/work-tree.js'
import { InstallError } from '../model/errors.js'
import { onlyProblem, withRemarks } from '../model/results.js'
import { runsNothing, type Settings } from '../settings/options.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { chooseRunner } from './choose.js'
import { runCommand } from './command.js'
import { readResultFiles } from './result-files.js'
import { failingOnRewrites } from './rewritten.js'
import { saveAndRerun } from './save.js'
import { withUpdate } from './update/update.js'

/** Runs the command or the runner, and records what it made of each snapshot. */
export async function runTests(settings: Settings, context: Context): Promise<RunnerResults> {
  const notes = [...recoverTree(context.root), ...recoverBackups(context.root)]
  const once = async (): Promise<RunnerResults> => {
    const startedMs = Date.now()
    const results = await withUpdate(await execute(settings, context), settings, context, startedMs)
    return { ...results, snapshots: recordSnapshots(results, context.root, results.blobs ?? new Map()) }
  }
  const first = await once()
  return withRemarks(settings.save ? await saveAndRerun(first, context, once) : first, { notes })
}

async function execute(settings: Settings, context: Context): Promise<RunnerResults> {
  const { run } = settings
  if (runsNothing(settings)) return readResultFiles(settings, context)
  if (run !== undefined) return failingOnRewrites(context, () => runCommand(run, settings, context))
  if (settings.runner === 'none') return { tests: [], problems: [], reviewOnly: true }
  const matches = expandGlobs('tests', settings.tests, context.cwd)
  const { load, knowsSnapshots } = chooseRunner(settings, matches, context)
  const runner = async (): Promise<RunnerResults> => (await load())(settings, context, matches)
  try {
    return await (knowsSnapshots ? runner() : failingOnRewrites(context, runner))
  } catch (error) {
    if (error instanceof InstallError) return onlyProblem(error.message)
    throw error
  }
}
