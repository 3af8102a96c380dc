import { closeSync, constants, openSync, readFileSync, readSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isCompiled } from '../checkout/build-output.js'
import { contentOf, isFile, statOf } from '../checkout/paths.js'
import { escapedPattern } from '../text/pattern.js'
import { namesIn } from './listing.js'
import type { Mirror } from './mirror.js'

// Compiled code that has the checkout's path in it, as CMake's tests do, would write there from any folder.

// libz.so.1.3, libz.dylib, addon.node
const LIBRARY = /\.(?:so(?:\.\d+)+|dylib|dll|node)$/

export function mayBeProgram(file: string, { mode }: { mode: number }): boolean {
  return isCompiled(file) || LIBRARY.test(file) || (mode & constants.S_IXUSR) !== 0
}

/** Only what is newer than the checkout's folder can have been built from it, unless that was made again. */
export function isNewerThan(root: string, { ctimeMs }: { ctimeMs: number }): boolean {
  return ctimeMs >= (statOf(root)?.birthtimeMs ?? 0)
}

/** A program with its debug information is often larger than what `contentOf` reads. */
export function programAt(file: string): Buffer | undefined {
  try {
    return contentOf(file) ?? (isFile(file) && canBeEdited(headOf(file)) ? readFileSync(file) : undefined)
  } catch {
    return undefined
  }
}

function headOf(file: string): Buffer {
  const [head, descriptor] = [Buffer.alloc(8), openSync(file, 'r')]
  readSync(descriptor, head)
  closeSync(descriptor)
  return head
}

const startsWith = (content: Buffer, magic: string): boolean => content.toString('latin1', 0, magic.length) === magic
const isElf = (content: Buffer): boolean => startsWith(content, '\x7fELF')
const isMachO = (content: Buffer): boolean => startsWith(content, '\xcf\xfa\xed\xfe')

/** Programs, libraries and objects on Linux and the BSDs. Those of macOS are signed, and would not start. */
export const canBeEdited = (content: Buffer): boolean => isElf(content) || startsWith(content, '!<arch>\n')

/** Where it names the checkout. The strings of Go and Rust have no end mark, so any letter may follow. */
export function offsetsOf(root: string, content: Buffer): number[] {
  const offsets: number[] = []
  for (let at = content.indexOf(root); at >= 0; at = content.indexOf(root, at + 1)) offsets.push(at)
  if (offsets.length === 0) return []
  // /code/app-data is not in /code/app.
  const longer = namesIn(dirname(root)).filter((name) => name !== basename(root) && name.startsWith(basename(root)))
  const neighbours = longer.map((name) => Buffer.from(join(dirname(root), name)))
  return offsets.filter((at) => !neighbours.some((path) => path.equals(content.subarray(at, at + path.length))))
}

/** Whether it has the checkout's path for a use of its own, and not just to say where its sources were. */
export function usesPath({ root, tree }: Mirror, content: Buffer): boolean {
  const loaded = loadedPartOf(content)
  const isInCopy = (at: number): boolean => loaded.toString('utf8', at - Buffer.byteLength(tree), at) === tree
  const offsets = offsetsOf(root, loaded).filter((at) => !isInCopy(at))
  if (offsets.length === 0) return false
  const inner = namesIn(root).map(escapedPattern).join('|')
  // `/src/main.c`, in an assertion's message or in Go's line tables
  const source = String.raw`[\w./+-]*\.(?:[chm](?:c|h|pp|xx)?|rs|go|s|o|swift|zig)(?![\w.])`
  const use = new RegExp(`^(?:/?\0|/%s|/(?!${source})(?:${inner}))`)
  return offsets.some((at) => {
    const end = at + Buffer.byteLength(root)
    const after = loaded.toString('utf8', end, end + 300)
    // A short path such as /app is also the end of many others.
    const isEndOfOther = /^\/?\0/.test(after) && /[\w.]/.test(loaded.toString('latin1', at - 1, at))
    return use.test(after) && !isEndOfOther
  })
}

/** A linker puts debug information after all that is loaded. Where the format is not known, this is the whole. */
function loadedPartOf(content: Buffer): Buffer {
  const numberAt = (offset: number): number => Number(content.readBigUInt64LE(offset))
  try {
    // The segment's name is followed by its address, its size and its place in the file.
    if (isMachO(content)) return content.subarray(0, numberAt(content.indexOf('__LINKEDIT\0') + 32))
    // 64 bits, and little-endian.
    if (!startsWith(content, '\x7fELF\x02\x01')) return content
    const [table, size, count] = [numberAt(32), content.readUInt16LE(54), content.readUInt16LE(56)]
    const segments = Array.from({ length: count }, (_, index) => table + index * size)
    return content.subarray(0, Math.max(0, ...segments.map((at) => numberAt(at + 8) + numberAt(at + 32))))
  } catch {
    return content
  }
}
