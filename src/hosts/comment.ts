import type { Report } from '../model/types.js'
import type { Settings } from '../settings/options.js'
import { formatMarker, type Marker, parseMarker } from './marker.js'

// One comment for each report, kept up to date, on any host.

export interface Comment {
  id: number
  url: string
  body: string
  author: string
  isBot?: boolean
  updatedAt?: string
}

/** The comments of one pull or merge request. This is all that a host has to provide. */
export interface Thread {
  /** For a whole comment. */
  maxBytes: number
  /** Who the token is taken to be, until its first comment shows. */
  likelyAuthor: string
  /** The oldest first. */
  comments(): AsyncIterable<Comment>
  /** Anyone can type a marker, so the author counts too. */
  isOwn(comment: Comment, marker: Marker): Promise<boolean>
  /** `landed` finds the comment when the answer was lost. */
  create(body: string, landed: () => Promise<Comment | undefined>): Promise<Comment>
  update(id: number, body: string): Promise<void>
  remove(id: number): Promise<void>
  /** The request's latest commit. */
  head(): Promise<string>
}

export interface Occasion {
  /** False updates an earlier comment but never starts one. */
  create: boolean
  /** Whether to write nothing unless this commit is the head. */
  headOnly: boolean
}

export interface CommentRequest extends Occasion {
  /** What tells this report's comment from any other. */
  key: string
  about: Omit<Marker, 'key' | 'by'>
  render(maxBytes: number): string
}

export interface Marked {
  comment: Comment
  marker: Marker
}

/** Room for the longest name of an author. */
const AUTHOR_BYTES = 128

export function occasionFor(report: Report, { comment }: Settings, isCancelled: boolean): Occasion {
  const hasNothingToSay = report.reviewOnly && report.changes?.files.length === 0
  const isRed = report.conclusion === 'failure' && !isCancelled
  // A newer commit cancels a run, and so does a time limit. Only the second is news.
  return { create: (comment === 'always' && !hasNothingToSay) || isRed, headOnly: isCancelled }
}

/** Posts the report or updates it in place, and returns the comment's address. */
export async function upsertComment(thread: Thread, request: CommentRequest): Promise<string | undefined> {
  const { key, about, create, headOnly } = request
  const markerBy = (by: string): string => formatMarker({ ...about, key, by })
  const markdown = request.render(thread.maxBytes - markerBy('').length - AUTHOR_BYTES)
  const update = ({ id, author }: Comment): Promise<void> => thread.update(id, `${markerBy(author)}\n${markdown}`)

  const [existing, ...copies] = await findOwn(thread, key)
  if (headOnly && (await thread.head()) !== about.commit) return existing?.comment.url
  if (existing) {
    if (!(await isNewer(thread, existing.marker, about))) await update(existing.comment)
    // Two runs that end together, or a write that lands late, leave a copy that would go stale.
    for (const { comment } of copies) await thread.remove(comment.id)
    return existing.comment.url
  }
  if (!create) return undefined

  const marker = { ...about, key, by: thread.likelyAuthor }
  const opening = formatMarker(marker)
  const created = await thread.create(`${opening}\n${markdown}`, async () => {
    for await (const { comment } of markedIn(thread)) {
      const signed = { ...marker, by: comment.author }
      if (comment.body.startsWith(opening) && (await thread.isOwn(comment, signed))) return comment
    }
    return undefined
  })
  // An app's token cannot ask for its own name; it learns it from its first comment.
  if (!(await thread.isOwn(created, marker))) await update(created)
  // A push's run and the pull request's may both have found none. The later comment gives way.
  const [first] = await findOwn(thread, key).catch(() => [])
  return first && first.comment.id < created.id ? upsertComment(thread, { ...request, create: false }) : created.url
}

export async function* markedIn(thread: Thread): AsyncGenerator<Marked> {
  for await (const comment of thread.comments()) {
    const marker = parseMarker(comment.body)
    if (marker) yield { comment, marker }
  }
}

/** Those of the first author that has any. */
async function findOwn(thread: Thread, key: string): Promise<Marked[]> {
  const own: Marked[] = []
  for await (const { comment, marker } of markedIn(thread))
    if (marker.key === key && (await thread.isOwn(comment, marker))) own.push({ comment, marker })
  return own.filter(({ comment }) => comment.author === own[0]?.comment.author)
}

/** Whether the comment reports on a later commit than this run's, or on its merge where this run has only the branch. */
async function isNewer(thread: Thread, theirs: Marker, ours: CommentRequest['about']): Promise<boolean> {
  if (theirs.commit === ours.commit) return ours.push && !theirs.push
  const head = await thread.head()
  if (head === ours.commit) return false
  // Neither is the head. Run ids rise, and a re-run keeps its id.
  return head === theirs.commit || theirs.run > ours.run
}
