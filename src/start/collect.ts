import type { Fetched } from '../formats/stored/load.js'
import { isComplete } from '../model/gate.js'
import { mergeReports } from '../model/merge.js'
import { joinResults, withRemarks } from '../model/results.js'
import { withConflicts } from '../run/conflicts.js'
import { readResultFiles } from '../run/result-files.js'
import { whileTidying } from '../sandbox/slots.js'
import { ownUpdate, runsNothing, type Settings } from '../settings/options.js'
import { type Context, joinRuns, type RunnerResults } from '../tools/context.js'
import { namesOutputFile } from '../tools/snapshot-files.js'

const CANCELLED = 'The run was cancelled.'

/** Runs whatever the settings ask for and reads its results. `fetch` gets what `artifacts` names. */
export async function collect(
  settings: Settings,
  context: Context,
  fetch?: () => Promise<Fetched>,
): Promise<RunnerResults> {
  const fetched = settings.artifacts.length > 0 ? await fetch?.() : undefined
  const results = fetched
    ? fromFetched(fetched, settings)
    : withConflicts(await whileTidying(context, () => fromHere(settings, context)), context.root)
  return context.signal.aborted && isComplete(results)
    ? withRemarks(results, { problems: [{ message: CANCELLED }] })
    : results
}

function fromFetched({ reports, blobs }: Fetched, { allowEmpty }: Settings): RunnerResults {
  const problems = reports.filter((report) => typeof report === 'string').map((message) => ({ message }))
  const stored = reports.filter((report) => typeof report !== 'string')
  return { ...joinResults([{ tests: [], problems }, mergeReports(stored, allowEmpty)]), blobs }
}

async function fromHere(settings: Settings, context: Context): Promise<RunnerResults> {
  if (runsNothing(settings) && !ownUpdate(settings)) {
    const read = await readResultFiles(settings, context)
    return read.tests.some((test) => test.compared || namesOutputFile(test))
      ? (await import('./run-tests.js')).withSnapshots(read, settings, context)
      : read
  }
  const { runTests } = await import('./run-tests.js')
  const ran = await runTests(settings, context)
  return settings.run === undefined && settings.runner !== 'auto' && settings.results.length > 0
    ? joinRuns([ran, await readResultFiles(settings, context)])
    : ran
}
