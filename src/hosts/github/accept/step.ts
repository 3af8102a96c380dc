import { UsageError } from '../../../model/errors.js'
import type { Environment } from '../../../process/environment.js'
import { prose } from '../../../render/markdown/escape.js'
import type { Settings } from '../../../settings/options.js'
import { redactor } from '../../../text/secrets.js'
import type { Patience } from '../../requests.js'
import { Api, explain } from '../api.js'
import { approve, notApproved } from '../approval/approve.js'
import { settle } from '../approval/settle.js'
import { PERMISSION } from '../approval/statuses.js'
import { DOWNLOAD_PATIENCE } from '../download.js'
import { type RunEvent, readPayload } from '../event.js'
import type { ActionLog } from '../log.js'
import { isGitea } from '../server.js'
import { type Step, Summary, setOutputs } from '../step.js'
import { genuineReports, mayWrite } from '../trusted.js'
import { accept } from './accept.js'
import { type AcceptAnswer, postAnswer, refusal } from './answer.js'
import { UnreadableReport } from './reports.js'
import { type AcceptRequest, type ApprovalRequest, requestsIn } from './request.js'

/** The answer has its own time, whatever the commit has used up. It is enough to sit out a limit on writes per minute. */
const ANSWER_PATIENCE: Patience = { totalMs: 150_000, requestMs: 11_000, firstRetryMs: 500 }
const TICK_AGAIN = '<p>To ask again with the checkbox, untick it and tick it.</p>'

/** What became of one request. */
interface Handled {
  /** For the job summary. */
  text?: string
  url?: string
  failure?: string
}

type Asking = AcceptRequest | ApprovalRequest

/** `accept: commit`. It runs none of the branch's code. Returns the step's exit code. */
export async function acceptStep(
  settings: Settings,
  event: RunEvent,
  env: Environment,
  log: ActionLog,
): Promise<number> {
  if (event.name !== 'issue_comment')
    throw new UsageError(
      `accept: commit belongs in a workflow on issue_comment, not ${event.name}. The job that tests takes accept: offer.`,
    )
  const requests = requestsIn(readPayload(env))
  if (requests.length === 0) log.output('This is no request to accept or to approve.\n')
  else if (!settings.token || !event.apiUrl)
    throw new UsageError('accept: commit needs the token input and GITHUB_API_URL.')

  const handled: Handled[] = []
  for (const request of requests) handled.push(await handle(request, { settings, event, env, log, isCancelled: false }))
  const texts = handled.flatMap(({ text }) => text ?? [])
  if (texts.length > 0) new Summary({ settings, env, log }).writeText(texts.join('\n\n'))
  const failures = handled.flatMap(({ failure }) => failure ?? [])
  for (const failure of failures) log.fail(failure)
  setOutputs({ conclusion: failures.length > 0 ? 'failure' : 'success', 'comment-url': handled.at(-1)?.url }, log)
  return failures.length > 0 ? 1 : 0
}

async function handle(request: Asking, { settings: { token }, event, env, log }: Step): Promise<Handled> {
  const isApproval = request.kind === 'approve'
  let failure: string | undefined
  const answer = await answerTo(request, new Api(token, event, DOWNLOAD_PATIENCE), token, env).catch(
    (error: unknown) => {
      if (error instanceof UnreadableReport) return refusal(prose(error.message, 600))
      failure = isApproval
        ? explain(error, 'record the approval', PERMISSION, event)
        : explain(error, 'accept the snapshots', 'contents: write" and "actions: read', event)
      return (isApproval ? notApproved : refusal)(prose(failure, 1000))
    },
  )
  if (typeof answer === 'string') {
    log.output(`${answer}\n`)
    return {}
  }

  const again = answer.mayAskAgain && request.ticked ? TICK_AGAIN : ''
  const text = redactor(env, token)([...answer.paragraphs, again].filter(Boolean).join('\n\n'))
  await log.withoutCommands(async () => log.output(`${text.replace(/<li>/g, '\n').replace(/<[^>]*>/g, '')}\n`))
  const api = new Api(token, event, ANSWER_PATIENCE)
  const posted = await postAnswer(api, request.pull, answer.record ? `${answer.record}\n${text}` : text).catch(
    (error: unknown) => {
      const why = explain(error, 'answer on the pull request', 'pull-requests: write', event)
      // The reply is the approval's only record.
      if (isApproval && answer.record) failure = `Nothing was approved. ${why}`
      else log.warn(why)
    },
  )
  if (answer.record)
    await settle(api, request.pull).catch((error: unknown) => {
      failure ??= explain(error, 'update the status for approval', PERMISSION, event)
    })
  return { text: failure && isApproval ? `<p>${prose(failure, 1000)}</p>` : text, url: posted?.url, failure }
}

/** A sentence for the log if the request does not count. Answering those would let anyone make goldgate post. */
async function answerTo(request: Asking, api: Api, token: string, env: Environment): Promise<AcceptAnswer | string> {
  const { kind, pull, person, isBot, ticked } = request
  if (kind === 'approve' && isBot) return 'A bot cannot approve.'
  if (!(await mayWrite(api, person))) return `Only someone with write permission can ${kind}.`
  if (kind === 'accept' && isGitea(api.event))
    return refusal(`goldgate cannot commit on ${api.event.server}. Accept in a clone, with the report's command.`)
  const found = await genuineReports(api, pull, ticked?.id)
  if (ticked && found.length === 0)
    return 'That checkbox is not in a comment by a bot or by someone with write permission.'
  if (request.kind === 'approve') return approve(api, request)
  // A tick is about the comment as the person saw it.
  const comments = found.map(({ comment, marker }) => ({ comment, marker: ticked?.marker ?? marker }))
  return accept(api, request, comments, token, env)
}
