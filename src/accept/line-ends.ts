import type { Blobs } from '../model/blobs.js'
import type { FileWrite } from './plan.js'
import { spansOf } from './selection.js'
import { withSpansLeft } from './spans.js'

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
export function exactBytes({ before, after, left }: FileWrite, blobs: Blobs): { before?: Buffer; after: Buffer } {
  const old = before === undefined ? undefined : blobs.get(before)
  return { before: old, after: withSpansLeft(old ?? Buffer.alloc(0), blobs.get(after) as Buffer, spansOf(left)) }
}

/** The same as the repository stores them. */
export function storedBytes(write: FileWrite, blobs: Blobs): { before?: Buffer; after: Buffer } {
  const exact = exactBytes(write, blobs)
  if (!write.crlf) return exact
  const stored = { before: exact.before && toLf(exact.before), after: toLf(exact.after) }
  // If only the line ends differ, they are the change.
  return stored.before?.equals(stored.after) ? exact : stored
}
