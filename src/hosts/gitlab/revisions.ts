import type { WithRevisions } from '../../checkout/revisions.js'
import { causeOf } from '../../model/errors.js'
import { once } from '../../model/once.js'
import { type Environment, testEnvironment } from '../../process/environment.js'
import type { Settings } from '../../settings/options.js'
import { type Commits, type GitSetting, isCommitId, revisionsOf, withoutBase } from '../revisions.js'
import type { GitLabJob } from './job.js'

/** The merge request's changes, if this job is of one. Outside its own pipeline only the API knows the base. */
export function mergeRequestRevisions(
  job: GitLabJob,
  env: Environment,
  { comment, pullRequest }: Settings,
  signal: AbortSignal,
): WithRevisions | undefined {
  const { request, commit: head, merge } = job
  if (!request || !isCommitId(head)) return undefined
  const from = (base: string | undefined): WithRevisions => {
    if (!base || !isCommitId(base)) return withoutBase("GitLab does not name the merge request's base.")
    const commits: Commits = {
      head,
      base,
      merge: isCommitId(merge) ? merge : undefined,
      mergeBase: async () => base,
      remote: (_, origin) => remoteOf(env.CI_REPOSITORY_URL || origin, env),
      cure: 'Set GIT_DEPTH to 0.',
    }
    return revisionsOf(commits, testEnvironment(env, ''), signal)
  }
  if (job.isOfRequest) return from(job.mergeBase)
  if (comment === 'never')
    return pullRequest === undefined ? undefined : withoutBase('Only under --comment is GitLab asked for the base.')
  const asked = once(async () => {
    const [{ GitLabApi }, { commitsOf }] = await Promise.all([import('./api.js'), import('./thread.js')])
    return commitsOf(new GitLabApi(job.apiUrl, env), request).then(
      ({ mergeBase }) => from(mergeBase),
      (error: unknown) => withoutBase(`The merge request could not be read: ${causeOf(error)}.`),
    )
  })
  return async (root, work) => (await asked())(root, work)
}

/** The address holds the job's token, which must stay off the command line. */
function remoteOf(full: string | undefined, env: Environment): { url: string | undefined; settings: GitSetting[] } {
  const url = full?.replace(/^(https?:\/\/)[^/@]*@/, '$1')
  const settings: GitSetting[] = []
  if (url && url !== full) settings.push([`url.${full}.insteadOf`, url])
  if (env.CI_SERVER_TLS_CA_FILE) settings.push(['http.sslCAInfo', env.CI_SERVER_TLS_CA_FILE])
  return { url, settings }
}
