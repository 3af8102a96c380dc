import { load } from 'js-yaml'
import { onlyOne } from '../../model/results.js'
import type { Report } from '../../model/types.js'
import { at, isObject, objectsIn, textOf } from '../../text/json.js'
import { escapedPattern } from '../../text/pattern.js'
import { someOf } from '../../text/words.js'
import { allOf } from '../requests.js'
import type { Api } from './api.js'
import { testRunOf } from './event.js'

interface WorkflowJob {
  name: string
  conclusion: string | null
  steps?: { name: string }[]
}

/** A job of the workflow's file, with a test for the names that its legs get. */
interface Declared {
  id: string
  name: RegExp
  /** Undefined where another file decides. */
  reports?: boolean
}

/** Under workflow_run, after a run that failed: a sentence if a job that should have stored a report did not. */
export async function missingReports(api: Api, stored: Report[]): Promise<string[]> {
  const red = stored.filter(({ conclusion }) => conclusion !== 'success')
  const jobs = await failedJobs(api).catch(() => [])
  const ending = `The run that ran the tests ended with "${api.event.trigger?.conclusion}", and none of its reports says why`
  if (jobs.length === 0) return red.length > 0 ? [] : [`${ending}. A job may have stored none.`]

  const declared = await declaredJobs(api).catch(() => [])
  const declaredOf = ({ name }: WorkflowJob): Declared | undefined =>
    onlyOne(declared.filter((own) => own.name.test(name)))
  const isLegOf = (job: WorkflowJob, { part }: Report): boolean =>
    part?.job !== undefined && (declaredOf(job)?.id ?? job.name.replace(/ \(.*/, '')) === part.job
  const isFrom = (job: WorkflowJob, report: Report): boolean =>
    isLegOf(job, report) && !report.part?.shard && (!report.part?.leg || job.name.endsWith(`(${report.part.leg})`))
  const owes = (job: WorkflowJob): boolean =>
    declaredOf(job)?.reports ??
    (stored.some((report) => isLegOf(job, report)) || (job.steps?.some(({ name }) => /goldgate/i.test(name)) ?? false))
  const silent = jobs.filter((job) => owes(job) && !stored.some((report) => isFrom(job, report)))
  // A job whose name cannot be matched may be the one behind a red report.
  const unclaimed = red.filter((report) => !jobs.some((job) => isFrom(job, report)))
  if (silent.length <= unclaimed.length) return []
  const names = someOf(silent, ({ name }) => name)
  return [
    red.length > 0 ? `Not every job stored its report. These failed: ${names}.` : `${ending}: ${names} stored none.`,
  ]
}

async function failedJobs(api: Api): Promise<WorkflowJob[]> {
  const pages = api.list(
    (call) => api.rest.actions.listJobsForWorkflowRun({ ...call, run_id: testRunOf(api.event) }),
    (data) => data.jobs,
  )
  const jobs = await allOf(pages)
  return jobs.filter(({ conclusion }) => conclusion !== 'success' && conclusion !== 'skipped')
}

/** The API names a step only by its title, which need not mention goldgate. */
async function declaredJobs(api: Api): Promise<Declared[]> {
  const { trigger, commit } = api.event
  if (!trigger?.path) return []
  const file = await api.send((call) => api.rest.repos.getContent({ ...call, path: trigger.path, ref: commit }))
  const jobs = at(load(Buffer.from(textOf(at(file, 'content')) ?? '', 'base64').toString()), 'jobs')
  return Object.entries(isObject(jobs) ? jobs : {}).map(([id, job]) => {
    const pieces = (textOf(at(job, 'name')) ?? id).split(/\$\{\{.*?\}\}/).slice(0, 4)
    const used = [job, ...objectsIn(at(job, 'steps'))].map((step) => textOf(at(step, 'uses')) ?? '')
    const isIndirect = used[0] !== '' || used.some((action) => action.startsWith('./'))
    return {
      id,
      name: new RegExp(`^${pieces.map(escapedPattern).join('.*')}(?: \\(.*\\))?(?: / .*)?$`),
      reports: used.some((action) => /goldgate/i.test(action)) || (isIndirect ? undefined : false),
    }
  })
}
