import { type AcceptPlan, type FileWrite, planAcceptance, portable } from '../../../accept/plan.js'
import { type Decision, decide, type Wish, writtenBy } from '../../../review/decision.js'
import { ownReports } from '../artifact-name.js'
import type { Artifact } from '../download.js'
import { oneForEachWorkflow, type Reports, type Shown, type TestedRun } from './reports.js'

/** Its files are what the comments showed, the person chose, and no report objects to. */
export interface Requested extends Decision {
  /** The rest of what was shown and chosen, each with the objection. */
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
  wish: Wish,
  reports: Reports,
): Promise<Requested> {
  const together = await reports.merged(shown.flatMap(({ artifacts }) => artifacts))
  const fitting = shown.flatMap(({ plan }) => portable(plan))
  const choices = shown.flatMap((own) => writtenBy(fitting, own.choices))
  const decision = decide(choices, fitting, wish)
  const offered = decision.writes
  const { decisions } = planAcceptance(reports.vetted(await reports.merged(all)))
  const objectionTo = ({ path }: FileWrite): string | undefined => {
    const { write, withheld } = decisions.get(path) ?? {}
    if (!write) return withheld ?? 'another report disagrees'
    return write.filter ? `git stores it through ${write.filter}` : undefined
  }
  const objections = new Map(offered.map((write) => [write.path, objectionTo(write)]))
  const isRefused = ({ path, twin = '' }: FileWrite): boolean => Boolean(objections.get(path) ?? objections.get(twin))
  const files = [...new Map(offered.map((write) => [write.path, write])).values()]
  return {
    ...decision,
    writes: files.filter((write) => !isRefused(write)),
    vetoed: files
      .filter(isRefused)
      .map(({ path }) => ({ path, reason: objections.get(path) ?? 'it goes with a file that is left out' })),
    plan: planAcceptance(together),
  }
}
