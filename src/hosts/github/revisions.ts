import { gitFields } from '../../checkout/git.js'
import { isGitRoot } from '../../checkout/paths.js'
import type { WithRevisions } from '../../checkout/revisions.js'
import { type Environment, testEnvironment } from '../../process/environment.js'
import { type Commits, type GitSetting, isCommitId, revisionsOf, withoutBase } from '../revisions.js'
import type { RunEvent } from './event.js'

/** The pull request's changes, if this run is of one. */
export function pullRequestRevisions(
  event: RunEvent,
  env: Environment,
  token: string,
  signal: AbortSignal,
): WithRevisions | undefined {
  const { pullNumber, commit: head, unread } = event
  const base = event.base?.commit
  if (unread) return withoutBase(unread)
  if (pullNumber === undefined || !base || !isCommitId(head)) return undefined
  const commits: Commits = {
    head,
    base,
    merge: event.name === 'pull_request' && isCommitId(env.GITHUB_SHA) ? env.GITHUB_SHA : undefined,
    mergeBase: () => mergeBaseOnGitHub(event, token, base),
    remote(root, origin) {
      const isRepository = isGitRoot(root)
      const url = isRepository ? origin : `${event.serverUrl}/${event.owner}/${event.repo}`
      return { url, settings: withToken(isRepository ? ownCredentials(root) : [], event, token) }
    },
    cure: event.name
      ? 'Check out with fetch-depth: 2, or give the job "contents: read".'
      : 'Fetch the base branch first, or give GOLDGATE_TOKEN "contents: read".',
  }
  return revisionsOf(commits, testEnvironment(env, token), signal)
}

function ownCredentials(root: string): GitSetting[] {
  const settings = gitFields(root, ['config', '-z', '--get-regexp', '^(http\\..*extraheader|core\\.sshcommand)$']) ?? []
  return settings.map((setting) => [setting.slice(0, setting.indexOf('\n')), setting.slice(setting.indexOf('\n') + 1)])
}

function withToken(own: GitSetting[], { serverUrl }: RunEvent, token: string): GitSetting[] {
  if (!token || !serverUrl || own.some(([key]) => key.endsWith('extraheader'))) return own
  const basic = Buffer.from(`x-access-token:${token}`).toString('base64')
  return [...own, [`http.${serverUrl}/.extraheader`, `AUTHORIZATION: basic ${basic}`]]
}

async function mergeBaseOnGitHub(event: RunEvent, token: string, base: string): Promise<string | undefined> {
  if (!token || !event.apiUrl) return undefined
  try {
    const api = new (await import('./api.js')).Api(token, event)
    const basehead = `${base}...${event.commit}`
    return (await api.send((call) => api.rest.repos.compareCommitsWithBasehead({ ...call, basehead, per_page: 1 })))
      .merge_base_commit.sha
  } catch {
    // The note that the base could not be fetched covers this too.
    return undefined
  }
}
