import { repositoryPath } from '../../checkout/paths.js'
import { cliToken, type Environment } from '../../process/environment.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import type { Service, ServiceContext } from '../host.js'
import { type RunEvent, readEvent } from './event.js'
import { withNamed } from './named.js'
import { pullRequestRevisions } from './revisions.js'
import { send } from './send.js'
import { stepKey } from './sources.js'

/** What tells one job of a build from another: on Buildkite, Azure Pipelines, CircleCI, Jenkins and GitLab. */
const JOB_VARIABLES = [
  ...['BUILDKITE_PIPELINE_SLUG', 'BUILDKITE_STEP_KEY', 'BUILDKITE_LABEL', 'BUILDKITE_PARALLEL_JOB'],
  ...['SYSTEM_DEFINITIONID', 'SYSTEM_STAGENAME', 'SYSTEM_PHASENAME', 'SYSTEM_JOBNAME'],
  ...['CIRCLE_JOB', 'CIRCLE_NODE_INDEX', 'JOB_NAME', 'STAGE_NAME', 'CI_JOB_NAME'],
]

/** The CLI, in a workflow or on any other CI service, for a repository on GitHub. */
export async function gitHubService({ settings, folders, env, signal, log }: ServiceContext): Promise<Service> {
  const comments = settings.comment !== 'never'
  const token = comments ? cliToken(env) : ''
  const own = comments ? eventToCommentOn(env) : readEvent(env)
  const lacking = comments ? whatIsLacking(own, token, settings.pullRequest) : ''
  const { pullRequest: named } = settings
  const isAnother = named !== undefined && named !== own.pullNumber
  const unread = isAnother ? `Pull request ${named} was not read: ${lacking || 'that takes --comment'}.` : undefined
  const event = comments && !lacking ? await withNamed(own, named, token, folders.root) : { ...own, unread }
  const { commit, sourceUrl, runUrl } = event
  return {
    links: { commit, sourceUrl, runUrl },
    revisions: pullRequestRevisions(event, env, token, signal),
    async comment(review, layout, occasion) {
      if (lacking) return log.warn(`No comment was made: ${lacking}.`)
      const job = [settings.name, repositoryPath(folders.root, folders.cwd), ...JOB_VARIABLES.map((name) => env[name])]
      const key = event.name ? stepKey(event, settings) : fingerprintOf(job)
      await send({ review, markdown: layout, key, comment: occasion }, token, event, log)
    },
  }
}

function eventToCommentOn(env: Environment): RunEvent {
  const event = readEvent({ ...env, ...addresses(env) })
  // Of two builds of older commits, the one that started later has the say.
  const runId = event.runId || Math.floor(Date.now() / 1000)
  return { ...event, runId, runUrl: event.runUrl ?? buildUrl(env), isCli: true }
}

/** Each follows from the other. Only with neither is it github.com. */
function addresses({ GITHUB_API_URL: api, GITHUB_SERVER_URL: given }: Environment): Environment {
  // https://api.github.com, https://git.example.com/api/v3
  const fromApi = api?.replace(/\/api\/v\d\/?$|\/$/, '').replace('//api.', '//')
  const server = given?.replace(/\/$/, '') || fromApi || 'https://github.com'
  const isCloud = /\/\/github\.com$|\.ghe\.com$/.test(server)
  return {
    GITHUB_SERVER_URL: server,
    GITHUB_API_URL: api || (isCloud ? server.replace('//', '//api.') : `${server}/api/v3`),
  }
}

function buildUrl(env: Environment): string | undefined {
  const { SYSTEM_COLLECTIONURI: azure, SYSTEM_TEAMPROJECTID: project, BUILD_BUILDID: build } = env
  if (azure && project && build) return `${azure}${project}/_build/results?buildId=${build}`
  return env.BUILDKITE_BUILD_URL || env.CIRCLE_BUILD_URL || env.BUILD_URL || env.CI_JOB_URL
}

/** Empty if nothing is. A fork's build has no token and a branch's no pull request, so none of these is wrong usage. */
function whatIsLacking({ owner, repo, name }: RunEvent, token: string, pull: number | undefined): string {
  if (!token) return 'GOLDGATE_TOKEN is not set'
  if (!owner || !repo) return 'set GITHUB_REPOSITORY to OWNER/NAME'
  return pull === undefined && !name ? '--pull-request names no pull request' : ''
}
