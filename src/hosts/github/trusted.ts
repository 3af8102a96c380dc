import { remembered } from '../../model/once.js'
import { type Marked, markedIn } from '../comment.js'
import { ifMissing } from '../requests.js'
import type { Api } from './api.js'
import { threadOf } from './thread.js'

const writersOf = remembered((api: Api) =>
  remembered(async (username: string) => {
    const { permission } = await api
      .send((call) => api.rest.repos.getCollaboratorPermissionLevel({ ...call, username }))
      .catch(ifMissing({ permission: 'none' }))
    return permission === 'admin' || permission === 'write'
  }),
)

export const mayWrite = (api: Api, username: string): Promise<boolean> => writersOf(api)(username)

/** The reports on a pull request, or the one with this id. Anyone can post a copy, for a maintainer to tick. */
export async function genuineReports(api: Api, pull: number, id?: number): Promise<Marked[]> {
  const thread = threadOf(api, pull)
  const genuine: Marked[] = []
  for await (const { comment, marker } of markedIn(thread)) {
    if (id !== undefined && comment.id !== id) continue
    // The job that tests may use a person's token, and this one another.
    if ((await thread.isOwn(comment, marker)) || (!comment.isBot && (await mayWrite(api, comment.author))))
      genuine.push({ comment, marker })
  }
  return genuine
}
