import { join } from 'node:path'
import { contentOf, statOf } from './paths.js'
import { blobIdsOf, blobSizes, type Revisions, readBlobs, type Touched } from './revisions.js'

/** A text file that a branch touches, with LF for its line ends. A side is absent where the file is. */
export interface EditedText {
  path: string
  before?: string
  after?: string
}

/** No source file is larger, even with its snapshots in it. */
const MAX_BYTES = 16 * 1024 * 1024

/** Both sides of these files, without those that are binary or too large. */
export function editedTexts({ folder }: Revisions, files: readonly Touched[]): EditedText[] {
  const small = [...blobSizes(folder, blobIdsOf(files))].flatMap(([id, size]) => (size <= MAX_BYTES ? id : []))
  const blobs = readBlobs(folder, small)
  const inWorkTree = (path: string): Buffer | undefined =>
    (statOf(join(folder, path))?.size ?? 0) <= MAX_BYTES ? contentOf(join(folder, path)) : undefined
  return files.flatMap((file): EditedText[] => {
    const { path } = file
    const [before, after] = [file.before, file.after].map((id) => {
      const content = id === '' ? inWorkTree(path) : blobs.get(id ?? '')
      return content && !content.includes(0) ? content.toString().replaceAll('\r\n', '\n') : undefined
    })
    const isUnread =
      (file.before !== undefined && before === undefined) || (file.after !== undefined && after === undefined)
    return isUnread ? [] : [{ path, before, after }]
  })
}
