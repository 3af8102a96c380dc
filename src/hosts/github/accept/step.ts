import { selectedChanges } from '../../../accept/apply.js'
import { planAcceptance } from '../../../accept/plan.js'
import { vetted } from '../../../accept/vet.js'
import { UsageError } from '../../../model/errors.js'
import { mergeReports } from '../../../model/merge.js'
import type { Report } from '../../../model/types.js'
import type { Environment } from '../../../process/environment.js'
import { code, fenced, link, prose } from '../../../render/markdown/escape.js'
import type { Settings } from '../../../settings/options.js'
import { type Redact, redactor } from '../../../text/secrets.js'
import { commandLine, quote } from '../../../text/shell.js'
import { visibleLine } from '../../../text/visible.js'
import { count } from '../../../text/words.js'
import { parseMarker } from '../../marker.js'
import { Api, ApiError, explain } from '../api.js'
import { type Comment, findMarked, isAuthentic } from '../comment.js'
import { DOWNLOAD_PATIENCE, downloadReports } from '../download.js'
import { type RunEvent, readPayload } from '../event.js'
import type { ActionLog } from '../log.js'
import { setOutputs } from '../step.js'
import { fetchAndApplyCommand } from '../upload.js'
import { checksNote, fileList, leftOutText } from './answer.js'
import { createCommit, fitToTree } from './commit.js'
import { type TestedRun, testedRuns } from './reports.js'
import { type AcceptRequest, requestIn } from './request.js'

const TRAILER = 'Snapshots-From'

/** `accept: commit`. It runs none of the branch's code. Returns the step's exit code. */
export async function acceptStep(
  { token }: Settings,
  event: RunEvent,
  env: Environment,
  log: ActionLog,
): Promise<number> {
  if (event.name !== 'issue_comment')
    throw new UsageError(
      `accept: commit belongs in a workflow on issue_comment, not ${event.name}. The job that tests takes accept: offer.`,
    )
  const request = requestIn(readPayload(env))
  if (request && (!token || !event.apiUrl))
    throw new UsageError('accept: commit needs the token input and GITHUB_API_URL.')
  const api = request && new Api(token, event, DOWNLOAD_PATIENCE)
  if (!request || !api || !(await isAllowed(api, request))) {
    log.output('This is no request to accept from someone with write permission.\n')
    setOutputs({ conclusion: 'success' }, log)
    return 0
  }
  const redact = redactor(env, token)
  let failure: string | undefined
  const paragraphs = await accept(api, request, token, redact).catch((error: unknown) => {
    failure = explain(error, 'accept the snapshots', 'contents: write" and "actions: read', event)
    return refusal(prose(failure, 1000))
  })
  const body = redact(paragraphs.filter(Boolean).join('\n\n'))
  const answer = await api
    .send((call) => api.rest.issues.createComment({ ...call, issue_number: request.pull, body }))
    .catch((error: unknown) => log.warn(explain(error, 'answer on the pull request', 'pull-requests: write', event)))
  await log.withoutCommands(async () => log.output(`${body.replace(/<li>/g, '\n').replace(/<[^>]*>/g, '')}\n`))
  if (failure) log.fail(failure)
  setOutputs({ conclusion: failure ? 'failure' : 'success', 'comment-url': answer?.html_url }, log)
  return failure ? 1 : 0
}

async function isAllowed(api: Api, { pull, person, ticked }: AcceptRequest): Promise<boolean> {
  const { permission } = await api
    .send((call) => api.rest.repos.getCollaboratorPermissionLevel({ ...call, username: person }))
    .catch((error: unknown) => {
      if (error instanceof ApiError && error.status === 404) return { permission: 'none' }
      throw new Error(explain(error, 'check who may accept', 'contents: write', api.event))
    })
  if (permission !== 'admin' && permission !== 'write') return false
  // Anyone can post a copy of the checkbox, for a maintainer to tick.
  return !ticked || (await reportComments(api, pull)).some(({ id }) => id === ticked.id)
}

const reportComments = (api: Api, pull: number): Promise<Comment[]> => findMarked(api, pull, isAuthentic)

const refusal = (why: string, ...more: string[]): string[] => [`<p>❌ <b>Nothing was accepted.</b> ${why}</p>`, ...more]
const short = (sha: string): string => code(sha.slice(0, 7))

