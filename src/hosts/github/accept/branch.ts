import { prose } from '../../../render/markdown/escape.js'
import { ApiError } from '../../requests.js'
import type { Api } from '../api.js'
import { type AcceptAnswer, refusal, short } from './answer.js'

export const TRAILER = 'Snapshots-From'

/** Moves the branch from `head` to `sha`, never by force. Returns the answer if it could not. */
export async function advance(api: Api, branch: string, head: string, sha: string): Promise<AcceptAnswer | undefined> {
  const ref = `heads/${branch}`
  const tip = async (): Promise<string> => (await api.send((call) => api.rest.git.getRef({ ...call, ref }))).object.sha
  try {
    await api.send<object>(
      (call) => api.rest.git.updateRef({ ...call, ref, sha, force: false }),
      async () => ((await tip().catch(() => head)) === sha ? {} : undefined),
    )
    return undefined
  } catch (error) {
    if (error instanceof ApiError && error.kind === 'down') return unconfirmed(sha, error)
    if (!(error instanceof ApiError) || error.kind !== 'invalid') throw error
    // The pull request's own record of its head can lag behind the branch.
    const now = await tip().catch(() => head)
    if (now !== head) return moved(api, head, now)
    const cure = /signature|signed/i.test(error.message)
      ? "GitHub signs only a bot's commit: use the default token or an app's, or"
      : 'If it is protected,'
    return refusal(
      `The branch could not be updated: ${prose(error.message, 500)}. ${cure} accept in a clone with the report's command.`,
    )
  }
}

function unconfirmed(sha: string, { message }: ApiError): AcceptAnswer {
  const text = `⚠️ <b>The commit ${short(sha)} may or may not be on the branch:</b> ${prose(message, 500)}. If it is not, ask again.`
  return { paragraphs: [`<p>${text}</p>`], mayAskAgain: true }
}

export async function moved(api: Api, tested: string, head: string): Promise<AcceptAnswer> {
  const { message } = await api
    .send((call) => api.rest.git.getCommit({ ...call, commit_sha: head }))
    .catch(() => ({ message: '' }))
  if (!message.includes(`${TRAILER}: ${tested}`))
    return refusal(
      `The branch has moved from ${short(tested)} to ${short(head)}. Read the new commit's report when it is there, and ask again.`,
    )
  const text = `Snapshots of ${short(tested)} were already accepted, in ${short(head)}. For any others, ask again when its tests have run.`
  return { paragraphs: [`<p>${text}</p>`] }
}
