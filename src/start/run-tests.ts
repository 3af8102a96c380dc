import { recordSnapshots } from '../accept/record.js'
import { expandGlobs } from '../checkout/globs.js'
import { justAfterNow, repositoryPath } from '../checkout/paths.js'
import { InstallError } from '../model/errors.js'
import { onlyProblem, withRemarks } from '../model/results.js'
import type { Selection } from '../model/types.js'
import { runCommand } from '../run/command.js'
import { readResultFiles } from '../run/result-files.js'
import { failingOnRewrites } from '../run/rewritten.js'
import { withUpdate } from '../run/update/update.js'
import { runsNothing, type Settings } from '../settings/options.js'
import { fingerprintOf } from '../text/fingerprint.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { ownTestScript } from '../tools/manifest.js'
import { loadRepeater, loadRunner } from '../tools/runners.js'
import { chooseRunner, notesOn } from './choose.js'
import { saveAndRerun } from './save.js'

const NARROWED = 'Only what failed last time has run.'

/** Runs the command or the runner, and records what it made of each snapshot. */
export async function runTests(settings: Settings, context: Context): Promise<RunnerResults> {
  const once = async (): Promise<RunnerResults> => {
    const startedMs = justAfterNow()
    const ran = await execute(settings, context)
    const results = await withSnapshots(ran, settings, context, startedMs)
    if (runsNothing(settings) || results.reviewOnly) return results
    return { ...results, startedMs, isNarrowed: ran.isNarrowed, selection: selectionOf(ran, settings, context) }
  }
  const first = await once()
  const last = settings.save ? await saveAndRerun(first, settings, context, once) : first
  return withRemarks(last, { notes: last.isNarrowed ? [NARROWED] : [] })
}

function selectionOf({ heard, announced, isNarrowed }: RunnerResults, settings: Settings, context: Context): Selection {
  const { root, cwd, env, only } = context
  const { run, tests, args, envs } = settings
  const script = heard ? ownTestScript(cwd, env) : undefined
  const choice = [run, script, repositoryPath(root, cwd), tests, args, envs]
  return { keys: [fingerprintOf(isNarrowed ? [...choice, only] : choice)], announced }
}

/** The results with the new snapshots of their failures. */
export async function withSnapshots(
  ran: RunnerResults,
  settings: Settings,
  context: Context,
  startedMs = justAfterNow(),
): Promise<RunnerResults> {
  const configured = ran.legs ? [] : ran.snapshots
  const repeater = ran.recipe && (await loadRepeater(ran.recipe))
  const setup = { settings, startedMs, repeater, execute: runsNothing(settings) ? undefined : execute }
  const results = await withUpdate(ran, setup, context)
  return { ...results, snapshots: recordSnapshots(results, context.root, results.blobs ?? new Map(), configured) }
}

export async function execute(settings: Settings, context: Context): Promise<RunnerResults> {
  const { run } = settings
  if (runsNothing(settings)) return readResultFiles(settings, context)
  if (run !== undefined) return failingOnRewrites(context, () => runCommand(run, settings, context))
  if (settings.runner === 'none') return { tests: [], problems: [], reviewOnly: true }
  const matches = expandGlobs('tests', settings.tests, context.cwd)
  const { tool, name, knowsSnapshots, others } = await chooseRunner(settings, matches, context)
  const runner = async (): Promise<RunnerResults> => (await loadRunner(tool, name))(settings, context, matches)
  try {
    const results = await (knowsSnapshots ? runner() : failingOnRewrites(context, runner))
    // A runner that hears nothing has listed the tests itself, and given each a result.
    const announced = results.announced ?? (results.heard ? undefined : 'tests')
    return withRemarks({ ...results, announced }, { notes: notesOn(others, results.heard) })
  } catch (error) {
    if (error instanceof InstallError) return onlyProblem(error.message)
    throw error
  }
}
