import type { Api } from './api.js'

/** The open pull request that this run is about, if any. A merge queue's run is about several, so it has none. */
export async function findPullRequest(api: Api): Promise<number | undefined> {
  const { name, pullNumber, commit, owner, repo } = api.event
  if (pullNumber !== undefined || name !== 'push') return pullNumber
  const pulls = api.list((call) => api.rest.repos.listPullRequestsAssociatedWithCommit({ ...call, commit_sha: commit }))
  for await (const pull of pulls) {
    // The listing also has merged pull requests, those that merely contain the commit, and a parent repository's.
    if (pull.state === 'open' && pull.head.sha === commit && pull.base.repo.full_name === `${owner}/${repo}`)
      return pull.number
  }
  return undefined
}
