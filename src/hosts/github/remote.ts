import type { Change } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import type { Log } from '../../process/log.js'
import type { Annotation } from '../../render/annotations.js'
import { tally } from '../../render/describe.js'
import { markdownOf } from '../../render/markdown/document.js'
import type { MarkdownOptions } from '../../render/markdown/options.js'
import type { Review } from '../../review/review.js'
import { type Api, ApiError, explain } from './api.js'
import { checkName, checkRunsNamed, createCheckRun, MAX_CHECK_BYTES } from './check-run.js'
import { MAX_COMMENT_BYTES, tokenOwner, upsertComment } from './comment.js'
import { findPullRequest } from './pull-request.js'
import { suggestChanges } from './suggest.js'

export { Api } from './api.js'

/** What to send through the API. An absent part is not wanted. */
export interface Delivery {
  review: Review
  markdown: MarkdownOptions
  comment?: { keys: [string, string]; create: boolean; headOnly: boolean; offer: boolean }
  /** `needed`: worth a warning if it fails. `wanted`: tried quietly. `replacing`: only in place of an earlier one. */
  check?: { annotations: Annotation[]; urge: 'needed' | 'wanted' | 'replacing' }
  suggestions?: { changes: Change[]; blobs: Blobs }
}

/** Sends each part whatever became of the others, and returns the comment's address. Failures only warn. */
export async function deliver(
  api: Api,
  { review, markdown, comment, check, suggestions }: Delivery,
  log: Log,
): Promise<string | undefined> {
  const attempt = <T>(action: string, permission: string, work: () => Promise<T>): Promise<T | undefined> =>
    work().catch((error: unknown) => {
      log.warn(explain(error, action, permission, api.event))
      return undefined
    })
  const compact = (maxBytes: number, offer = false): string =>
    markdownOf(review, { ...markdown, compact: true, maxBytes }, offer)

  const onPullRequest = 'pull-requests: write'
  const pull =
    comment || suggestions
      ? await attempt('find the pull request', onPullRequest, async () => (await findPullRequest(api))?.number)
      : undefined
  const url =
    comment && pull !== undefined
      ? await attempt('comment on the pull request', onPullRequest, () =>
          upsertComment(api, { ...comment, pull, markdown: compact(MAX_COMMENT_BYTES, comment.offer) }),
        )
      : undefined
  if (check) {
    const { name: title, conclusion } = review.report
    const name = checkName(title, api.event)
    const create = async (): Promise<void> => {
      // Left alone, an earlier attempt's red check run would stand beside this green job.
      if (check.urge === 'replacing' && (await checkRunsNamed(api, name)).length === 0) return
      const texts = { title: tally(review), summary: compact(MAX_CHECK_BYTES) }
      await createCheckRun(api, {
        name,
        conclusion,
        ...texts,
        annotations: check.annotations,
        detailsUrl: api.event.runUrl,
      })
    }
    await create().catch(async (error: unknown) => {
      if (check.urge === 'needed') log.warn(await checkFailure(api, error))
    })
  }
  if (suggestions && pull !== undefined) {
    await attempt('suggest the new snapshots', onPullRequest, () =>
      suggestChanges(api, pull, suggestions.changes, suggestions.blobs),
    )
  }
  return url
}

async function checkFailure(api: Api, error: unknown): Promise<string> {
  const action = 'create the check run with further annotations'
  const isPersonal =
    error instanceof ApiError &&
    error.kind === 'refused' &&
    (/personal access token|via a GitHub App/i.test(error.message) || (await tokenOwner(api).catch(() => undefined)))
  return isPersonal
    ? `Could not ${action}: GitHub takes check runs only from apps, and the token input is a personal access token. Use the default token or an app's, or set check to never.`
    : explain(error, action, 'checks: write', api.event)
}
