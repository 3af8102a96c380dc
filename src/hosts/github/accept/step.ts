import { UsageError } from '../../../model/errors.js'
import type { Environment } from '../../../process/environment.js'
import { prose } from '../../../render/markdown/escape.js'
import type { Settings } from '../../../settings/options.js'
import { redactor } from '../../../text/secrets.js'
import { type Marked, markedIn } from '../../comment.js'
import type { Patience } from '../../requests.js'
import { ifMissing } from '../../requests.js'
import { Api, explain } from '../api.js'
import { DOWNLOAD_PATIENCE } from '../download.js'
import { type RunEvent, readPayload } from '../event.js'
import type { ActionLog } from '../log.js'
import { isGitea } from '../server.js'
import { Summary, setOutputs } from '../step.js'
import { threadOf } from '../thread.js'
import { accept } from './accept.js'
import { type AcceptAnswer, postAnswer, refusal } from './answer.js'
import { UnreadableReport } from './reports.js'
import { type AcceptRequest, requestIn } from './request.js'

/** The answer has its own time, whatever the commit has used up. It is enough to sit out a limit on writes per minute. */
const ANSWER_PATIENCE: Patience = { totalMs: 150_000, requestMs: 11_000, firstRetryMs: 500 }
const TICK_AGAIN = '<p>To ask again with the checkbox, untick it and tick it.</p>'

/** `accept: commit`. It runs none of the branch's code. Returns the step's exit code. */
export async function acceptStep(
  settings: Settings,
  event: RunEvent,
  env: Environment,
  log: ActionLog,
): Promise<number> {
  const { token } = settings
  if (event.name !== 'issue_comment')
    throw new UsageError(
      `accept: commit belongs in a workflow on issue_comment, not ${event.name}. The job that tests takes accept: offer.`,
    )
  const ignore = (why: string): number => {
    log.output(`${why}\n`)
    setOutputs({ conclusion: 'success' }, log)
    return 0
  }
  const request = requestIn(readPayload(env))
  if (!request) return ignore('This is no request to accept.')
  if (!token || !event.apiUrl) throw new UsageError('accept: commit needs the token input and GITHUB_API_URL.')

  let failure: string | undefined
  const answer = await answerTo(request, new Api(token, event, DOWNLOAD_PATIENCE), token, env).catch(
    (error: unknown) => {
      if (error instanceof UnreadableReport) return refusal(prose(error.message, 600))
      failure = explain(error, 'accept the snapshots', 'contents: write" and "actions: read', event)
      return refusal(prose(failure, 1000))
    },
  )
  if (typeof answer === 'string') return ignore(answer)

  const again = answer.mayAskAgain && request.ticked ? TICK_AGAIN : ''
  const body = redactor(env, token)([...answer.paragraphs, again].filter(Boolean).join('\n\n'))
  new Summary({ settings, env, log }).writeText(body)
  await log.withoutCommands(async () => log.output(`${body.replace(/<li>/g, '\n').replace(/<[^>]*>/g, '')}\n`))
  const posted = await postAnswer(new Api(token, event, ANSWER_PATIENCE), request.pull, body).catch((error: unknown) =>
    log.warn(explain(error, 'answer on the pull request', 'pull-requests: write', event)),
  )
  if (failure) log.fail(failure)
  setOutputs({ conclusion: failure ? 'failure' : 'success', 'comment-url': posted?.url }, log)
  return failure ? 1 : 0
}

/** A sentence for the log if the request does not count. Answering those would let anyone make goldgate post. */
async function answerTo(
  request: AcceptRequest,
  api: Api,
  token: string,
  env: Environment,
): Promise<AcceptAnswer | string> {
  if (!(await mayWrite(api, request.person))) return 'Only someone with write permission can accept.'
  if (isGitea(api.event))
    return refusal(`goldgate cannot commit on ${api.event.server}. Accept in a clone, with the report's command.`)
  const comments = await commentsFor(api, request)
  if (!comments) return 'That checkbox is not in a comment by a bot or by someone with write permission.'
  return accept(api, request, comments, token, env)
}

async function mayWrite(api: Api, username: string): Promise<boolean> {
  const { permission } = await api
    .send((call) => api.rest.repos.getCollaboratorPermissionLevel({ ...call, username }))
    .catch(ifMissing({ permission: 'none' }))
  return permission === 'admin' || permission === 'write'
}

/**
 * The reports on the pull request that a request is about, as the person saw them. Undefined for a tick in a copy:
 * anyone can post one, for a maintainer to tick.
 */
async function commentsFor(api: Api, { pull, ticked }: AcceptRequest): Promise<Marked[] | undefined> {
  const thread = threadOf(api, pull)
  const genuine: Marked[] = []
  for await (const { comment, marker } of markedIn(thread)) {
    if (ticked && comment.id !== ticked.id) continue
    // The job that tests may use a person's token, and this one another.
    const isGenuine = (await thread.isOwn(comment, marker)) || (!comment.isBot && (await mayWrite(api, comment.author)))
    if (isGenuine) genuine.push({ comment, marker: ticked?.marker ?? marker })
  }
  return ticked && genuine.length === 0 ? undefined : genuine
}
