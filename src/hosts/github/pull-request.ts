import { ifMissing } from '../requests.js'
import { type Api, itself } from './api.js'
import type { Base } from './event.js'
import { isGitea } from './server.js'

interface PullRequest {
  number: number
  base?: Base
}

interface ListedPullRequest {
  number: number
  state: string
  head: { sha: string; repo: { full_name: string } | null }
  base: { sha: string; ref: string; repo: { full_name: string } }
}

/** The open pull request that this run is about, if any. A merge queue's run is about several, so it has none. */
export async function findPullRequest(api: Api): Promise<PullRequest | undefined> {
  const { name, pullNumber, commit, owner, repo, trigger } = api.event
  if (pullNumber !== undefined) return { number: pullNumber }
  if (name !== 'push' && !trigger) return undefined
  for await (const { number, state, head, base } of candidates(api)) {
    // The listings also have merged pull requests, those that merely contain the commit, and a parent repository's.
    const isOurs = state === 'open' && head.sha === commit && base.repo.full_name === `${owner}/${repo}`
    if (isOurs && (!trigger || head.repo?.full_name === trigger.repository))
      return { number, base: { branch: base.ref, commit: base.sha } }
  }
  return undefined
}

function candidates(api: Api): AsyncIterable<ListedPullRequest> {
  const { commit, trigger } = api.event
  if (isGitea(api.event)) return candidatesOnGitea(api)
  if (!trigger)
    return api.list(
      (call) => api.rest.repos.listPullRequestsAssociatedWithCommit({ ...call, commit_sha: commit }),
      itself,
    )
  // For a fork, only the search by branch finds anything.
  const head = `${trigger.repository.split('/')[0]}:${trigger.branch}`
  return api.list((call) => api.rest.pulls.list({ ...call, state: 'open', head }), itself)
}

/** Its route gives at most one, and may know only the one that merged the commit. */
async function* candidatesOnGitea(api: Api): AsyncGenerator<ListedPullRequest> {
  const route = 'GET /repos/{owner}/{repo}/commits/{sha}/pull'
  const one = await api
    .send<ListedPullRequest>((call) => api.request(route, { ...call, sha: api.event.commit }))
    .catch(ifMissing(undefined))
  if (one) yield one
  try {
    yield* api.list((call) => api.rest.pulls.list({ ...call, state: 'open' }), itself)
  } catch (error) {
    // A repository can have its pull requests turned off.
    ifMissing(undefined)(error)
  }
}
