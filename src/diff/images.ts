import { hashOf } from '../model/blobs.js'
import type { Image } from '../model/types.js'

/** For each side. A larger picture is only said to differ. */
const MAX_BYTES = 8 * 1024 * 1024

export function imageTypeOf(path: string, content: Buffer): Image['type'] | undefined {
  if (content.length > MAX_BYTES) return undefined
  const head = content.toString('latin1', 0, 1024)
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return 'png'
  if (head.startsWith('\xff\xd8\xff')) return 'jpeg'
  if (head.startsWith('RIFF') && head.startsWith('WEBP', 8)) return 'webp'
  return path.endsWith('.svg') || /^\s*(?:<\?xml[^>]*>\s*)?<svg\s[^>]*xmlns=/.test(head) ? 'svg+xml' : undefined
}

/** Undefined unless the sides are pictures of one type. A side is absent where its file is. */
export function imageOf(path: string, before: Buffer | undefined, after: Buffer | undefined): Image | undefined {
  const [type, ...others] = [before, after].flatMap((content) => (content ? [imageTypeOf(path, content)] : []))
  if (!type || others.some((other) => other !== type)) return undefined
  return { type, before: before && hashOf(before), after: after && hashOf(after) }
}
