import { approvedBy, coveredBy, digestsBehind, isApprovalBox } from '../../../render/markdown/approval.js'
import { type Box, boxesIn, withBoxes } from '../../../render/markdown/boxes.js'
import type { Marked } from '../../comment.js'
import type { Api } from '../api.js'
import { threadOf } from '../thread.js'
import { genuineReports } from '../trusted.js'
import { approvalsOn } from './records.js'
import { type CommitStatus, isCalled, sealOfBoxes, setStatus, statusesOn } from './statuses.js'

const MAX_ROUNDS = 4
export const ALL_APPROVED = 'All changes are approved'

/**
 * Brings the head's statuses and boxes in line with the records. Another job may write between this one's reading and
 * writing. Whoever writes last reads last, and so has seen all.
 */
export async function settle(api: Api, pull: number): Promise<void> {
  const thread = threadOf(api, pull)
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const head = await thread.head()
    const approved = await approvalsOn(api, pull)
    const statuses = await statusesOn(api, head)
    const reports = (await genuineReports(api, pull)).filter(({ marker }) => marker.approval && marker.commit === head)
    let hasWritten = false
    for (const report of reports) {
      const own = statuses.filter((status) => isCalled(report.marker.approval ?? '', status))
      const { status, body } = outcomeOf(report, pull, own, approved)
      const isStale = status && (own[0]?.state !== status.state || own[0].description !== status.description)
      if (body) await thread.update(report.comment.id, body)
      if (isStale) await setStatus(api, head, pull, { ...status, seal: undefined })
      hasWritten ||= Boolean(body || isStale)
    }
    if (!hasWritten) return
  }
}

/** The status that it should have, and its new text if that differs. */
function outcomeOf(
  { comment }: Marked,
  pull: number,
  statuses: CommitStatus[],
  approved: Map<string, string>,
): { status?: CommitStatus; body?: string } {
  const asked = statuses.find(({ seal }) => seal?.kind === 'shown')
  const boxes = boxesIn(comment.body).filter(isApprovalBox)
  // The comment was edited, or the latest run has yet to write it. Then that run's own word stands.
  if (boxes.length === 0 || asked?.seal?.digest !== sealOfBoxes(pull, boxes)) return { status: asked }
  const peopleOf = (box: Box): (string | undefined)[] => [
    ...new Set(digestsBehind(coveredBy([box], boxes)).map((digest) => approved.get(digest))),
  ]
  const isApproved = (box: Box): boolean => peopleOf(box).every(Boolean)
  const isNews = (box: Box): boolean => isApprovalBox(box) && !box.isDone && isApproved(box)
  const recorded = (box: Box): Box => (isNews(box) ? approvedBy(box, peopleOf(box) as string[]) : box)
  const body = boxes.some(isNews) ? withBoxes(comment.body, recorded) : undefined
  if (boxes.every(isApproved)) return { status: { ...asked, state: 'success', description: ALL_APPROVED }, body }
  return {
    status: boxes.some(isApproved) ? { ...asked, description: 'Some changes still wait for approval' } : asked,
    body,
  }
}
