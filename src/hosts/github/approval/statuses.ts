import { posix } from 'node:path'
import { reportTitle } from '../../../model/part.js'
import type { Report } from '../../../model/types.js'
import type { Box } from '../../../render/markdown/boxes.js'
import { digestOfValue } from '../../../review/approval.js'
import { clip } from '../../../text/clip.js'
import { count } from '../../../text/words.js'
import { allOf } from '../../requests.js'
import { type Api, itself } from '../api.js'
import type { RunEvent } from '../event.js'

// Many can write or edit a comment, but only who may set a status could turn this one green. So a comment counts only
// if a status vouches for it, by a digest at the end of its link: a seal. A commit keeps all of its earlier statuses.

export const PERMISSION = 'statuses: write'
const MAX_DESCRIPTION = 140

export interface CommitStatus {
  context: string
  state: 'pending' | 'success' | 'failure' | 'error'
  description: string
  /** Of the boxes that a run of the tests has `shown`, or of a record of what was `approved`. */
  seal?: { kind: 'shown' | 'approved'; digest: string }
}

/**
 * Branch protection stores it, so it must never change. No two steps share one, where a success could hide what waits.
 * Nor do two base branches, against which one commit has different changes.
 */
export function statusName(report: Report, { workflow, job, trigger, defaultBranch }: RunEvent, base = ''): string {
  const origin = [workflow, job, posix.basename(trigger?.path ?? '')].filter(Boolean).map((part) => clip(part, 40))
  const into = defaultBranch && base !== defaultBranch ? ` into ${clip(base, 50)}` : ''
  return `${clip(reportTitle(report, undefined), 60)} approval (${origin.join(' / ')})${into}`
}

export const sealOfBoxes = (pull: number, boxes: readonly Box[]): string =>
  digestOfValue([pull, boxes.map(({ mark }) => mark)])

export const waitingFor = (changes: number): string =>
  `${count(changes, 'change')} ${changes === 1 ? 'waits' : 'wait'} for approval`

/** The newest first. */
export async function statusesOn(api: Api, commit: string): Promise<CommitStatus[]> {
  const all = await allOf(api.list((call) => api.rest.repos.listCommitStatusesForRef({ ...call, ref: commit }), itself))
  return all.map(({ context, state, description, target_url: url }) => {
    const [, kind, digest = ''] = /\?goldgate-(shown|approved)=(\w+)$/.exec(url ?? '') ?? []
    return { context, state, description: description ?? '', seal: kind && { kind, digest } } as CommitStatus
  })
}

export const isCalled = (name: string, { context }: CommitStatus): boolean =>
  context.toLowerCase() === name.toLowerCase()

/** It can be repeated safely. */
export async function setStatus(
  api: Api,
  commit: string,
  pull: number | undefined,
  status: CommitStatus,
): Promise<void> {
  const { serverUrl, owner, repo, runUrl } = api.event
  const { context, state, description, seal } = status
  const page = pull === undefined ? runUrl : `${serverUrl}/${owner}/${repo}/pull/${pull}`
  await api.send((call) =>
    api.rest.repos.createCommitStatus({
      ...call,
      sha: commit,
      context,
      state,
      description: clip(description, MAX_DESCRIPTION - 1),
      target_url: seal ? `${page}?goldgate-${seal.kind}=${seal.digest}` : page,
    }),
  )
}
