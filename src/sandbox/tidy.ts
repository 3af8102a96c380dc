import { join, parse, sep } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { contentOf, lstatOf } from '../checkout/paths.js'
import { type Inode, inodeAt, listTree, type Skip } from './listing.js'
import { Mirror } from './mirror.js'
import { open, remove } from './modes.js'
import { mayBeProgram } from './programs.js'
import { FEW_FILES, isCopyAsStamped, isSourceAsStamped, readStamps, stampOf, writeStamps } from './stamps.js'

/** Takes out of a copy all that the checkout no longer has, since it may be a secret. It copies nothing. */
export async function dropOutdated(slot: string, root: string): Promise<void> {
  const mirror = new Mirror(join(slot, 'fs'), root, new Map([[root, root]]))
  const stamps = readStamps(slot) ?? new Map()
  let compared = 0
  const isCurrent = (path: string, copy: Inode): boolean => {
    const [real, stamp] = [inodeAt(path), stamps.get(path)]
    if (real?.kind !== copy.kind) return false
    if (copy.kind === 'link') return true
    // A program that was built again in the copy is part of its cache.
    if (isSourceAsStamped(stamp, real) && (isCopyAsStamped(stamp, copy) || mayBeProgram(path, real))) return true
    const content = real.mode === copy.mode ? contentOf(path) : undefined
    if (!content || !contentOf(mirror.copyOf(path))?.equals(mirror.inwardFile(content))) return false
    // A program may still need its path moved, and only a sync does that.
    if (real.isSettled && !(mayBeProgram(path, real) && content.includes(root))) stamps.set(path, stampOf(real, copy))
    compared++
    return true
  }
  const folders = [parse(root).root.slice(0, -1)]
  // One folder at a time, since the tests are running meanwhile.
  for (const folder of folders) {
    await nextTurn()
    open(mirror.copyOf(folder))
    // An update may have committed a file there. Each sync makes a new repository.
    if (lstatOf(mirror.copyOf(`${folder}${sep}.git`))) remove(mirror.copyOf(`${folder}${sep}.git`))
    const tidy: Skip = (path, copy) => {
      if (path === folder) return false
      if (copy.kind === 'folder') folders.push(path)
      else if (!isCurrent(path, copy)) remove(mirror.copyOf(path))
      return true
    }
    listTree([folder], { skip: tidy, placeOf: (path) => mirror.copyOf(path) })
  }
  if (compared > FEW_FILES) writeStamps(slot, stamps)
}
