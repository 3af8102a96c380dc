// The artifact service, its blob storage, and the REST routes that read them.
import { strToU8, zipSync } from 'fflate'
import { check, found, Refusal } from './fake-refusal.js'

export function runtimeToken(runId) {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
  return `${part({ alg: 'none' })}.${part({ scp: `Actions.Results:${runId}:job` })}.signature`
}

function described({ id, name, zip, expired = false, created_at }) {
  // Only gh follows this address, and its test sends that host to the fake.
  const archive = `http://api.github.localhost/repos/acme/compiler/actions/artifacts/${id}/zip`
  return { id, name, archive_download_url: archive, size_in_bytes: zip.length, expired, created_at }
}

export function addArtifact(hub, runId, name, zip) {
  hub.artifacts.push({
    id: hub.artifacts.length + 1,
    runId: Number(runId),
    name,
    zip,
    finalized: zip !== undefined,
    blocks: new Map(),
  })
  return hub.artifacts.at(-1)
}

export const ARTIFACT_ROUTES = [
  ['GET ~/actions/runs/(\\d+)', 'actions', (hub) => ({ created_at: hub.runCreatedAt ?? new Date().toISOString() })],
  [
    'GET ~/actions/runs',
    'actions',
    (hub, { page, query }) => ({
      workflow_runs: page(
        hub.runs.filter((run) => run.head_sha === (query.get('head_sha') ?? run.head_sha)).toReversed(),
      ),
    }),
  ],
  ['GET ~/actions/runs/(\\d+)/jobs', 'actions', (hub, { page }) => ({ jobs: page(hub.jobs) })],
  [
    'GET ~/actions/workflows/([^/]+)/runs',
    'actions',
    (hub, { page, query }, workflow) => {
      const wanted = (run) =>
        run.workflow === workflow &&
        run.head_branch === query.get('branch') &&
        run.head_sha === (query.get('head_sha') ?? run.head_sha)
      return { workflow_runs: page(hub.runs.filter(wanted).toReversed()) }
    },
  ],
  [
    'GET ~/actions/runs/(\\d+)/artifacts',
    'actions',
    (hub, { page }, runId) => {
      const all = hub.artifacts.filter((artifact) => artifact.finalized && artifact.runId === Number(runId))
      return { total_count: all.length, artifacts: page(all).map(described) }
    },
  ],
  [
    'GET ~/actions/artifacts/(\\d+)/zip',
    'actions',
    (hub, _, id) => ({ redirect: `${hub.url}/blob/store/${found(hub.artifacts[id - 1]).id}` }),
  ],
]

const TWIRP = {
  CreateArtifact(hub, { workflow_run_backend_id: runId, name, ...rest }) {
    if (hub.artifacts.some((artifact) => artifact.runId === Number(runId) && artifact.name === name))
      throw new Refusal(409, 'an artifact with this name already exists')
    return {
      ok: true,
      signed_upload_url: `${hub.url}/blob/store/${Object.assign(addArtifact(hub, runId, name), rest).id}?sig=secret-signature`,
    }
  },
  FinalizeArtifact(hub, { name, size }) {
    const artifact = found(hub.artifacts.findLast((candidate) => candidate.name === name))
    check(artifact.zip?.length === Number(size), 'the size is wrong')
    artifact.finalized = true
    return { ok: true, artifact_id: String(artifact.id) }
  },
}

/** Returns whether the request was for the service or its storage. */
export function serveStorage(hub, request, url, raw, response, drop) {
  const method = /^\/twirp\/github.actions.results.api.v1.ArtifactService\/(\w+)$/.exec(url.pathname)?.[1]
  const artifact = hub.artifacts[/^\/blob\/store\/(\d+)$/.exec(url.pathname)?.[1] - 1]
  if (!method && !artifact) return false
  let answer = [201, {}, '']
  if (method)
    answer = [200, { 'content-type': 'application/json' }, JSON.stringify(TWIRP[method](hub, JSON.parse(raw)))]
  else if (request.method === 'GET') answer = [200, { 'content-type': 'application/zip' }, artifact.zip]
  else if (url.searchParams.get('comp') === 'block') artifact.blocks.set(url.searchParams.get('blockid'), raw)
  else
    artifact.zip = Buffer.concat([...String(raw).matchAll(/<Latest>(.*?)</g)].map(([, id]) => artifact.blocks.get(id)))
  if (drop && request.method === 'GET')
    response
      .writeHead(200, { ...answer[1], 'content-length': answer[2].length })
      .write('P', () => request.socket.destroy())
  else if (drop) request.socket.destroy()
  else response.writeHead(answer[0], answer[1]).end(answer[2])
  return true
}

/** An artifact with a passing report, changed by `fields`. */
export function storedZip(fields) {
  const counts = { total: 1, passed: 1, failed: 0, skipped: 0, todo: 0, flaky: 0 }
  const report = {
    version: 1,
    name: 'Tests',
    conclusion: 'success',
    counts,
    problems: [],
    tests: [{ name: 'a', status: 'passed' }],
    ...fields,
  }
  return Buffer.from(zipSync({ 'results.json': strToU8(JSON.stringify(report)) }))
}