/** Returns the answer, in paragraphs. */
async function accept(api: Api, request: AcceptRequest, token: string, redact: Redact): Promise<string[]> {
  const { owner, repo } = api.event
  const pull = await api.send((call) => api.rest.pulls.get({ ...call, pull_number: request.pull }))
  const { sha: head, ref } = pull.head
  if (pull.state !== 'open') return refusal('The pull request is closed.')
  const seen = request.ticked
    ? [request.ticked.commit]
    : (await reportComments(api, request.pull)).map(({ body = '' }) => parseMarker(body)?.commit ?? '')
  if (seen.length > 0 && !seen.includes(head)) return moved(api, seen[0] as string, head)

  const runs = await testedRuns(api, request.pull, head, pull.head.repo?.full_name)
  if (runs.length === 0)
    return refusal(
      `No report is stored for the head, ${short(head)}. Wait for its tests, or rerun them, and ask again.`,
    )
  if (pull.head.repo?.full_name !== `${owner}/${repo}`) return forFork(api, runs, request.globs)
  const artifacts = runs.flatMap((run) => run.artifacts)
  if (artifacts.some(({ created_at }) => Date.parse(created_at ?? '') > Date.parse(request.at ?? '')))
    return refusal('A newer report has arrived since you asked. Read it, and ask again.')
  const { reports, blobs } = await downloadReports(api, artifacts, true)
  const unread = reports.find((report) => typeof report === 'string')
  if (unread) return refusal(prose(unread, 600))

  const results = vetted(mergeReports(reports as Report[]), undefined, blobs, redact)
  const plan = planAcceptance(results)
  const chosen = selectedChanges(plan.changes, results.tests, request.globs)
  const { tree } = await api.send((call) => api.rest.git.getCommit({ ...call, commit_sha: head }))
  const fitted = await fitToTree(api, tree.sha, chosen, blobs)
  const files = fitted.filter(({ state }) => state === 'fits')
  const leftOut = leftOutText(plan, fitted)
  if (chosen.length === 0 && plan.changes.length > 0)
    return refusal(
      `${code(request.globs.join(' '))} matches no snapshot or test that can be accepted. Paths start at the repository's root.`,
    )
  if (files.length === 0) return refusal(`The reports of ${short(head)} have no new snapshot that fits it.`, ...leftOut)

  const amount = count(files.length, 'snapshot')
  const message = `Accept ${amount}\n\nRequested by ${request.person} in #${request.pull}.\n\n${TRAILER}: ${head}`
  const { sha, author } = await createCommit(api, { parent: head, tree: tree.sha, message }, files)
  try {
    await api.send((call) => api.rest.git.updateRef({ ...call, ref: `heads/${ref}`, sha, force: false }))
  } catch (error) {
    if (!(error instanceof ApiError) || error.kind !== 'invalid') throw error
    // The pull request's own record of its head can lag behind the branch.
    const now = await api
      .send((call) => api.rest.git.getRef({ ...call, ref: `heads/${ref}` }))
      .then(
        ({ object }) => object.sha,
        () => head,
      )
    if (now !== head) return moved(api, head, now)
    return refusal(
      `The branch could not be updated: ${prose(error.message)}. If it is protected, accept in a clone with the report's command.`,
    )
  }
  const partial = runs.some(({ isOver }) => !isOver)
    ? '<p>Some jobs were still running, and their reports are not in it.</p>'
    : ''
  const commit = link(short(sha), `${api.event.serverUrl}/${owner}/${repo}/commit/${sha}`)
  return [
    `<p>✅ <b>Accepted ${amount}</b> in ${commit}, for ${code(request.person)}.</p>`,
    fileList(files),
    ...leftOut,
    partial,
    checksNote(token, author),
  ]
}

async function moved(api: Api, tested: string, head: string): Promise<string[]> {
  const { message } = await api
    .send((call) => api.rest.git.getCommit({ ...call, commit_sha: head }))
    .catch(() => ({ message: '' }))
  return message.includes(`${TRAILER}: ${tested}`)
    ? [
        `<p>Snapshots of ${short(tested)} were already accepted, in ${short(head)}. For any others, ask again when its tests have run.</p>`,
      ]
    : refusal(
        `The branch has moved from ${short(tested)} to ${short(head)}. Read the new commit's report when it is there, and ask again.`,
      )
}

function forFork({ event }: Api, runs: TestedRun[], globs: string[]): string[] {
  const only = globs.map((glob) => `--only=${glob}`)
  const lines = runs.map(({ id, artifacts: [first, ...others] }) =>
    first && others.length + only.length === 0
      ? fetchAndApplyCommand(first.name, { ...event, runId: id })
      : `GH_REPO=${quote(`${event.owner}/${event.repo}`)} ${commandLine(['goldgate', 'accept', '--run', String(id), ...only])}`,
  )
  return refusal(
    'This workflow cannot push to a fork. In a clone of the branch, run this, then commit and push:',
    fenced(lines.map(visibleLine), 'sh'),
  )
}
