import { snapshotCount } from '../../../accept/plan.js'
import type { Environment } from '../../../process/environment.js'
import { code, link, prose } from '../../../render/markdown/escape.js'
import { writtenBy } from '../../../review/decision.js'
import { reviewOf } from '../../../review/review.js'
import { mergedReport } from '../../../run/changes/merged-report.js'
import { count, number } from '../../../text/words.js'
import type { Marked } from '../../comment.js'
import type { Api } from '../api.js'
import { asApproval } from '../approval/approve.js'
import { ownReports } from '../artifact-name.js'
import type { RunEvent } from '../event.js'
import { hasArtifacts, noArtifacts } from '../server.js'
import {
  type AcceptAnswer,
  checksNote,
  cloneCommands,
  decisionLists,
  dependabotNote,
  fileList,
  leftOutText,
  refusal,
  short,
} from './answer.js'
import { advance, moved } from './branch.js'
import { artifactsOf, choose, runsWithASay } from './choose.js'
import { createCommit, MAX_UPLOADS, uploadsFor } from './commit.js'
import { fitToTree } from './fit.js'
import { commitMessage } from './message.js'
import { oneForEachWorkflow, Reports, type Shown, type TestedRun, testedRuns } from './reports.js'
import type { AcceptRequest } from './request.js'
import { wishInWords, wishOf } from './wish.js'

const NEWER = 'A newer report has arrived since you asked. Read it, and ask again.'

/** Commits what the comments showed and the person chose, and nothing else. */
export async function accept(
  api: Api,
  request: AcceptRequest,
  comments: Marked[],
  token: string,
  env: Environment,
): Promise<AcceptAnswer> {
  const { owner, repo, serverUrl } = api.event
  const pull = await api.pull(request.pull)
  const { sha: head, ref } = pull.head
  if (pull.state !== 'open') return refusal('The pull request is closed.')
  const current = comments.filter(({ marker }) => marker.commit === head)
  if (comments[0] && current.length === 0) return moved(api, comments[0].marker.commit, head)

  const runs = await testedRuns(api, head, pull.head.repo?.full_name)
  if (runs.length === 0) return withoutReports(api.event, head)
  const reports = new Reports(api, env, token)
  if (pull.head.repo?.full_name !== `${owner}/${repo}`) return fromFork(api, request, oneForEachWorkflow(runs), reports)

  const shown: Shown[] = []
  const isAfterRequest = (time?: string | null): boolean => Date.parse(time ?? '') > Date.parse(request.at ?? '')
  for (const { comment, marker } of current) {
    if (!marker.offer) continue
    // A tick brings the text that was read with it. A command does not.
    if (!request.ticked && isAfterRequest(comment.updatedAt)) return refusal(NEWER)
    const found = await reports.behind(marker, marker.offer, runs)
    if (!found)
      return refusal(
        `The stored reports no longer have what ${link('the comment', comment.url)} showed. Rerun the tests, read the new report, and ask again.`,
      )
    shown.push(found)
  }
  if (shown.length === 0) return withoutOffer(head)

  const heard = runsWithASay(shown, runs)
  const artifacts = artifactsOf(shown, heard)
  if (artifacts.some(({ created_at }) => isAfterRequest(created_at))) return refusal(NEWER)
  const wish = wishOf(request, shown)
  if (typeof wish === 'string') return refusal(wish)
  const choice = await choose(shown, artifacts, wish, reports)
  if (wish.globs?.length && choice.writes.length + choice.inseparable.length + choice.vetoed.length === 0)
    return refusal(
      `${code(wish.globs.join(' '))} matches no snapshot or test that a comment offers. Paths start at the repository's root.`,
      ...leftOutText(choice, []),
    )

  const { tree } = await api.send((call) => api.rest.git.getCommit({ ...call, commit_sha: head }))
  const fitted = await fitToTree(api, tree.sha, choice.writes, reports.blobs)
  const files = fitted.filter(({ state }) => state === 'fits')
  const leftOut = leftOutText(choice, fitted)
  if (files.length === 0)
    return refusal(
      `No snapshot that was chosen can be committed on ${short(head)}.`,
      ...leftOut,
      ...decisionLists([], choice.left),
    )
  const uploads = uploadsFor(files).size
  const shownRuns = [...new Set(shown.map(({ run }) => run))]
  if (uploads > MAX_UPLOADS)
    return refusal(
      `${number(uploads)} of the files are binary or large and need a request each, and GitHub allows 500 an hour. In a clone of the branch, run this, then commit and push:`,
      ...cloneCommands(api.event, shownRuns, choice.left.length > 0 ? wish : { globs: wish.globs }, choice.taken),
    )

  const writes = files.map(({ write }) => write)
  const amount = count(snapshotCount(writes), 'snapshot')
  const taken = writtenBy(writes, choice.taken)
  const message = commitMessage(amount, taken, choice.left, request, head)
  const { sha, author } = await createCommit(api, { parent: head, tree: tree.sha, message }, files)
  const failure = await advance(api, ref, head, sha)
  if (failure) return failure

  const commit = link(short(sha), `${serverUrl}/${owner}/${repo}/commit/${sha}`)
  const isOnlyPush = current.every(({ marker }) => marker.push)
  const { record, remark } = await asApproval(api, request, current, writes, reports.blobs)
  const paragraphs = [
    `<p>✅ <b>Accepted ${amount}</b> in ${commit}, for ${code(request.person)}.</p>`,
    ...decisionLists(taken, choice.left),
    fileList(files),
    ...leftOut,
    heard.every(({ isOver }) => isOver) ? '' : '<p>Some jobs were still running, so their reports had no say.</p>',
    remark ? `<p>${prose(remark, 1000)}</p>` : '',
    checksNote(token, author, isOnlyPush),
    dependabotNote(pull.user?.login),
  ]
  return { paragraphs, record }
}

async function fromFork(
  api: Api,
  { words }: AcceptRequest,
  runs: TestedRun[],
  reports: Reports,
): Promise<AcceptAnswer> {
  const all = await reports.read(runs.flatMap(({ artifacts }) => ownReports(artifacts)))
  const { choices } = reviewOf(await mergedReport(all, reports.blobs))
  return refusal(
    'This workflow cannot push to a fork. In a clone of the branch, run this, then commit and push:',
    ...cloneCommands(api.event, runs, wishInWords(words, choices), choices),
  )
}

function withoutReports(event: RunEvent, head: string): AcceptAnswer {
  const cure = hasArtifacts(event)
    ? 'Wait for its tests, or rerun them, and ask again.'
    : `${noArtifacts(event)}, so accept in a clone, with the report's command.`
  return refusal(`No report is stored for the head, ${short(head)}. ${cure}`)
}

function withoutOffer(head: string): AcceptAnswer {
  return refusal(
    `No comment offers snapshots for ${short(head)}, and only what a comment has shown is committed. The job that tests needs <code>accept: offer</code>, a comment, and new output.`,
  )
}
