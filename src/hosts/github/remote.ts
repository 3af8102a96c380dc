import type { FileWrite } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import { once } from '../../model/once.js'
import type { Log } from '../../process/log.js'
import type { Annotation } from '../../render/annotations.js'
import { tally } from '../../render/describe.js'
import { markdownOf } from '../../render/markdown/document.js'
import type { Layout } from '../../render/markdown/layout.js'
import type { Review } from '../../review/review.js'
import { type Occasion, upsertComment } from '../comment.js'
import type { Offer } from '../marker.js'
import { ApiError } from '../requests.js'
import { type Api, explain } from './api.js'
import { type Asked, askApproval } from './approval/ask.js'
import { settle } from './approval/settle.js'
import { type CheckName, checkKey } from './check-names.js'
import { checkRunsOn, createCheckRun, MAX_CHECK_BYTES } from './check-run.js'
import { aboutRun } from './event.js'
import { findPullRequest } from './pull-request.js'
import { createSharedCheck } from './shared-check.js'
import { suggestChanges } from './suggest.js'
import { threadOf, tokenOwner } from './thread.js'

export { Api } from './api.js'

/** Room for the names that approvals later add to the comment. */
const APPROVERS_BYTES = 2000

/** What to send through the API. An absent part is not wanted. */
export interface Delivery {
  review: Review
  markdown: Layout
  /** What tells this step from any other. */
  key: string
  comment?: Occasion & { offer?: Offer }
  check?: {
    names: CheckName[]
    annotations: Annotation[]
    /** `needed`: worth a warning if it fails. `wanted`: tried quietly. `replacing`: only in place of an earlier one. */
    urge: 'needed' | 'wanted' | 'replacing'
  }
  approval?: 'flagged' | 'all'
  suggestions?: { changes: FileWrite[]; blobs: Blobs }
}

/** Sends each part whatever became of the others, and returns the comment's address. Failures only warn. */
export async function deliver(api: Api, delivery: Delivery, log: Log): Promise<string | undefined> {
  const { review, markdown, key, comment, suggestions } = delivery
  const attempt = <T>(action: string, work: () => Promise<T>): Promise<T | undefined> =>
    work().catch((error: unknown) => {
      log.warn(explain(error, action, 'pull-requests: write', api.event))
      return undefined
    })

  const asked = delivery.approval && (await askApproval(api, review, delivery.approval, log))
  const pull =
    comment || suggestions
      ? await attempt('find the pull request', async () => (await findPullRequest(api))?.number)
      : undefined
  const url =
    comment && pull !== undefined
      ? await attempt('comment on the pull request', () =>
          upsertComment(threadOf(api, pull), {
            ...comment,
            create: comment.create || asked?.needsComment === true,
            key,
            about: { ...aboutRun(api.event), offer: comment.offer, approval: asked?.status },
            render: (maxBytes) => commentText(review, markdown, maxBytes, comment.offer, asked),
          }),
        )
      : undefined
  // Someone may have approved since the records were read.
  if (asked?.hasBoxes && pull !== undefined) await attempt('look for new approvals', () => settle(api, pull))
  await createChecks(api, delivery, log)
  if (suggestions && pull !== undefined)
    await attempt('suggest the new snapshots', () => suggestChanges(api, pull, suggestions.changes, suggestions.blobs))
  return url
}

function commentText(review: Review, layout: Layout, maxBytes: number, offer?: Offer, asked?: Asked): string {
  const boxes = offer && (offer.changes ? 'each' : 'all')
  const room = maxBytes - (asked?.hasBoxes ? APPROVERS_BYTES : 0)
  return markdownOf(review, { ...layout, compact: true, maxBytes: room, boxes, approval: asked?.section })
}

async function createChecks(api: Api, { review, markdown, key, check }: Delivery, log: Log): Promise<void> {
  if (!check) return
  const common = once(() => ({
    key: checkKey(key, api.event),
    conclusion: review.report.conclusion,
    title: tally(review),
    summary: markdownOf(review, { ...markdown, compact: true, maxBytes: MAX_CHECK_BYTES }),
    detailsUrl: api.event.runUrl,
  }))
  for (const [index, name] of check.names.entries()) {
    try {
      // Left alone, an earlier attempt's red check run would stand beside this green job.
      if (check.urge === 'replacing' && (await checkRunsOn(api, name.name)).length === 0) continue
      const request = { ...common(), annotations: index === 0 ? check.annotations : [] }
      await (name.isShared ? createSharedCheck(api, name, request) : createCheckRun(api, name.name, request))
    } catch (error) {
      if (check.urge === 'needed') log.warn(await checkFailure(api, error))
      if (error instanceof ApiError && error.kind === 'refused') return
    }
  }
}

async function checkFailure(api: Api, error: unknown): Promise<string> {
  const action = 'create the check run'
  const isPersonal =
    error instanceof ApiError &&
    error.kind === 'refused' &&
    (/personal access token|via a GitHub App/i.test(error.message) || (await tokenOwner(api).catch(() => undefined)))
  return isPersonal
    ? `Could not ${action}: GitHub takes check runs only from apps, and the token input is a personal access token. Use the default token or an app's, or set check to never.`
    : explain(error, action, 'checks: write', api.event)
}
