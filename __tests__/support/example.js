import { load } from 'js-yaml'
import { ROOT, read } from './project.js'
import { startAction } from './resident.js'

/** Runs the goldgate step of one job of a workflow in examples/, with only the permissions that it declares. */
export function runExample(hub, file, jobName, workspace, { inputs, matrix, env, ...options } = {}) {
  const workflow = load(read(ROOT, 'examples', file))
  const job = workflow.jobs[jobName]
  const step = job.steps.find(({ uses }) => uses?.includes('goldgate'))
  const filledIn = Object.entries(step.with).map(([name, value]) => [
    name,
    String(value).replace(/\$\{\{ matrix\.(\w+) \}\}/g, (_, key) => matrix[key]),
  ])
  hub.granted = Object.keys(job.permissions)
  const identity = {
    GITHUB_WORKFLOW: workflow.name,
    GITHUB_WORKFLOW_REF: `acme/compiler/.github/workflows/${file}@refs/heads/main`,
    GITHUB_JOB: jobName,
  }
  return startAction(
    hub,
    workspace,
    { ...Object.fromEntries(filledIn), ...inputs },
    { ...options, matrix, env: { ...identity, ...env } },
  )
}
