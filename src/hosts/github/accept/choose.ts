import { selectedChanges } from '../../../accept/apply.js'
import { type AcceptPlan, type Change, planAcceptance, portable } from '../../../accept/plan.js'
import { withTwins } from '../../../model/snapshots.js'
import { ownReports } from '../artifact-name.js'
import type { Artifact } from '../download.js'
import { oneForEachWorkflow, type Reports, type Shown, type TestedRun } from './reports.js'

export interface Choice {
  /** What the comments showed, the globs select, and no report objects to. */
  changes: Change[]
  /** The rest of what was shown and selected, each with the objection. */
  vetoed: { path: string; reason: string }[]
  /** The plan of the shown reports alone, for what it leaves out. */
  plan: AcceptPlan
}

/** The runs that were shown, and the latest of each other workflow. */
export function runsWithASay(shown: readonly Shown[], runs: readonly TestedRun[]): TestedRun[] {
  const own = shown.map(({ run }) => run)
  const others = runs.filter(({ workflow }) => own.every((run) => run.workflow !== workflow))
  return [...new Set(own), ...oneForEachWorkflow(others)]
}

export function artifactsOf(shown: readonly Shown[], runs: readonly TestedRun[]): Artifact[] {
  return [...shown.flatMap(({ artifacts }) => artifacts), ...runs.flatMap(({ artifacts }) => ownReports(artifacts))]
}

/** Other reports can take a file out of the commit. They can never add one, or change its bytes. */
export async function choose(
  shown: readonly Shown[],
  all: readonly Artifact[],
  globs: readonly string[],
  reports: Reports,
): Promise<Choice> {
  const together = await reports.merged(shown.flatMap(({ artifacts }) => artifacts))
  const offered = shown.flatMap(({ plan, results }) => selectedChanges(portable(plan), results.tests, globs))
  const { decisions } = planAcceptance(reports.vetted(await reports.merged(all)))
  const objectionTo = ({ path }: Change): string | undefined => {
    const { change, withheld } = decisions.get(path) ?? {}
    if (!change) return withheld ?? 'another report disagrees'
    return change.filter ? `git stores it through ${change.filter}` : undefined
  }
  const objections = new Map(offered.map((change) => [change.path, objectionTo(change)]))
  const refused = withTwins(
    [...objections].flatMap(([path, objection]) => (objection ? path : [])),
    together.tests,
  )
  const byPath = new Map(offered.map((change) => [change.path, change]))
  return {
    changes: [...byPath.values()].filter(({ path }) => !refused.has(path)),
    vetoed: [...byPath.keys()]
      .filter((path) => refused.has(path))
      .map((path) => ({ path, reason: objections.get(path) ?? 'it goes with a file that is left out' })),
    plan: planAcceptance(together),
  }
}
