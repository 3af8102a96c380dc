// Gitea's and Forgejo's API on loopback: the fake GitHub, with the routes in which they differ.
import { fakeGitHub } from './fake-github.js'
import { found, Refusal } from './fake-refusal.js'

const missing = () => {
  throw new Refusal(404, 'Not Found')
}

/** `tellsUser`: whether a job's token may ask who it is, which differs between releases. */
export async function fakeGitea({ login = 'gitea-actions', tellsUser = false } = {}) {
  const routes = [
    // Paging is ignored.
    ['GET ~/issues/(\\d+)/comments', undefined, (hub) => hub.comments],
    [
      'GET /user',
      undefined,
      (hub) => {
        if (!tellsUser) throw new Refusal(403, 'token does not have the required scope')
        return hub.user
      },
    ],
    ['GET ~/commits/\\w+/pull', undefined, (hub) => found(hub.pulls.find(({ state }) => state === 'closed'))],
    ['GET ~/pulls', undefined, (hub) => hub.pulls.filter(({ state }) => state === 'open')],
    ['\\w+ ~/(?:commits/\\w+/(?:pulls|check-runs)|check-runs.*|actions/.*)', undefined, missing],
    ['(?:POST|PATCH) ~/git/.*', undefined, missing],
  ]
  // Its users have no type.
  const hub = await fakeGitHub({ routes, prefix: '/api/v1', user: { login } })
  hub.serverUrl = hub.url
  return hub
}
