import type { Change } from '../accept/plan.js'
import type { Blobs } from '../model/blobs.js'
import type { Log } from '../process/log.js'
import type { Annotation } from '../render/annotations.js'
import { tally } from '../render/describe.js'
import { markdownOf } from '../render/markdown/document.js'
import type { MarkdownOptions } from '../render/markdown/options.js'
import type { Review } from '../review/review.js'
import { type Api, explain } from './api.js'
import { createCheckRun, MAX_CHECK_BYTES } from './check-run.js'
import { MAX_COMMENT_BYTES, upsertComment } from './comment.js'
import { findPullRequest } from './pull-request.js'
import { suggestChanges } from './suggest.js'

export { Api } from './api.js'

/** What to send through the API. An absent part is not wanted. */
interface Delivery {
  review: Review
  markdown: MarkdownOptions
  comment?: { key: string; create: boolean }
  checkAnnotations?: Annotation[]
  suggestions?: { changes: Change[]; blobs: Blobs }
}

/** Sends each part whatever became of the others, and returns the comment's address. Failures only warn. */
export async function deliver(
  api: Api,
  { review, markdown, comment, checkAnnotations, suggestions }: Delivery,
  log: Log,
): Promise<string | undefined> {
  const attempt = <T>(action: string, permission: string, work: () => Promise<T>): Promise<T | undefined> =>
    work().catch((error: unknown) => {
      log.warn(explain(error, action, permission, api.event))
      return undefined
    })
  const compact = (maxBytes: number): string => markdownOf(review, { ...markdown, compact: true, maxBytes })

  const onPullRequest = 'pull-requests: write'
  const pull =
    comment || suggestions
      ? await attempt('find the pull request', onPullRequest, async () => (await findPullRequest(api))?.number)
      : undefined
  const url =
    comment && pull !== undefined
      ? await attempt('comment on the pull request', onPullRequest, () =>
          upsertComment(api, { ...comment, pull, markdown: compact(MAX_COMMENT_BYTES) }),
        )
      : undefined
  if (checkAnnotations) {
    const { report } = review
    const check = { name: `${report.name} report`, title: tally(review), conclusion: report.conclusion }
    await attempt('create the check run with further annotations', 'checks: write', () =>
      createCheckRun(api, { ...check, summary: compact(MAX_CHECK_BYTES), annotations: checkAnnotations }),
    )
  }
  if (suggestions && pull !== undefined) {
    await attempt('suggest the new snapshots', onPullRequest, () =>
      suggestChanges(api, pull, suggestions.changes, suggestions.blobs),
    )
  }
  return url
}
