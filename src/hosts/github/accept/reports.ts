import { type AcceptPlan, digestOf, planAcceptance } from '../../../accept/plan.js'
import { oldSnapshotsIn, vetted } from '../../../accept/vet.js'
import { type Blobs, joinBlobs } from '../../../model/blobs.js'
import { mergeReports } from '../../../model/merge.js'
import { groupBy } from '../../../model/results.js'
import type { Report, Results } from '../../../model/types.js'
import type { Environment } from '../../../process/environment.js'
import { type Choice, choicesOf } from '../../../review/choices.js'
import { reviewOf } from '../../../review/review.js'
import { mergedReport } from '../../../run/changes/merged-report.js'
import { redactor } from '../../../text/secrets.js'
import type { Marker, Offer } from '../../marker.js'
import type { Api } from '../api.js'
import { latestAttempts, ownReports, parseArtifactName } from '../artifact-name.js'
import { type Artifact, downloadReports, listArtifacts } from '../download.js'
import { TESTING_EVENTS } from '../event.js'
import { matching } from '../stored-reports.js'

// A marker is text that others can edit, so it only ever chooses among the runs that the API vouches for.

export interface TestedRun {
  id: number
  workflow: number
  artifacts: Artifact[]
  isOver: boolean
}

/** The reports behind a comment. */
export interface Shown {
  run: TestedRun
  artifacts: Artifact[]
  offer: Offer
  plan: AcceptPlan
  choices: Choice[]
}

/** An artifact that has expired or is damaged. The message says which. */
export class UnreadableReport extends Error {}

/** The runs of the pull request's head that stored anything, the one that a comment would show first. */
export async function testedRuns(api: Api, head: string, from: string | undefined): Promise<TestedRun[]> {
  const listing = api.list(
    (call) => api.rest.actions.listWorkflowRunsForRepo({ ...call, head_sha: head }),
    (data) => data.workflow_runs,
  )
  const runs = []
  for await (const run of listing) {
    // Anyone can open a pull request from a fork with the same commit, and store what they like.
    const { full_name: name, id } = run.head_repository ?? {}
    const isOurs = name ? name === from : id !== undefined && id === run.repository.id
    if (run.head_sha === head && isOurs && TESTING_EVENTS.includes(run.event)) runs.push(run)
  }
  // As in the comment, the pull request's run stands for a push's.
  runs.sort((a, b) => Number(a.event === 'push') - Number(b.event === 'push') || b.id - a.id)
  const tested: TestedRun[] = []
  for (const { id, status, workflow_id: workflow } of runs) {
    const artifacts = await listArtifacts(api, id)
    if (artifacts.length > 0) tested.push({ id, workflow, artifacts, isOver: (status ?? 'completed') === 'completed' })
  }
  return tested
}

/** The first run of each workflow that stored reports. */
export function oneForEachWorkflow(runs: readonly TestedRun[]): TestedRun[] {
  const reporting = runs.filter(({ artifacts }) => ownReports(artifacts).length > 0)
  return [...groupBy(reporting, ({ workflow }) => workflow).values()].map(([first]) => first as TestedRun)
}

/** The stored reports, each fetched once. */
export class Reports {
  blobs: Blobs = new Map()
  private readonly byId = new Map<number, Report>()

  constructor(
    private readonly api: Api,
    private readonly env: Environment,
    private readonly token: string,
  ) {}

  async merged(artifacts: readonly Artifact[]): Promise<Results> {
    return mergeReports(await this.read(artifacts))
  }

  async read(artifacts: readonly Artifact[]): Promise<Report[]> {
    const distinct = [...new Map(artifacts.map((artifact) => [artifact.id, artifact])).values()]
    const missing = distinct.filter(({ id }) => !this.byId.has(id))
    const { reports, blobs } = await downloadReports(this.api, missing, true)
    for (const [index, report] of reports.entries()) {
      if (typeof report === 'string') throw new UnreadableReport(report)
      this.byId.set((missing[index] as Artifact).id, report)
    }
    this.blobs = joinBlobs(this.blobs, blobs)
    return distinct.map(({ id }) => this.byId.get(id) as Report)
  }

  /** A stored report can say anything, so it is held to the same rules again. */
  vetted(results: Results): Results {
    const redact = redactor(this.env, this.token, () => oldSnapshotsIn(results, this.blobs))
    return vetted(results, undefined, this.blobs, redact)
  }

  /** The reports whose plan has the offer's digest. Undefined when none has. */
  async behind(marker: Marker, offer: Offer, runs: readonly TestedRun[]): Promise<Shown | undefined> {
    const named = runs.filter(({ id }) => id === marker.run)
    for (const run of named.length > 0 ? named : runs) {
      const ofStep = run.artifacts.filter(({ name }) => parseArtifactName(name)?.key === marker.key)
      const alone = latestAttempts(ofStep).map((artifact) => [artifact])
      // A step that merges may have stored its own report in another run, or nowhere.
      for (const artifacts of [...alone, matching(run.artifacts, offer.patterns)]) {
        const reports = await this.read(artifacts)
        const merged = mergeReports(reports)
        const ifOffered = (results: Results): AcceptPlan | undefined => {
          const plan = planAcceptance(results)
          return digestOf(plan) === offer.digest ? plan : undefined
        }
        const plan = ifOffered(merged) ?? ifOffered(this.vetted(merged))
        if (!plan) continue
        const { choices } = reviewOf(
          alone.includes(artifacts) ? (reports[0] as Report) : await mergedReport(reports, this.blobs),
        )
        const changes = choices.map(({ change }) => change)
        return { run, artifacts, offer, plan, choices: choicesOf(changes, plan) }
      }
    }
    return undefined
  }
}
