// GitLab's REST API on loopback, with what sets it apart: newest notes first, short pages, PUT, a job token that only
// reads, quick actions, and artifacts that come from another server.
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { found, Refusal } from './fake-refusal.js'
import { afterFile } from './leftovers.js'

export { Refusal }

export const TOKEN = 'project-token-0123456789'
export const JOB_TOKEN = 'job-token-9876543210'
export const OWNER = { id: 41, username: 'project_5_bot' }
export const HEAD = 'a'.repeat(40)

async function listening(handle, tls) {
  const server = tls ? createSecureServer(tls, handle) : createServer(handle)
  afterFile(() => server.close().closeAllConnections())
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready))
  return `http${tls ? 's' : ''}://127.0.0.1:${server.address().port}`
}

/** As older releases do, it ends a code block at the first line of three backticks. */
function bodyOf(lab, { body }) {
  if (!body?.trim() || body.length > 1_000_000) throw new Refusal(400, 'Note is too long or blank')
  const outsideCode = body.replace(/^```[\s\S]+?\n```$/gm, '')
  lab.quickActions.push(...(outsideCode.match(/^\/\w+/gm) ?? []))
  return body
}

function ownNote(lab, id) {
  const note = found(lab.notes.find((own) => own.id === Number(id)))
  if (note.author.id !== OWNER.id) throw new Refusal(403, '403 Forbidden')
  return note
}

function listNotes(lab, { query, headers }) {
  const all = query.get('sort') === 'asc' ? lab.notes : lab.notes.toReversed()
  const size = Math.min(100, Number(query.get('per_page') ?? 20))
  const page = Number(query.get('page') ?? 1)
  headers['x-next-page'] = page * size < all.length ? page + 1 : ''
  return all.slice((page - 1) * size, page * size).filter(({ isHidden }) => !isHidden)
}

/** An artifact's key in `lab.artifacts` is these words. */
function redirect(lab, headers, ...words) {
  found(lab.artifacts[words.join(' ')])
  headers.location = `${lab.storageUrl}/${encodeURIComponent(words.join(' '))}`
}

const REQUEST = '/projects/5/merge_requests/7'
/** [method and path, whether the job's token will do, handler] */
const ROUTES = [
  ['GET /user', false, () => OWNER],
  [`GET ${REQUEST}`, true, ({ head, base }) => ({ iid: 7, sha: head, diff_refs: { base_sha: base, head_sha: head } })],
  [`GET ${REQUEST}/notes`, true, listNotes],
  [`POST ${REQUEST}/notes`, false, (lab, { body }) => lab.addNote(bodyOf(lab, body), OWNER)],
  [
    `PUT ${REQUEST}/notes/(\\d+)`,
    false,
    (lab, { body }, id) => Object.assign(ownNote(lab, id), { body: bodyOf(lab, body) }),
  ],
  [
    `DELETE ${REQUEST}/notes/(\\d+)`,
    false,
    (lab, _, id) => void lab.notes.splice(lab.notes.indexOf(ownNote(lab, id)), 1),
  ],
  [
    'GET /projects/5/jobs/artifacts/([^/]+)/raw/(.+)',
    true,
    (lab, { query, headers }, ref, path) =>
      redirect(lab, headers, decodeURIComponent(ref), query.get('job'), decodeURIComponent(path)),
  ],
  ['GET /projects/5/pipelines/\\d+/jobs', false, (lab) => lab.jobs.toReversed()],
  [
    'GET /projects/5/jobs/(\\d+)/artifacts/(.+)',
    true,
    (lab, { headers }, id, path) => redirect(lab, headers, id, path),
  ],
]

function answer(lab, request, url, raw, headers) {
  const isUser = request.headers['private-token'] === TOKEN || request.headers.authorization === `Bearer ${TOKEN}`
  const isJob = request.headers['job-token'] === JOB_TOKEN
  for (const [pattern, takesJobToken, handle] of ROUTES) {
    const groups = new RegExp(`^${pattern}$`).exec(`${request.method} ${url.pathname.replace('/api/v4', '')}`)
    if (!groups) continue
    if (!isUser && !(isJob && takesJobToken)) throw new Refusal(401, '401 Unauthorized')
    const body = raw.length > 0 ? JSON.parse(raw) : undefined
    return handle(lab, { body, query: url.searchParams, headers }, ...groups.slice(1))
  }
  throw new Refusal(404, '404 Not Found')
}

/** `lab.fault = (route) => …` may return a Refusal, or 'drop', which cuts the connection after the request has taken effect. */
export async function fakeGitLab({ tls } = {}) {
  const lab = {
    head: HEAD,
    notes: [],
    artifacts: {},
    jobs: [],
    requests: [],
    quickActions: [],
    storageHeaders: [],
    fault() {},
  }
  let lastId = 100
  lab.addNote = (body, author, more) => {
    lab.notes.push({ id: ++lastId, body, author, system: false, ...more })
    return lab.notes.at(-1)
  }
  lab.storageUrl = await listening((request, response) => {
    lab.storageHeaders.push(request.headers)
    response.end(lab.artifacts[decodeURIComponent(request.url.slice(1))])
  })
  lab.url = await listening(async (request, response) => {
    const raw = Buffer.concat(await request.toArray())
    const url = new URL(request.url, lab.url)
    const route = `${request.method} ${url.pathname.replace('/api/v4', '').replace(REQUEST, '~')}`
    lab.requests.push(route)
    const fault = lab.fault(route)
    const headers = { 'content-type': 'application/json' }
    try {
      if (fault instanceof Refusal) throw fault
      const answered = answer(lab, request, url, raw, headers)
      const status = headers.location ? 302 : ({ POST: 201, DELETE: 204 }[request.method] ?? 200)
      if (fault === 'drop') request.socket.destroy()
      else response.writeHead(status, headers).end(JSON.stringify(answered))
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      response.writeHead(error.status, { ...headers, ...error.headers }).end(JSON.stringify({ message: error.message }))
    }
  }, tls)
  return lab
}

/** The variables of a job in a branch's pipeline. */
export function branchJob(lab, dir, more) {
  return {
    CI: 'true',
    GITLAB_CI: 'true',
    CI_API_V4_URL: `${lab.url}/api/v4`,
    CI_SERVER_URL: lab.url,
    CI_PROJECT_ID: '5',
    CI_PROJECT_PATH: 'acme/compiler',
    CI_PROJECT_URL: `${lab.url}/acme/compiler`,
    CI_PROJECT_DIR: dir,
    CI_DEFAULT_BRANCH: 'main',
    CI_PIPELINE_SOURCE: 'push',
    CI_PIPELINE_ID: '300',
    CI_COMMIT_SHA: lab.head,
    CI_JOB_NAME: 'test',
    CI_JOB_ID: '9000',
    CI_JOB_URL: `${lab.url}/acme/compiler/-/jobs/9000`,
    CI_JOB_TOKEN: JOB_TOKEN,
    GOLDGATE_TOKEN: TOKEN,
    ...more,
  }
}

export function mergeRequestJob(lab, dir, more) {
  return branchJob(lab, dir, {
    CI_PIPELINE_SOURCE: 'merge_request_event',
    CI_MERGE_REQUEST_IID: '7',
    CI_MERGE_REQUEST_PROJECT_ID: '5',
    CI_MERGE_REQUEST_PROJECT_URL: `${lab.url}/acme/compiler`,
    CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: 'change',
    CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: '',
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
    CI_MERGE_REQUEST_DIFF_BASE_SHA: lab.base ?? 'b'.repeat(40),
    ...more,
  })
}
