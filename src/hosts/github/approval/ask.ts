import type { Log } from '../../../process/log.js'
import { approvalBoxes, approvalSection, noApproval } from '../../../render/markdown/approval.js'
import { needingApproval, standingsOf } from '../../../review/approval.js'
import type { Review } from '../../../review/review.js'
import { type Api, explain } from '../api.js'
import { testEventOf } from '../event.js'
import { approvalsOn } from './records.js'
import { ALL_APPROVED } from './settle.js'
import {
  type CommitStatus,
  isCalled,
  PERMISSION,
  sealOfBoxes,
  setStatus,
  statusesOn,
  statusName,
  waitingFor,
} from './statuses.js'

// The part of approval that belongs to the job which reports on the tests.

/** What the comment is to say and hold. */
export interface Asked {
  section: string
  /** The name of the status, once it is set. */
  status?: string
  /** The status does not succeed, and only the comment can say why. */
  needsComment?: boolean
  hasBoxes?: boolean
}

type Mode = 'flagged' | 'all'

const ONLY_REQUESTS = 'Only a run on pull_request or merge_group sets the status, and this is neither.'
const NOT_COMPARED =
  'The committed snapshots could not be compared with the base branch. Give the job "contents: read", and rerun it.'
const INCOMPLETE = 'The run is not complete, so changes may be missing. Approve once all tests have run.'

/** Sets the status. Whatever goes wrong, it says so and sets none that succeeds. */
export async function askApproval(api: Api, review: Review, mode: Mode, log: Log): Promise<Asked> {
  const { event } = api
  const isQueued = testEventOf(event) === 'merge_group'
  if (!isQueued && event.pullNumber === undefined && !event.unread) {
    log.output(`approval: ${ONLY_REQUESTS}\n`)
    return { section: noApproval(ONLY_REQUESTS) }
  }
  try {
    return isQueued ? await askInQueue(api, review, log) : await askOnRequest(api, review, mode, log)
  } catch (error) {
    const why = explain(error, 'set the status for approval', PERMISSION, event)
    log.warn(why)
    return { section: noApproval(why), needsComment: true }
  }
}

async function askOnRequest(api: Api, review: Review, mode: Mode, log: Log): Promise<Asked> {
  const { commit, pullNumber: pull, base, unread } = api.event
  if (pull === undefined || unread || !base)
    throw new Error(unread?.replace(/\.$/, '') ?? 'the base branch is not known')
  const { report, committed, switchedOff } = review
  const context = statusName(report, api.event, base.branch)
  const withoutBoxes = async (state: CommitStatus['state'], why: string): Promise<Asked> => {
    await setStatus(api, commit, pull, { context, state, description: why, seal: { kind: 'shown', digest: 'none' } })
    log.warn(`approval: ${why}`)
    return { section: noApproval(why), status: context, needsComment: true }
  }
  if (!base.commit || !report.changes || !committed) return withoutBoxes('error', NOT_COMPARED)
  if (!report.complete) return withoutBoxes('pending', INCOMPLETE)

  const changes = [...switchedOff, ...needingApproval(committed, mode)]
  const approved = changes.length > 0 ? await approvalsOn(api, pull) : new Map<string, string>()
  const started = Date.now()
  const standings = standingsOf(changes, report.changes.files, approved)
  const waiting = standings.filter(({ open }) => open.length > 0).length
  const boxes = approvalBoxes(standings)
  // A very large commit takes seconds here, and the deadline is for the host.
  api.requests.allow(Date.now() - started)
  const description = waiting > 0 ? waitingFor(waiting) : changes.length > 0 ? ALL_APPROVED : 'No change needs approval'
  const seal = { kind: 'shown', digest: sealOfBoxes(pull, boxes) } as const
  await setStatus(api, commit, pull, { context, state: waiting > 0 ? 'pending' : 'success', description, seal })
  log.output(`${context}: ${description}.\n`)
  return {
    section: approvalSection(standings, boxes, context),
    status: context,
    needsComment: waiting > 0,
    hasBoxes: waiting > 0,
  }
}

/** Nobody can tick in a queue, and a queued pull request cannot change. So what holds for its head holds here. */
async function askInQueue(api: Api, { report }: Review, log: Log): Promise<Asked> {
  const { commit, queued, base } = api.event
  const context = statusName(report, api.event, queued?.base ?? base?.branch)
  const head = queued && (await api.pull(queued.pull)).head.sha
  const latest = head ? (await statusesOn(api, head)).find((status) => isCalled(context, status)) : undefined
  const isApproved = latest?.state === 'success'
  const fault = queued
    ? `#${queued.pull} has changes that are not approved`
    : "The queue's branch names no pull request"
  const description = isApproved ? `As on #${queued?.pull}: ${latest.description}` : fault
  // One that is pending would hold up the queue until its time is over.
  await setStatus(api, commit, queued?.pull, { context, state: isApproved ? 'success' : 'failure', description })
  if (!isApproved) log.warn(`approval: ${description}.`)
  return { section: '' }
}
