import { parseStored } from '../../formats/stored/load.js'
import type { Baseline, NoBaseline } from '../../model/compare.js'
import type { Environment } from '../../process/environment.js'
import { BASELINE_PATIENCE, ifMissing } from '../requests.js'
import { explain, GitLabApi } from './api.js'
import type { GitLabJob } from './job.js'

/** The report that this job left at `path` in the target branch's latest successful pipeline. GitLab offers no other. */
export async function fetchBaseline(job: GitLabJob, path: string, env: Environment): Promise<Baseline | NoBaseline> {
  const { target, name } = job
  if (!target || !job.apiUrl) return { missing: 'This job has no target branch to take a baseline from.' }
  const [project, ref, query] = [job.project, target, name].map(encodeURIComponent)
  const file = path.split('/').map(encodeURIComponent).join('/')
  try {
    const bytes = await new GitLabApi(job.apiUrl, env, BASELINE_PATIENCE)
      .download(`/projects/${project}/jobs/artifacts/${ref}/raw/${file}?job=${query}`)
      .catch(ifMissing(undefined))
    if (!bytes)
      return {
        missing: `No successful pipeline of ${target} has ${path} from the job ${name}. Run the job on ${target} too, and list output-dir under artifacts:paths.`,
      }
    const report = parseStored(bytes, `The ${path} of ${target}`)
    if (typeof report === 'string') return { missing: report }
    const { event, branch = target, commit, run } = report.part ?? {}
    // A merge request's source branch can be called main too.
    if (event === 'merge_request_event' || branch !== target)
      return { missing: `The report that GitLab has for ${target} is not from that branch's own pipeline.` }
    // On the target branch itself, this commit or a later one would already have this one's failures.
    const isLater = job.part.branch === target && Number(run) >= job.pipeline
    if (isLater || commit === job.commit)
      return { missing: `The latest report of ${target} is not older than this commit.` }
    return { report, source: `the last successful pipeline of ${target}${commit ? `, at ${commit.slice(0, 7)}` : ''}` }
  } catch (error) {
    const cure = "Set GOLDGATE_TOKEN to a token with the read_api scope, since the job's own may not read artifacts."
    return { missing: explain(error, 'fetch the baseline', cure) }
  }
}
