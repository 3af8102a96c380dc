import { type Fetched, nothingFetched } from '../../formats/stored/load.js'
import { UsageError } from '../../model/errors.js'
import type { Environment } from '../../process/environment.js'
import { outputOf } from '../../process/output.js'
import { ApiError } from '../requests.js'
import { Api } from './api.js'
import { latestAttempts, MERGED_PREFIX, ownReports } from './artifact-name.js'
import { DOWNLOAD_PATIENCE, downloadReports, listArtifacts } from './download.js'
import { type RunEvent, readEvent } from './event.js'

/** Every report that a run stored, for `goldgate accept --run`. */
export async function fetchRunReports(runId: number, root: string, env: Environment): Promise<Fetched> {
  const { event, token } = localRepository(root, env)
  const api = new Api(token, event, DOWNLOAD_PATIENCE)
  const where = `run ${runId} of ${event.owner}/${event.repo}`
  try {
    const all = await listArtifacts(api, runId)
    const artifacts = ownReports(all)
    if (artifacts.length === 0) return nothingFetched(`There is no stored report in ${where}. Was upload turned off?`)
    const merges = latestAttempts(all.filter((one) => one.name.startsWith(MERGED_PREFIX))).filter(
      (one) => !artifacts.includes(one),
    )
    return {
      ...(await downloadReports(api, artifacts, true)),
      merged: (await downloadReports(api, merges, false)).reports,
    }
  } catch (error) {
    if (!(error instanceof ApiError)) throw error
    return nothingFetched(`Could not read ${where}: ${error.message}. Check the number and the token, or set GH_REPO.`)
  }
}

/** The repository and token for the CLI, found as the GitHub CLI finds them. */
function localRepository(root: string, env: Environment): { event: RunEvent; token: string } {
  // A fork's pull request runs in the upstream repository.
  const remote =
    ['upstream', 'origin'].map((name) => outputOf('git', ['remote', 'get-url', name], { cwd: root })).find(Boolean) ??
    ''
  const [, remoteHost, remotePath] =
    /^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+)?[:/]([^/]+\/[^/]+?)(?:\.git)?\/?$/.exec(remote) ?? []
  const given = (env.GH_REPO ?? env.GITHUB_REPOSITORY)?.split('/')
  const repository = given?.slice(-2).join('/') ?? remotePath
  if (!repository)
    throw new UsageError('--run: no git remote says which repository the run is in. Set GH_REPO to OWNER/NAME.')
  const named = given?.at(-3) ?? env.GH_HOST
  const host = named ?? (given ? undefined : remoteHost?.replace(/^ssh\.(?=github\.com$)/, '')) ?? 'github.com'
  const isCloud = host === 'github.com' || host.endsWith('.ghe.com')
  // A remote can name any host, so such a host gets only a token that gh has stored for it.
  const variable = isCloud || env.GITHUB_API_URL ? env.GH_TOKEN || env.GITHUB_TOKEN : named && env.GH_ENTERPRISE_TOKEN
  const withoutTokens = Object.fromEntries(
    Object.entries(env).filter(([name]) => !/^(?:GH|GITHUB)_\w*TOKEN$/.test(name)),
  )
  const token = variable || outputOf('gh', ['auth', 'token', '--hostname', host], { cwd: root, env: withoutTokens })
  if (!token)
    throw new UsageError(
      `--run needs a token for ${host}. Run "gh auth login", or set ${isCloud ? 'GH_TOKEN' : 'GH_HOST and GH_ENTERPRISE_TOKEN'}.`,
    )
  const apiUrl = env.GITHUB_API_URL ?? (isCloud ? `https://api.${host}` : `https://${host}/api/v3`)
  return { event: readEvent({ GITHUB_REPOSITORY: repository, GITHUB_API_URL: apiUrl }), token }
}
