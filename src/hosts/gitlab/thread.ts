import { once } from '../../model/once.js'
import { fenceAfter } from '../../render/markdown/fences.js'
import { at, textOf } from '../../text/json.js'
import type { Comment, Thread } from '../comment.js'
import { ifMissing } from '../requests.js'
import type { GitLabApi } from './api.js'
import type { MergeRequest } from './job.js'

/** GitLab takes a million characters, but is slow to show them. There is no job summary, so it gets twice GitHub's room. */
const MAX_BYTES = 128 * 1024

const pathOf = ({ project, number }: MergeRequest): string =>
  `/projects/${encodeURIComponent(project)}/merge_requests/${number}`

/** A merge request's notes. */
export function threadOf(api: GitLabApi, request: MergeRequest): Thread {
  const notes = `${pathOf(request)}/notes`
  const ownId = once(() => api.send({ method: 'GET', path: '/user' }, (user) => required(at(user, 'id'))))
  const commentOf = (note: unknown): Comment => {
    const id = Number(required(at(note, 'id')))
    const url = `${request.projectUrl}/-/merge_requests/${request.number}#note_${id}`
    // A user can change their name, but not their id.
    return { id, url, body: textOf(at(note, 'body')) ?? '', author: textOf(at(note, 'author', 'id')) ?? '' }
  }
  return {
    maxBytes: MAX_BYTES,
    likelyAuthor: '',
    async *comments() {
      for await (const note of api.list(`${notes}?sort=asc&order_by=created_at`))
        if (at(note, 'system') !== true) yield commentOf(note)
    },
    isOwn: async ({ author }) => author === (await ownId()),
    create: (body, landed) => api.send({ method: 'POST', path: notes, body: { body: inert(body) } }, commentOf, landed),
    update: (id, body) => api.send({ method: 'PUT', path: `${notes}/${id}`, body: { body: inert(body) } }, () => {}),
    remove: (id) => api.send({ method: 'DELETE', path: `${notes}/${id}` }, () => {}).catch(ifMissing(undefined)),
    head: async () => (await commitsOf(api, request)).head,
  }
}

export function commitsOf(api: GitLabApi, request: MergeRequest): Promise<{ head: string; mergeBase?: string }> {
  return api.send({ method: 'GET', path: pathOf(request) }, (json) => ({
    head: required(at(json, 'sha') ?? at(json, 'diff_refs', 'head_sha')),
    mergeBase: textOf(at(json, 'diff_refs', 'base_sha')),
  }))
}

function required(value: unknown): string {
  const text = textOf(value)
  if (text === undefined) throw new Error('the answer was cut off')
  return text
}

/**
 * GitLab runs a line such as `/merge` as the token's owner, and takes `>>>` for the start of a quote. Some releases do so
 * inside a code block too, if they take a line of three backticks for its end.
 */
export function inert(markdown: string): string {
  let fence: string | undefined
  let isCommand = false
  const lines = markdown.split('\n').map((line) => {
    const before = fence
    fence = fenceAfter(line, fence)
    if (!before) isCommand = line === '```sh'
    const isInside = before !== undefined && fence !== undefined
    const isActive = line.startsWith('/') || (isInside && /^(?:```|>>>)/.test(line))
    // A command must still run when it is copied. Other text must still line up.
    return isActive ? `${isCommand ? ' ' : '\u200b'}${line}` : line
  })
  return lines.join('\n')
}
