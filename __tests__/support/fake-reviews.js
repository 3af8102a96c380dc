import { check } from './fake-refusal.js'

function isInOneHunk(hub, { path, line, start_line: start = line, side }) {
  const hunks = [
    ...(hub.files.find((file) => file.filename === path)?.patch ?? '').matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))? @@/gm),
  ]
  return (
    side === 'RIGHT' &&
    hunks.some(([, first, length = 1]) => start >= Number(first) && line < Number(first) + Number(length))
  )
}

export const REVIEW_ROUTES = [
  ['GET ~/pulls/\\d+/files', undefined, (hub, { page }) => page(hub.files)],
  ['GET ~/pulls/\\d+/comments', undefined, (hub, { page }) => page(hub.reviews.flatMap((review) => review.comments))],
  [
    'POST ~/pulls/\\d+/reviews',
    'pull-requests',
    (hub, { body }) => {
      check(body.event === 'COMMENT' && body.body && body.commit_id, 'a review needs an event, a body and a commit')
      // One bad anchor rejects the whole review.
      check(
        body.comments.every((comment) => isInOneHunk(hub, comment) && !(comment.start_line >= comment.line)),
        'Line could not be resolved',
      )
      return { id: hub.reviews.push(body) }
    },
  ],
]
