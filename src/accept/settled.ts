import { join } from 'node:path'
import { contentOf } from '../checkout/paths.js'
import { type Blobs, hashOf } from '../model/blobs.js'
import { fromTools } from '../tools/table.js'
import type { Written } from '../tools/tool.js'
import { holds, writeAll } from './atomic.js'
import type { FileWrite } from './plan.js'

/** Removes the files in which a tool has kept this output until it was accepted, and returns their paths. */
export async function removeSettled(
  files: readonly { write: FileWrite; content?: Buffer }[],
  root: string,
  blobs: Blobs,
): Promise<string[]> {
  const written = files.flatMap(({ write: { path, before = '', removes }, content }): Written | [] =>
    content && !removes ? { file: join(root, path), before: blobs.get(before), after: content } : [],
  )
  const found = await Promise.all(fromTools(({ settledBy }) => settledBy).map((settledBy) => settledBy(written)))
  return found.flat().filter((file) => {
    const content = contentOf(file)
    try {
      writeAll([{ file, isAsSeen: () => holds(file, content && hashOf(content)) }])
      return true
    } catch {
      // The snapshot is written, and a file that stays beside it harms nothing.
      return false
    }
  })
}
