import { git } from '../../checkout/git.js'
import { mergedInto } from '../../checkout/revisions.js'
import { causeOf } from '../../model/errors.js'
import { atCommit, type RunEvent } from './event.js'

/** The event as being about the pull request that the `pull-request` input names. */
export async function withNamed(
  event: RunEvent,
  number: number | undefined,
  token: string,
  root: string,
): Promise<RunEvent> {
  if (number === undefined || number === event.pullNumber) return event
  // The commit is the one that was tested. It is the pull request's head only if the checkout says so.
  const checkedOut = event.trigger ? undefined : git(root, ['rev-parse', 'HEAD'])?.toString().trim()
  const named = { ...atCommit(event, checkedOut ?? event.commit), pullNumber: number }
  try {
    const api = new (await import('./api.js')).Api(token, event)
    const { head, base } = await api.pull(number)
    const isMergeOfHead = checkedOut !== undefined && mergedInto(root, 'HEAD', head.sha) !== undefined
    return {
      ...atCommit(named, isMergeOfHead ? head.sha : named.commit || head.sha),
      isElsewhere: event.commit !== head.sha,
      base: { branch: base.ref, commit: base.sha },
      fromFork: head.repo?.full_name !== base.repo.full_name,
    }
  } catch (error) {
    return { ...named, unread: `Pull request ${number} could not be read: ${causeOf(error)}.` }
  }
}

/** Under workflow_run, the event with the pull request that was tested, so that this job can read its changes itself. */
export async function withTestedPull(event: RunEvent, token: string): Promise<RunEvent> {
  if (event.pullNumber !== undefined || !event.trigger?.event.startsWith('pull_request')) return event
  try {
    const [{ Api }, { findPullRequest }] = await Promise.all([import('./api.js'), import('./pull-request.js')])
    const pull = await findPullRequest(new Api(token, event))
    return pull
      ? { ...event, pullNumber: pull.number, base: pull.base }
      : { ...event, unread: 'No open pull request has this commit as its head.' }
  } catch (error) {
    return { ...event, unread: `The pull request could not be found: ${causeOf(error)}.` }
  }
}
