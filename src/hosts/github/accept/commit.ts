import { posix } from 'node:path'
import { storedBytes } from '../../../accept/line-ends.js'
import { blobId } from '../../../accept/patch.js'
import type { Change } from '../../../accept/plan.js'
import type { Blobs } from '../../../model/blobs.js'
import { isText } from '../../../text/decode.js'
import type { Api } from '../api.js'

/** Text goes inside the tree's request, since GitHub allows only 80 writes a minute. */
const MAX_INLINE_BYTES = 256 * 1024
const MAX_REQUEST_BYTES = 4 * 1024 * 1024
const MAX_REQUEST_ENTRIES = 500

interface Entry {
  mode?: string
  sha?: string
}

/** A change, with what the head's tree makes of it. */
export interface Fitted {
  change: Change
  state: 'fits' | 'current' | 'differs' | 'refused'
  refusal?: string
  mode: '100644' | '100755'
  content: Buffer
}

/** Compares each change with the commit, without a checkout. */
export async function fitToTree(api: Api, tree: string, changes: readonly Change[], blobs: Blobs): Promise<Fitted[]> {
  const entryAt = await entriesOf(api, tree)
  const paths = new Set(changes.map(({ path }) => path))
  const fitted: Fitted[] = []
  for (const change of changes) {
    let refusal: string | undefined
    for (let folder = posix.dirname(change.path); folder !== '.'; folder = posix.dirname(folder)) {
      const mode = (await entryAt(folder))?.mode ?? '040000'
      if (mode !== '040000' || paths.has(folder))
        refusal = mode === '120000' ? 'behind a symbolic link' : 'under a submodule or a file'
    }
    const { mode = '100644', sha } = (await entryAt(change.path)) ?? {}
    if (!mode.startsWith('100')) refusal ??= mode === '120000' ? 'a symbolic link' : 'not a file'
    const { before, after } = storedBytes(change, blobs)
    const isCurrent = sha === (change.removes ? undefined : blobId(after))
    const state = refusal ? 'refused' : isCurrent ? 'current' : sha === (before && blobId(before)) ? 'fits' : 'differs'
    fitted.push({ change, state, refusal, mode: mode === '100755' ? mode : '100644', content: after })
  }
  return fitted
}

/** One request, unless the tree is too large for that. Then each folder is read when it is needed. */
async function entriesOf(api: Api, tree: string): Promise<(path: string) => Promise<Entry | undefined>> {
  const read = async (tree_sha: string, recursive?: string): Promise<Map<string | undefined, Entry> | undefined> => {
    const listed = await api.send((call) => api.rest.git.getTree({ ...call, tree_sha, recursive }))
    if (listed.truncated && !recursive) throw new Error('a folder has more files than GitHub lists')
    return listed.truncated ? undefined : new Map(listed.tree.map((entry) => [entry.path, entry]))
  }
  const whole = await read(tree, '1')
  const folders = new Map<string, Map<string | undefined, Entry> | undefined>()
  const entryAt = async (path: string): Promise<Entry | undefined> => {
    if (whole) return whole.get(path)
    if (path === '.') return { mode: '040000', sha: tree }
    const parent = await entryAt(posix.dirname(path))
    if (parent?.mode !== '040000' || !parent.sha) return undefined
    if (!folders.has(parent.sha)) folders.set(parent.sha, await read(parent.sha))
    return folders.get(parent.sha)?.get(posix.basename(path))
  }
  return entryAt
}

/** Makes the commit, which no branch has yet. Each request can be repeated safely. */
export async function createCommit(
  api: Api,
  { parent, tree, message }: { parent: string; tree: string; message: string },
  files: readonly Fitted[],
): Promise<{ sha: string; author?: string }> {
  const entryFor = async ({ change: { path, removes }, mode, content }: Fitted) => {
    const entry = { path, mode, type: 'blob' as const }
    if (removes) return { ...entry, sha: null }
    if (content.length > 0 && content.length <= MAX_INLINE_BYTES && isText(content))
      return { ...entry, content: content.toString() }
    const blob = { content: content.toString('base64'), encoding: 'base64' }
    return { ...entry, sha: (await api.send((call) => api.rest.git.createBlob({ ...call, ...blob }))).sha }
  }
  let base = tree
  let batch: Awaited<ReturnType<typeof entryFor>>[] = []
  let bytes = 0
  for (const file of files) {
    batch.push(await entryFor(file))
    bytes += Math.min(file.content.length, MAX_INLINE_BYTES)
    if (file !== files.at(-1) && bytes < MAX_REQUEST_BYTES && batch.length < MAX_REQUEST_ENTRIES) continue
    base = (await api.send((call) => api.rest.git.createTree({ ...call, base_tree: base, tree: batch }))).sha
    batch = []
    bytes = 0
  }
  const made = await api.send((call) => api.rest.git.createCommit({ ...call, message, tree: base, parents: [parent] }))
  return { sha: made.sha, author: made.author?.name }
}
