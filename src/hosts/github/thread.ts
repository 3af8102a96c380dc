import { once } from '../../model/once.js'
import type { Comment, Thread } from '../comment.js'
import { ApiError, ifMissing } from '../requests.js'
import { type Api, itself } from './api.js'
import { isGitea } from './server.js'

export const ACTIONS_BOT = 'github-actions[bot]'
/** Their users have no type. These are the accounts behind a job's own token, and nobody can register them. */
const GITEA_BOTS = ['gitea-actions', 'forgejo-actions']

interface IssueComment {
  id: number
  html_url: string
  body?: string
  updated_at?: string
  user: { login: string; type?: string } | null
}

/** A pull request's comments. */
export function threadOf(api: Api, pull: number): Thread {
  const owner = once(() => tokenOwner(api))
  let lastAuthor: string | undefined
  return {
    maxBytes: 65_536,
    likelyAuthor: ACTIONS_BOT,
    async *comments() {
      const all = api.list((call) => api.rest.issues.listComments({ ...call, issue_number: pull }), itself)
      for await (const comment of all) if (comment.user) yield commentOf(comment)
    },
    async isOwn({ author, isBot }, { by }) {
      if (isBot) return author === by
      if (isGitea(api.event) && GITEA_BOTS.includes(author)) return true
      return author === lastAuthor || author === (await owner())
    },
    async create(body, landed) {
      const created = await api.send(async (call) => {
        const { data } = await api.rest.issues.createComment({ ...call, issue_number: pull, body })
        if (!data.id) throw new Error('the answer was cut off')
        return { data: commentOf(data) }
      }, landed)
      lastAuthor = created.author
      return created
    },
    async update(id, body) {
      await api.send((call) => api.rest.issues.updateComment({ ...call, comment_id: id, body }))
    },
    async remove(id) {
      await api
        .send(async (call) => ({ data: (await api.rest.issues.deleteComment({ ...call, comment_id: id })).status }))
        .catch(ifMissing(undefined))
    },
    head: async () => (await api.pull(pull)).head.sha,
  }
}

function commentOf({ id, html_url: url, body = '', updated_at: updatedAt, user }: IssueComment): Comment {
  return { id, url, body, updatedAt, author: user?.login ?? '', isBot: user?.type === 'Bot' }
}

/** Undefined unless the token is a person's. */
export async function tokenOwner(api: Api): Promise<string | undefined> {
  try {
    return (await api.send(({ request }) => api.rest.users.getAuthenticated({ request }))).login
  } catch (error) {
    // GitHub refuses this question to GITHUB_TOKEN and to apps.
    if (error instanceof ApiError && error.kind === 'refused') return undefined
    throw error
  }
}
