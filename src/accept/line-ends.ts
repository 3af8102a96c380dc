import type { Blobs } from '../model/blobs.js'
import type { FileWrite } from './plan.js'
import { spansOf } from './selection.js'
import { withSpansLeft } from './spans.js'
import { twinFor } from './twins.js'

const isText = (content: Buffer): boolean => !content.includes(0)

export function toLf(content: Buffer): Buffer {
  return isText(content) ? Buffer.from(content.toString('latin1').replaceAll('\r\n', '\n'), 'latin1') : content
}

/** As git checks a file out: one that already has a carriage return stays as it is. */
export function toCrlf(content: Buffer): Buffer {
  if (!isText(content) || content.includes(0x0d)) return content
  return Buffer.from(content.toString('latin1').replaceAll('\n', '\r\n'), 'latin1')
}

/** Both sides of a file as the checkout that ran had them. */
export function exactBytes(write: FileWrite, blobs: Blobs): { before?: Buffer; after: Buffer } {
  const { before, after } = wholeBytes(write, blobs)
  if (!write.follows?.left.length)
    return { before, after: withSpansLeft(before ?? Buffer.alloc(0), after, spansOf(write.left)) }
  const followed = followedBytes(write, exactBytes(write.follows, blobs).after, blobs)
  if (!followed) throw new Error(`${write.path} in the report does not have the snapshots of ${write.follows.path}`)
  return { before, after: followed }
}

function wholeBytes({ before, after }: FileWrite, blobs: Blobs): { before?: Buffer; after: Buffer } {
  return { before: before === undefined ? undefined : blobs.get(before), after: blobs.get(after) as Buffer }
}

/** What a binary file holds when its twin is `readable`. Undefined if that is no mix of the twin's two sides. */
export function followedBytes(write: FileWrite, readable: Buffer, blobs: Blobs): Buffer | undefined {
  const { follows } = write
  return follows && twinFor(readable, { path: follows.path, ...wholeBytes(follows, blobs) }, wholeBytes(write, blobs))
}

/** The same as the repository stores them. */
export function storedBytes(write: FileWrite, blobs: Blobs): { before?: Buffer; after: Buffer } {
  const exact = exactBytes(write, blobs)
  if (!write.crlf) return exact
  const stored = { before: exact.before && toLf(exact.before), after: toLf(exact.after) }
  // If only the line ends differ, they are the change.
  return stored.before?.equals(stored.after) ? exact : stored
}
