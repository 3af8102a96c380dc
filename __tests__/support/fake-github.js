// GitHub's REST API on loopback, with the real limits, permissions and pagination.
import { createServer } from 'node:http'
import { ARTIFACT_ROUTES, serveStorage } from './fake-artifacts.js'
import { GIT_ROUTES } from './fake-git.js'
import { check, found, Refusal } from './fake-refusal.js'
import { REVIEW_ROUTES } from './fake-reviews.js'
import { afterFile } from './leftovers.js'

export { Refusal }

export const REPO = 'acme/compiler'
export const TOKEN = 'job-token-0123456789'
export const HEAD = 'a'.repeat(40)
export const BOT = { login: 'github-actions[bot]', type: 'Bot' }

function commentBody({ body }) {
  check(
    typeof body === 'string' && body && Buffer.byteLength(body) <= 65_536,
    'Body is too long (maximum is 65536 characters)',
  )
  return body
}

function annotationsOf({ title, summary, annotations = [] }) {
  check(
    title && summary && Buffer.byteLength(summary) <= 65_535,
    'output needs a title and a summary of at most 65535 bytes',
  )
  check(annotations.length <= 50, 'No more than 50 items are allowed')
  for (const item of annotations) {
    check(item.path && item.start_line >= 1 && item.end_line >= item.start_line, 'Invalid annotation position')
    check(['notice', 'warning', 'failure'].includes(item.annotation_level), 'Invalid annotation level')
    check(
      item.message && Buffer.byteLength(item.message) <= 64_000 && item.title.length <= 255,
      'Invalid annotation text',
    )
  }
  return annotations
}

const checkRun = (run) => ({
  id: run.id,
  name: run.name,
  conclusion: run.conclusion,
  external_id: run.external_id,
  output: { title: run.output.title, annotations_count: run.annotations.length },
})

