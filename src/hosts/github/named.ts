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
