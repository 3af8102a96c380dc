import { once } from '../../model/once.js'
import { groupBy } from '../../model/results.js'
import { formatMarker, type Marker, parseMarker } from '../marker.js'
import { type Api, ApiError } from './api.js'
import { testRunOf } from './event.js'

/** 65,536 bytes, less the marker. */
export const MAX_COMMENT_BYTES = 65_536 - 256
const ACTIONS_BOT = 'github-actions[bot]'

export interface Comment {
  id: number
  html_url: string
  body?: string
  user: { login: string; type: string } | null
}

interface CommentRequest {
  pull: number
  /** The key to write, and then any under which an earlier release wrote the same comment. */
  keys: readonly [string, ...string[]]
  markdown: string
  /** False updates an earlier comment but never starts one. */
  create: boolean
  /** Whether to write nothing unless this commit is the head. */
  headOnly?: boolean
}

/** Posts the report or updates it in place, and returns the comment's address. */
export async function upsertComment(api: Api, request: CommentRequest): Promise<string | undefined> {
  const { pull, keys, markdown, create, headOnly } = request
  const [key] = keys
  const bodyBy = (by: string): string =>
    `${formatMarker({ key, commit: api.event.commit, run: testRunOf(api.event), by, push: isPush(api) })}\n${markdown}`
  const update = ({ id, user }: Comment): Promise<Comment> =>
    api.send((call) => api.rest.issues.updateComment({ ...call, comment_id: id, body: bodyBy(user?.login ?? '') }))

  const lookUp = async (): Promise<Comment[]> => {
    const own = await findOwn(api, pull, (marker, comment) => keys.includes(marker.key) && isAuthentic(marker, comment))
    const byKey = groupBy(own, ({ body = '' }) => parseMarker(body)?.key)
    return keys.map((known) => byKey.get(known)).find(Boolean) ?? []
  }
  const [existing, ...copies] = await lookUp()
  if (headOnly && (await headOf(api, pull)) !== api.event.commit) return existing?.html_url
  if (existing) {
    if (!(await isNewer(api, pull, parseMarker(existing.body ?? '') as Marker))) await update(existing)
    // Two runs that end together, or a write that lands late, leave a copy that would go stale.
    for (const { id } of copies) await remove(api, id)
    return existing.html_url
  }
  if (!create) return undefined
  const body = bodyBy(ACTIONS_BOT)
  const created = await api.send<Comment>(
    (call) => api.rest.issues.createComment({ ...call, issue_number: pull, body }),
    async () => (await findOwn(api, pull, (marker) => formatMarker(marker) === body.slice(0, body.indexOf('\n'))))[0],
  )
  // An app's token cannot ask for its own name; it learns it from its first comment.
  if (created.user?.type === 'Bot' && created.user.login !== ACTIONS_BOT) await update(created)
  // A push's run and the pull request's may both have found none. The later comment gives way.
  const [first] = await lookUp().catch(() => [])
  return first && first.id < created.id ? upsertComment(api, { ...request, create: false }) : created.html_url
}

async function remove(api: Api, id: number): Promise<void> {
  try {
    await api.send(async (call) => ({
      data: (await api.rest.issues.deleteComment({ ...call, comment_id: id })).status,
    }))
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 404)) throw error
  }
}

async function headOf(api: Api, pull: number): Promise<string> {
  return (await api.send((call) => api.rest.pulls.get({ ...call, pull_number: pull }))).head.sha
}

function isPush({ event }: Api): boolean {
  return (event.trigger?.event ?? event.name) === 'push'
}

export function isAuthentic({ by }: Marker, { user }: Comment): boolean {
  return user?.type !== 'Bot' || user.login === by
}

type Wanted = (marker: Marker, comment: Comment) => boolean

/** Those of the first author that has any. */
async function findOwn(api: Api, pull: number, wanted: Wanted): Promise<Comment[]> {
  const own = await findMarked(api, pull, wanted)
  return own.filter(({ user }) => user?.login === own[0]?.user?.login)
}

/** Anyone can type a marker, so a person's comment counts only if the token is that person's. */
export async function findMarked(api: Api, pull: number, wanted: Wanted): Promise<Comment[]> {
  const own: Comment[] = []
  const login = once(() => tokenOwner(api))
  for await (const comment of api.list((call) => api.rest.issues.listComments({ ...call, issue_number: pull }))) {
    const marker = parseMarker(comment.body ?? '')
    if (!marker || !comment.user || !wanted(marker, comment)) continue
    if (comment.user.type === 'Bot' || (await login()) === comment.user.login) own.push(comment)
  }
  return own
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

/** Whether the comment reports on a later commit than this run's, or on its merge where this run has only the branch. */
async function isNewer(api: Api, pull: number, { commit, run, push }: Marker): Promise<boolean> {
  if (commit === api.event.commit) return isPush(api) && !push
  const head = await headOf(api, pull)
  if (head === api.event.commit) return false
  // Neither is the head. Run ids rise, and a re-run keeps its id.
  return head === commit || run > testRunOf(api.event)
}
