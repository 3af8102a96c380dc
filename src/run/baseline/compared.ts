import type { Folders } from '../../checkout/paths.js'
import { type Baseline, compare, type NoBaseline } from '../../model/compare.js'
import { isComplete } from '../../model/gate.js'
import { withHistory } from '../../model/history.js'
import { withRemarks } from '../../model/results.js'
import type { Leg, Report, Results } from '../../model/types.js'
import type { Settings } from '../../settings/options.js'
import { absentAmong } from './absent.js'
import { remarksOnAbsent } from './missed.js'
import { problemsOfRemoved, problemsOfSkipped } from './passed-over.js'

/** The results compared with the baseline, and with any sign that the run ended before its tests did. */
export function comparedWith(
  results: Results,
  baseline: Baseline | NoBaseline,
  leg: Leg,
  settings: Settings,
  folders: Folders,
): Results {
  const { slowerBy, shard, failOn, run } = settings
  const partial = shard !== undefined
  const { marked, gone, hasAllLegs } = compare(results, baseline, { slowerBy, partial, leg })
  if (!marked.baseline || !('report' in baseline)) return marked

  const { report } = baseline
  const isSameSelection = hasAllLegs && selectsAlike(results, report, settings)
  const absent = absentAmong(gone, results.tests, isSameSelection, folders)
  const stillThere = new Set(absent.map(({ test }) => test))
  const unfound = gone.filter((test) => !stillThere.has(test))
  const removed = unfound.map(({ name, suite }) => ({ name, suite }))
  const compared = withHistory({ ...marked, baseline: { ...marked.baseline, removed } }, report)
  const needsProof = failOn.includes('new') && !partial
  const needsBenches = failOn.includes('slower') && isSameSelection
  const comparison = { results, baseline: report, isSameSelection, needsProof, needsBenches, run }
  const judged = withRemarks(compared, remarksOnAbsent(absent, comparison))
  const mayHideStop = needsProof && isSameSelection && !results.selection?.announced && isComplete(judged)
  if (!mayHideStop) return judged
  const problems = [
    ...problemsOfSkipped(judged.tests, folders),
    ...problemsOfRemoved(unfound, judged.tests, report, folders),
  ]
  return withRemarks(judged, { problems })
}

/** Where goldgate only read the results, nothing says that they are meant to be fewer. */
function selectsAlike({ selection }: Results, baseline: Report, { tests, args, envs }: Settings): boolean {
  if (!selection) return true
  if (!baseline.selection) return tests.length + args.length + envs.length === 0
  return selection.keys.join() === baseline.selection.keys.join()
}
