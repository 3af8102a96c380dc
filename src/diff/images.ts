import { hashOf } from '../model/blobs.js'
import type { Image } from '../model/types.js'

/** For each side. A larger picture is only said to differ. */
const MAX_BYTES = 8 * 1024 * 1024
const PNG = '\x89PNG\r\n\x1a\n'

export function imageTypeOf(path: string, content: Buffer): Image['type'] | undefined {
  if (content.length > MAX_BYTES) return undefined
  const head = content.toString('latin1', 0, 1024)
  if (head.startsWith(PNG)) return 'png'
  if (head.startsWith('\xff\xd8\xff')) return 'jpeg'
  if (head.startsWith('RIFF') && head.startsWith('WEBP', 8)) return 'webp'
  return path.endsWith('.svg') || /^\s*(?:<\?xml[^>]*>\s*)?<svg\s[^>]*xmlns=/.test(head) ? 'svg+xml' : undefined
}

/** Undefined unless they are all pictures of one type. */
export function sharedTypeOf(path: string, sides: readonly Buffer[]): Image['type'] | undefined {
  const [type, ...others] = sides.map((content) => imageTypeOf(path, content))
  return others.every((other) => other === type) ? type : undefined
}

/** A side is absent where its file is. */
export function imageOf(path: string, before: Buffer | undefined, after: Buffer | undefined): Image | undefined {
  const sides = [before, after].filter((content) => content !== undefined)
  const type = sharedTypeOf(path, sides)
  return type && { type, before: before && hashOf(before), after: after && hashOf(after) }
}

/** A file as text, in which to look for secrets. That of a PNG goes without its pixels, which are packed and are most of it. */
export function searchedTextOf(content: Buffer): string {
  if (content.toString('latin1', 0, PNG.length) !== PNG) return content.toString()
  const texts: string[] = []
  let start = PNG.length
  // A chunk is its length, its type, its data and a checksum.
  for (let end = start; start + 8 <= content.length; start = end) {
    end = start + 12 + content.readUInt32BE(start)
    const isPixels = end <= content.length && content.toString('latin1', start + 4, start + 8) === 'IDAT'
    if (!isPixels) texts.push(content.toString('utf8', start, Math.min(end, content.length)))
  }
  return texts.join('')
}