/** [method and path, permission, handler]. A handler gets the state, the request and the path's groups. */
const ROUTES = [
  ['GET ~/compare/(.+)', undefined, (hub) => ({ merge_base_commit: { sha: found(hub.mergeBase) } })],
  ...ARTIFACT_ROUTES,
  ...REVIEW_ROUTES,
  ...GIT_ROUTES,
  [
    'GET /user',
    undefined,
    ({ user }) => {
      if (user.type === 'Bot') throw new Refusal(403, 'Resource not accessible by integration')
      return user
    },
  ],
  [
    'GET ~/issues/(\\d+)/comments',
    undefined,
    (hub, { page }, pull) => page(hub.comments.filter((comment) => comment.pull === Number(pull))),
  ],
  [
    'POST ~/issues/(\\d+)/comments',
    'pull-requests',
    (hub, { body }, pull) => hub.addComment(commentBody(body), hub.user, Number(pull)),
  ],
  [
    'PATCH ~/issues/comments/(\\d+)',
    'pull-requests',
    (hub, { body }, id) =>
      Object.assign(found(hub.comments.find((comment) => comment.id === Number(id))), { body: commentBody(body) }),
  ],
  [
    'DELETE ~/issues/comments/(\\d+)',
    'pull-requests',
    (hub, _, id) =>
      hub.comments.splice(hub.comments.indexOf(found(hub.comments.find((comment) => comment.id === Number(id)))), 1),
  ],
  [
    'GET ~/pulls',
    undefined,
    (hub, { page, query }) =>
      page(
        hub.pulls.filter(
          ({ state, head }) =>
            state === query.get('state') && `${head.repo.full_name.split('/')[0]}:${head.ref}` === query.get('head'),
        ),
      ),
  ],
  [
    'GET ~/pulls/(\\d+)',
    undefined,
    (hub, _, number) => found(hub.pulls.find((pull) => pull.number === Number(number))),
  ],
  [
    'GET ~/commits/(\\w+)/pulls',
    undefined,
    (hub, { page }) => page(hub.pulls.filter((pull) => pull.head.repo.full_name === REPO)),
  ],
  [
    'POST ~/check-runs',
    'checks',
    (hub, { body }) => {
      if (hub.user.type !== 'Bot') throw new Refusal(403, 'You must authenticate via a GitHub App.')
      check(body.name && /^[0-9a-f]{40}$/.test(body.head_sha), 'name and head_sha are required')
      hub.checks.push({ ...body, id: hub.checks.length + 1, annotations: [...annotationsOf(body.output)] })
      return checkRun(hub.checks.at(-1))
    },
  ],
  [
    'PATCH ~/check-runs/(\\d+)',
    'checks',
    (hub, { body }, id) => {
      found(hub.checks[id - 1]).annotations.push(...annotationsOf(body.output))
      return checkRun(hub.checks[id - 1])
    },
  ],
  [
    'POST ~/statuses/(\\w+)',
    'statuses',
    (hub, { body }, sha) => {
      check(/^[0-9a-f]{40}$/.test(sha), 'sha is invalid')
      check(['error', 'failure', 'pending', 'success'].includes(body.state), 'state is not included in the list')
      check(body.description.length <= 140, 'description is too long (maximum is 140 characters)')
      check(body.context.length <= 255 && /^https?:\/\//.test(body.target_url), 'context or target_url is invalid')
      hub.statuses.push({ ...body, sha, id: hub.statuses.length + 1, creator: hub.user })
      return hub.statuses.at(-1)
    },
  ],
  [
    'GET ~/commits/(\\w+)/statuses',
    'statuses',
    (hub, { page }, sha) => page(hub.statuses.filter((status) => status.sha === sha).toReversed()),
  ],
  ['GET ~/check-runs/(\\d+)', undefined, (hub, _, id) => checkRun(found(hub.checks[id - 1]))],
  [
    'GET ~/commits/(\\w+)/check-runs',
    undefined,
    (hub, { page, query }, sha) => ({
      check_runs: page(
        hub.checks
          .filter((run) => run.head_sha === sha && run.name === (query.get('check_name') ?? run.name))
          .toReversed(),
      ).map(checkRun),
    }),
  ],
]

/** The secondary limit of 80 writes a minute. */
function limitWrites(hub) {
  hub.writes = hub.writes.filter((time) => time > Date.now() - 60_000)
  if (hub.writes.length >= 80) {
    hub.wasLimited = true
    throw new Refusal(403, 'You have exceeded a secondary rate limit', { 'retry-after': '60' })
  }
  hub.writes.push(Date.now())
}

export function pullRequest(number, sha, { state = 'open', from = REPO, branch = 'change', base = REPO } = {}) {
  return {
    number,
    state,
    head: { sha, ref: branch, repo: { full_name: from } },
    base: { sha: 'b'.repeat(40), ref: 'main', repo: { full_name: base } },
  }
}

/**
 * `hub.fault = (route) => …` may return a Refusal, 'hang', or 'drop', which cuts the connection after
 * the request has taken effect. `routes` come before GitHub's own.
 */
export async function fakeGitHub({
  routes = [],
  prefix = '',
  writable = ['pull-requests', 'checks', 'actions', 'contents', 'statuses'],
  user = BOT,
} = {}) {
  const hub = {
    user,
    comments: [],
    checks: [],
    statuses: [],
    files: [],
    reviews: [],
    artifacts: [],
    runs: [],
    jobs: [],
    people: {},
    contents: {},
    granted: writable,
    pulls: [pullRequest(7, HEAD)],
    requests: [],
    writes: [],
    fault: () => undefined,
  }
  hub.addComment = (body, author, pull = 7) => {
    const id = Math.max(999, ...hub.comments.map((comment) => comment.id)) + 1
    hub.comments.push({ id, pull, body, user: author, html_url: `${hub.url}/${REPO}/pull/${pull}#issuecomment-${id}` })
    return hub.comments.at(-1)
  }

  const answer = (request, url, raw, headers) => {
    if (!request.headers['user-agent']) throw new Refusal(403, 'A User-Agent is required')
    if (request.headers.authorization?.split(' ')[1] !== TOKEN) throw new Refusal(401, 'Bad credentials')
    const page = (items) => {
      const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30))
      const number = Number(url.searchParams.get('page') ?? 1)
      const next = new URL(url)
      next.searchParams.set('page', number + 1)
      if (number * size < items.length) headers.link = `<${next}>; rel="next"`
      return items.slice((number - 1) * size, number * size)
    }
    for (const [pattern, permission, handle] of [...routes, ...ROUTES]) {
      const full = pattern.replace(' ', ` ${prefix}`).replace('~', `/repos/${REPO}`)
      const groups = new RegExp(`^${full}$`).exec(`${request.method} ${url.pathname}`)
      if (!groups) continue
      if (permission && !hub.granted.includes(permission))
        throw new Refusal(403, 'Resource not accessible by integration')
      if (request.method !== 'GET') limitWrites(hub)
      return handle(
        hub,
        { body: raw.length ? JSON.parse(raw) : undefined, query: url.searchParams, page },
        ...groups.slice(1),
      )
    }
    throw new Refusal(404, 'Not Found')
  }

  const server = createServer(async (request, response) => {
    const raw = Buffer.concat(await request.toArray())
    const url = new URL(request.url, hub.url)
    const route = `${request.method} ${url.pathname.replace(`${prefix}/repos/${REPO}`, '')}`
    hub.requests.push(route)
    const headers = { 'content-type': 'application/json' }
    const fault = hub.fault(route)
    if (fault === 'hang') return
    try {
      if (fault instanceof Refusal) throw fault
      if (serveStorage(hub, request, url, raw, response, fault === 'drop')) return
      const answered = answer(request, url, raw, headers)
      if (answered.redirect) return void response.writeHead(302, { location: answered.redirect }).end()
      const body = JSON.stringify(answered)
      if (fault === 'drop') request.socket.destroy()
      else response.writeHead(request.method === 'POST' ? 201 : 200, headers).end(body)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      response
        .writeHead(error.status, { ...headers, ...error.headers })
        .end(
          JSON.stringify(
            error.status === 422
              ? { message: 'Validation Failed', errors: [{ message: error.message }] }
              : { message: error.message },
          ),
        )
    }
  })
  afterFile(() => server.close().closeAllConnections())
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
  hub.url = `http://127.0.0.1:${server.address().port}`
  // @actions/artifact refuses any other host name as GitHub Enterprise Server. Only links use this one.
  hub.serverUrl = hub.url.replace('127.0.0.1', 'github.localhost')
  hub.apiUrl = hub.url + prefix
  return hub
}
