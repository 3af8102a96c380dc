import { groupBy } from '../../../model/results.js'
import type { Api } from '../api.js'
import { ownReports } from '../artifact-name.js'
import { type Artifact, listArtifacts } from '../download.js'

/** Under other events, a run's commit need not be what it tested. */
const EVENTS = ['pull_request', 'pull_request_target', 'push', 'workflow_dispatch']

export interface TestedRun {
  id: number
  artifacts: Artifact[]
  isOver: boolean
}

/** For each workflow, the latest run of the pull request's head that stored reports. */
export async function testedRuns(api: Api, pull: number, head: string, from: string | undefined): Promise<TestedRun[]> {
  const runs = []
  const pages = api.list(async (call) => ({
    data: (await api.rest.actions.listWorkflowRunsForRepo({ ...call, head_sha: head })).data.workflow_runs,
  }))
  for await (const run of pages) {
    // Anyone can open a pull request from a fork with the same commit, and store what they like.
    const { full_name: name, id } = run.head_repository ?? {}
    const isOurs = name ? name === from : id !== undefined && id === run.repository.id
    const isAnothers =
      run.event !== 'push' && run.pull_requests?.length && run.pull_requests.every(({ number }) => number !== pull)
    if (run.head_sha === head && isOurs && !isAnothers && EVENTS.includes(run.event)) runs.push(run)
  }
  // As in the comment, the pull request's run stands for a push's.
  runs.sort((a, b) => Number(a.event === 'push') - Number(b.event === 'push') || b.id - a.id)
  const tested: TestedRun[] = []
  for (const own of groupBy(runs, (run) => run.workflow_id).values()) {
    for (const { id, status } of own) {
      const artifacts = ownReports(await listArtifacts(api, id))
      if (artifacts.length === 0) continue
      tested.push({ id, artifacts, isOver: (status ?? 'completed') === 'completed' })
      break
    }
  }
  return tested
}
