import { setTimeout as sleep } from 'node:timers/promises'
import { blobId } from '../../../accept/patch.js'
import { firstWithin } from '../../../text/clip.js'
import { isText } from '../../../text/decode.js'
import { ApiError } from '../../requests.js'
import type { Api } from '../api.js'
import type { Fitted } from './fit.js'

// GitHub allows 80 writes a minute and 500 an hour. These leave some for the answer, and for the token's other jobs.
const WRITES_A_MINUTE = 70
export const MAX_UPLOADS = 450
const MINUTE_MS = 61_000
/** What each write adds to the time that accepting may take. */
const WRITE_MS = 2000

/** Text goes inside the tree's request, and so costs no write of its own. */
const MAX_INLINE_BYTES = 256 * 1024
const MAX_STEP_BYTES = 4 * 1024 * 1024
const MAX_STEP_ENTRIES = 500
const TOO_SLOW = 'too slow'

interface TreeItem {
  path: string
  mode: Fitted['mode']
  type: 'blob'
  sha?: string | null
  content?: string
}

const isInline = (content: Buffer): boolean =>
  content.length > 0 && content.length <= MAX_INLINE_BYTES && isText(content)

/** The contents that need a request each, by their ids. Equal files share one. */
export function uploadsFor(files: readonly Fitted[]): Map<string, Buffer> {
  const separate = files.filter(({ write, content }) => !write.removes && !isInline(content))
  return new Map(separate.map(({ content }) => [blobId(content), content]))
}

/** Makes the commit, which no branch has yet. Each request can be repeated safely. */
export async function createCommit(
  api: Api,
  { parent, tree: base, message }: { parent: string; tree: string; message: string },
  files: readonly Fitted[],
): Promise<{ sha: string; author?: string }> {
  const nextTurn = pacer(api)
  for (const content of uploadsFor(files).values()) {
    await nextTurn()
    await api.send((call) =>
      api.rest.git.createBlob({ ...call, content: content.toString('base64'), encoding: 'base64' }),
    )
  }
  const tree = await createTree(api, base, files.map(entryFor), nextTurn)
  await nextTurn()
  const made = await api.send((call) => api.rest.git.createCommit({ ...call, message, tree, parents: [parent] }))
  return { sha: made.sha, author: made.author?.name }
}

/** Gives a function that waits until one more write stays within the minute's share. */
function pacer(api: Api): () => Promise<void> {
  const times: number[] = []
  return async () => {
    const waitMs = Math.max(0, (times.at(-WRITES_A_MINUTE) ?? 0) + MINUTE_MS - Date.now())
    api.requests.allow(waitMs + WRITE_MS)
    await sleep(waitMs)
    times.push(Date.now())
  }
}

function entryFor({ write: { path, removes }, mode, content }: Fitted): TreeItem {
  const entry = { path, mode, type: 'blob' } as const
  if (removes) return { ...entry, sha: null }
  return isInline(content) ? { ...entry, content: content.toString() } : { ...entry, sha: blobId(content) }
}

/** Builds the tree in steps, and halves them whenever GitHub finds one too slow. */
async function createTree(api: Api, base: string, entries: TreeItem[], nextTurn: () => Promise<void>): Promise<string> {
  let tree = base
  let most = MAX_STEP_ENTRIES
  for (let done = 0; done < entries.length; ) {
    const step = firstWithin(entries.slice(done, done + most), MAX_STEP_BYTES, ({ content = '' }) =>
      Buffer.byteLength(content),
    )
    await nextTurn()
    const grown = await addEntries(api, tree, step)
    if (grown === TOO_SLOW) {
      most = Math.ceil(step.length / 2)
    } else {
      tree = grown.sha
      done += step.length
    }
  }
  return tree
}

/** GitHub says that a tree took too long with a 422, a 5xx, or silence. One entry cannot be halved, so it is retried. */
async function addEntries(api: Api, base: string, entries: TreeItem[]): Promise<{ sha: string } | typeof TOO_SLOW> {
  const canShrink = entries.length > 1
  try {
    return await api.send<{ sha: string } | typeof TOO_SLOW>(
      (call) => api.rest.git.createTree({ ...call, base_tree: base, tree: entries }),
      async () => (canShrink ? TOO_SLOW : undefined),
    )
  } catch (error) {
    if (canShrink && error instanceof ApiError && error.status === 422) return TOO_SLOW
    throw error
  }
}
