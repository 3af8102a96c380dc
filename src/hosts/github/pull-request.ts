import type { Api } from './api.js'
import type { Base } from './event.js'

interface PullRequest {
  number: number
  base?: Base
}

/** The open pull request that this run is about, if any. A merge queue's run is about several, so it has none. */
export async function findPullRequest(api: Api): Promise<PullRequest | undefined> {
  const { name, pullNumber, commit, owner, repo, trigger } = api.event
  if (pullNumber !== undefined) return { number: pullNumber }
  if (name !== 'push' && !trigger) return undefined
  // For a fork, only the search by branch finds anything.
  const pulls = trigger
    ? api.list((call) =>
        api.rest.pulls.list({ ...call, state: 'open', head: `${trigger.repository.split('/')[0]}:${trigger.branch}` }),
      )
    : api.list((call) => api.rest.repos.listPullRequestsAssociatedWithCommit({ ...call, commit_sha: commit }))
  for await (const { number, state, head, base } of pulls) {
    // The listings also have merged pull requests, those that merely contain the commit, and a parent repository's.
    const isOurs = state === 'open' && head.sha === commit && base.repo.full_name === `${owner}/${repo}`
    if (isOurs && (!trigger || head.repo?.full_name === trigger.repository))
      return { number, base: { branch: base.ref, commit: base.sha } }
  }
  return undefined
}
