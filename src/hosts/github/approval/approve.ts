import { storedBytes } from '../../../accept/line-ends.js'
import { blobId } from '../../../accept/patch.js'
import { editsSource, type FileWrite } from '../../../accept/plan.js'
import type { Blobs } from '../../../model/blobs.js'
import type { ChangedFile } from '../../../model/types.js'
import { coveredBy, digestsBehind, isApprovalBox } from '../../../render/markdown/approval.js'
import { code } from '../../../render/markdown/escape.js'
import { digestsFor, standingsOf } from '../../../review/approval.js'
import { readCommitted } from '../../../review/committed.js'
import { writtenFile } from '../../../run/changes/changed-file.js'
import { inlineChangeIn } from '../../../run/changes/inline-changes.js'
import type { Marked } from '../../comment.js'
import type { AcceptAnswer } from '../accept/answer.js'
import type { AcceptRequest, ApprovalRequest } from '../accept/request.js'
import { type Api, explain } from '../api.js'
import { sealedRecord } from './records.js'
import { isCalled, PERMISSION, sealOfBoxes, statusesOn } from './statuses.js'

// The part of approval that belongs to the workflow on issue_comment.

/** They take half of a reply. */
const MAX_DIGESTS = 2000

export function notApproved(why: string): AcceptAnswer {
  return { paragraphs: [`<p>❌ <b>Nothing was approved.</b> ${why}</p>`], mayAskAgain: true }
}

/** What was shown is approved even if the branch has moved on, since the approval is of that content alone. */
export async function approve(api: Api, { pull, person, ticked, newly }: ApprovalRequest): Promise<AcceptAnswer> {
  const { commit, approval: status = '' } = ticked.marker
  const boxes = ticked.boxes.filter(isApprovalBox)
  const digest = sealOfBoxes(pull, boxes)
  const statuses = status ? await statusesOn(api, commit) : []
  if (!statuses.some((own) => isCalled(status, own) && own.seal?.kind === 'shown' && own.seal.digest === digest))
    return notApproved(
      'These are not the boxes that goldgate wrote. Rerun the tests, read the new report, and tick there.',
    )

  const covered = coveredBy(newly, boxes).filter(({ isDone }) => !isDone)
  const record = await sealedRecord(api, { pull, person, commit, status, digests: digestsBehind(covered) })
  const list = covered.map(({ label }) => `- ${label}`).join('\n')
  return { record, paragraphs: [`<p>✅ <b>Approved</b> by ${code(person)}:</p>`, list] }
}

/** What a person has accepted needs no second approval. `remark` says why it will all the same. */
export async function asApproval(
  api: Api,
  { pull, person, isBot }: AcceptRequest,
  reports: readonly Marked[],
  writes: readonly FileWrite[],
  blobs: Blobs,
): Promise<{ record?: string; remark?: string }> {
  const { commit = '', approval: status } = reports.find(({ marker }) => marker.approval)?.marker ?? {}
  const digests = status && !isBot ? await digestsOfWrites(writes, blobs) : []
  if (!status || digests.length === 0) return {}
  return sealedRecord(api, { pull, person, commit, status, digests }).then(
    (record) => ({ record }),
    (error: unknown) => ({ remark: explain(error, 'count this as an approval', PERMISSION, api.event) }),
  )
}

/** The digests that these files will have as changes of the branch. They are read as committed files are. */
async function digestsOfWrites(writes: readonly FileWrite[], blobs: Blobs): Promise<string[]> {
  const files = (await Promise.all(writes.map((write) => asCommitted(write, blobs)))).flat()
  const standings = standingsOf(readCommitted({ files }).items, files, new Map())
  return digestsFor({ boxed: [], rest: standings }, MAX_DIGESTS).rest
}

async function asCommitted(write: FileWrite, blobs: Blobs): Promise<ChangedFile[]> {
  const { path, removes } = write
  const { before, after } = storedBytes(write, blobs)
  const blob = removes ? undefined : blobId(after)
  if (!editsSource(write)) return [{ ...writtenFile(write, before, after), blob }]
  const [old, next] = [before, after].map((content) => content?.toString().replaceAll('\r\n', '\n'))
  return [await inlineChangeIn({ path, before: old, after: next })].flat().map(({ file }) => ({ ...file, blob }))
}
