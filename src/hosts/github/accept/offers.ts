import { type Marked, markedIn } from '../../comment.js'
import { ifMissing } from '../../requests.js'
import type { Api } from '../api.js'
import { threadOf } from '../thread.js'
import type { AcceptRequest } from './request.js'

export async function mayWrite(api: Api, username: string): Promise<boolean> {
  const { permission } = await api
    .send((call) => api.rest.repos.getCollaboratorPermissionLevel({ ...call, username }))
    .catch(ifMissing({ permission: 'none' }))
  return permission === 'admin' || permission === 'write'
}

/**
 * The reports on the pull request that a request is about, as the person saw them. Undefined for a tick in a copy:
 * anyone can post one, for a maintainer to tick.
 */
export async function commentsFor(api: Api, { pull, ticked }: AcceptRequest): Promise<Marked[] | undefined> {
  const thread = threadOf(api, pull)
  const genuine: Marked[] = []
  for await (const { comment, marker } of markedIn(thread)) {
    if (ticked && comment.id !== ticked.id) continue
    // The job that tests may use a person's token, and this one another.
    const isGenuine = (await thread.isOwn(comment, marker)) || (!comment.isBot && (await mayWrite(api, comment.author)))
    if (isGenuine) genuine.push({ comment, marker: ticked?.marker ?? marker })
  }
  return ticked && genuine.length === 0 ? undefined : genuine
}
