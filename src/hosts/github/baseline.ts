import { mergedInto } from '../../checkout/revisions.js'
import type { Baseline, NoBaseline } from '../../model/compare.js'
import { gate } from '../../model/gate.js'
import { joinHistories, TRUSTED_EVENTS } from '../../model/history.js'
import { mergeReports } from '../../model/merge.js'
import { groupBy } from '../../model/results.js'
import { type Api, explain } from './api.js'
import { latestAttempts, parseArtifactName } from './artifact-name.js'
import { downloadReports, listArtifacts } from './download.js'
import { type Base, type RunEvent, testRunOf } from './event.js'
import { findPullRequest } from './pull-request.js'
import { matching } from './stored-reports.js'

const MAX_RUNS = 10
interface WorkflowRun {
  id: number
  head_sha: string
  updated_at: string
}

interface Wanted {
  /** The keys of this step and its fellow shards, and then those that earlier releases gave them. */
  keys: string[][]
  patterns: readonly string[]
  /** Whether only what was stored before this run began counts. */
  pinned?: boolean
}

/** The report that this step stored for the base commit, or else for the newest of the base branch. */
export async function fetchBaseline(
  api: Api,
  { keys, patterns, pinned }: Wanted,
  root: string,
): Promise<Baseline | NoBaseline> {
  try {
    const named = api.event.base ?? (await findPullRequest(api))?.base
    const base = named && { ...named, commit: mergedBase(api.event, root) ?? named.commit }
    if (!base) return { missing: 'This run has no base branch to take a baseline from.' }
    const began = pinned ? await creationOf(api) : Number.POSITIVE_INFINITY
    let incomplete = false
    for await (const run of candidates(api, base, pinned)) {
      const all = (await listArtifacts(api, run.id)).filter(
        ({ expired, created_at }) => !expired && !(Date.parse(created_at ?? run.updated_at) >= began),
      )
      const byKey = groupBy(all, ({ name }) => parseArtifactName(name)?.key)
      const own = latestAttempts(
        keys.map((set) => set.flatMap((key) => byKey.get(key) ?? [])).find(({ length }) => length > 0) ?? [],
      )
      if (own.length > new Set(own.map(({ name }) => parseArtifactName(name)?.key)).size)
        return { missing: 'Several jobs stored reports that look alike. Give each its own name.' }
      const { reports } = await downloadReports(api, own.length > 0 ? own : matching(all, patterns), false)
      const refusal = reports.find((report) => typeof report === 'string')
      if (refusal) return { missing: refusal }
      if (reports.length === 0) continue
      const stored = reports.filter((one) => typeof one !== 'string')
      const report = {
        ...gate(mergeReports(stored)),
        history: joinHistories(stored),
        part: { branch: base.branch, commit: run.head_sha },
      }
      incomplete ||= !report.complete
      if (!report.complete) continue
      const commit = run.head_sha.slice(0, 7)
      const source =
        run.head_sha === base.commit ? `the base commit ${commit}` : `the newest report of ${base.branch}, at ${commit}`
      return { report, source }
    }
    if (incomplete) return { missing: `The recent runs on ${base.branch} were all incomplete.` }
    return { missing: `No report is stored for ${base.branch}. Run this workflow on pushes to it.` }
  } catch (error) {
    return {
      missing: explain(
        error,
        'fetch the baseline',
        api.event.base ? 'actions: read' : 'actions: read" and "pull-requests: read',
        api.event,
      ),
    }
  }
}

/** The same for every job and attempt of the run. */
async function creationOf(api: Api): Promise<number> {
  const { created_at } = await api.send((call) => api.rest.actions.getWorkflowRun({ ...call, run_id: api.event.runId }))
  return Date.parse(created_at) || 0
}

/** The event's base commit can lag behind the one that the tested merge commit was made from. */
function mergedBase({ pullNumber, commit }: RunEvent, root: string): string | undefined {
  return pullNumber === undefined ? undefined : mergedInto(root, 'HEAD', commit)
}

async function* candidates(api: Api, { branch, commit }: Base, pinned = false): AsyncGenerator<WorkflowRun> {
  const { workflowId, runId, trigger, pullNumber, branch: ownBranch, commit: tested } = api.event
  const seen = new Set([runId, trigger?.runId])
  // On the base branch itself, a later commit would already have this one's failures.
  const onBase =
    (trigger?.branch ?? ownBranch) === branch && pullNumber === undefined && !trigger?.event.startsWith('pull_request')
  const isLater = (run: WorkflowRun): boolean => (onBase || pinned) && run.id > testRunOf(api.event)
  for (const head_sha of commit ? [commit, undefined] : [undefined]) {
    const runs = api.list(
      (call) => {
        const query = { ...call, branch, head_sha, exclude_pull_requests: true }
        return workflowId
          ? api.rest.actions.listWorkflowRuns({ ...query, workflow_id: workflowId })
          : api.rest.actions.listWorkflowRunsForRepo(query)
      },
      (data) => data.workflow_runs,
    )
    let room = MAX_RUNS
    for await (const run of runs) {
      // A fork's branch can be called main too, and its runs may fill whole pages.
      const isOwn = TRUSTED_EVENTS.includes(run.event) && run.head_repository?.id === run.repository.id
      if (!isOwn || seen.has(run.id) || isLater(run) || run.conclusion === 'cancelled' || run.head_sha === tested)
        continue
      seen.add(run.id)
      yield run
      if (--room === 0) break
    }
  }
}
