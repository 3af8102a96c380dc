import type { Blobs } from '../model/blobs.js'
import type { Change } from './plan.js'

const isText = (content: Buffer): boolean => !content.includes(0)

export function toLf(content: Buffer): Buffer {
  return isText(content) ? Buffer.from(content.toString('latin1').replaceAll('\r\n', '\n'), 'latin1') : content
}

/** As git checks a file out: one that already has a carriage return stays as it is. */
export function toCrlf(content: Buffer): Buffer {
  if (!isText(content) || content.includes(0x0d)) return content
  return Buffer.from(content.toString('latin1').replaceAll('\n', '\r\n'), 'latin1')
}

/** Both sides of a change as the repository stores them. */
export function storedBytes({ before, after, crlf }: Change, blobs: Blobs): { before?: Buffer; after: Buffer } {
  const exact = { before: before === undefined ? undefined : blobs.get(before), after: blobs.get(after) as Buffer }
  if (!crlf) return exact
  const stored = { before: exact.before && toLf(exact.before), after: toLf(exact.after) }
  // If only the line ends differ, they are the change.
  return stored.before?.equals(stored.after) ? exact : stored
}
