import { posix } from 'node:path'
import { storedBytes } from '../../../accept/line-ends.js'
import { blobId } from '../../../accept/patch.js'
import type { FileWrite } from '../../../accept/plan.js'
import type { Blobs } from '../../../model/blobs.js'
import type { Api } from '../api.js'

interface ListedFile {
  mode?: string
  sha?: string
}

/** A file to write, with what the head's tree makes of it. */
export interface Fitted {
  write: FileWrite
  state: 'fits' | 'current' | 'differs' | 'refused'
  refusal?: string
  mode: '100644' | '100755'
  content: Buffer
}

/** Compares each file with the commit, without a checkout. */
export async function fitToTree(api: Api, tree: string, writes: readonly FileWrite[], blobs: Blobs): Promise<Fitted[]> {
  const entryAt = await entriesOf(api, tree)
  const paths = new Set(writes.map(({ path }) => path))
  const fitted: Fitted[] = []
  for (const write of writes) {
    let refusal: string | undefined
    for (let folder = posix.dirname(write.path); folder !== '.'; folder = posix.dirname(folder)) {
      const mode = (await entryAt(folder))?.mode ?? '040000'
      if (mode !== '040000' || paths.has(folder))
        refusal = mode === '120000' ? 'behind a symbolic link' : 'under a submodule or a file'
    }
    const { mode = '100644', sha } = (await entryAt(write.path)) ?? {}
    if (!mode.startsWith('100')) refusal ??= mode === '120000' ? 'a symbolic link' : 'not a file'
    const { before, after } = storedBytes(write, blobs)
    const isCurrent = sha === (write.removes ? undefined : blobId(after))
    const state = refusal ? 'refused' : isCurrent ? 'current' : sha === (before && blobId(before)) ? 'fits' : 'differs'
    fitted.push({ write, state, refusal, mode: mode === '100755' ? mode : '100644', content: after })
  }
  return fitted
}

/** One request, unless the tree is too large for that. Then each folder is read when it is needed. */
async function entriesOf(api: Api, tree: string): Promise<(path: string) => Promise<ListedFile | undefined>> {
  const read = async (
    tree_sha: string,
    recursive?: string,
  ): Promise<Map<string | undefined, ListedFile> | undefined> => {
    const listed = await api.send((call) => api.rest.git.getTree({ ...call, tree_sha, recursive }))
    if (listed.truncated && !recursive) throw new Error('a folder has more files than GitHub lists')
    return listed.truncated ? undefined : new Map(listed.tree.map((entry) => [entry.path, entry]))
  }
  const whole = await read(tree, '1')
  const folders = new Map<string, Map<string | undefined, ListedFile> | undefined>()
  const entryAt = async (path: string): Promise<ListedFile | undefined> => {
    if (whole) return whole.get(path)
    if (path === '.') return { mode: '040000', sha: tree }
    const parent = await entryAt(posix.dirname(path))
    if (parent?.mode !== '040000' || !parent.sha) return undefined
    if (!folders.has(parent.sha)) folders.set(parent.sha, await read(parent.sha))
    return folders.get(parent.sha)?.get(posix.basename(path))
  }
  return entryAt
}
