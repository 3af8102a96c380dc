import type { Blobs } from '../model/blobs.js'
import { diffsIn, mapDiffs } from '../model/snapshots.js'
import type { Diff, Results } from '../model/types.js'
import type { Redact } from '../text/secrets.js'
import { count, number } from '../text/words.js'

/** For each side. A larger picture is only said to differ. */
const MAX_BYTES = 8 * 1024 * 1024
const MAX_PIXELS = 25_000_000

type ImageType = NonNullable<Diff['image']>['type']

export function imageTypeOf(path: string, content: Buffer): ImageType | undefined {
  if (content.length > MAX_BYTES) return undefined
  const head = content.toString('latin1', 0, 1024)
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return 'png'
  if (head.startsWith('\xff\xd8\xff')) return 'jpeg'
  return path.endsWith('.svg') || /^\s*(?:<\?xml[^>]*>\s*)?<svg\s[^>]*xmlns=/.test(head) ? 'svg+xml' : undefined
}

/** The results with their pictures marked for report.html, and each PNG's difference in words. */
export async function withImages(results: Results, blobs: Blobs, redact: Redact): Promise<Results> {
  if (blobs.size === 0) return results
  const imageOf = ({ path = '', accept, image }: Diff): Diff['image'] => {
    const { before, after = '' } = image ?? accept ?? {}
    const sides = [before, after].flatMap((hash) => (hash === undefined ? [] : [blobs.get(hash)]))
    const types = sides.map((content) => content && imageTypeOf(path, content))
    const [type] = types
    if (!type || types.some((other) => other !== type)) return undefined
    // Unlike a diff's text, a picture's cannot be masked.
    return sides.some((content) => redact(String(content)) !== String(content)) ? undefined : { type, before, after }
  }
  const all: Diff[] = [...diffsIn(results), ...(results.changes?.files ?? [])]
  const images = new Map(all.flatMap((diff) => (diff.accept || diff.image ? [[diff, imageOf(diff)] as const] : [])))
  if (![...images].some(([diff, image]) => image || diff.image)) return results
  const png = [...images.values()].some((image) => image?.type === 'png') ? await import('pngjs') : undefined
  const marked = <Own extends Diff>(diff: Own): Own => {
    const image = images.get(diff)
    if (!image) return diff.image ? { ...diff, image } : diff
    const [before, after] = [blobs.get(image.before ?? ''), blobs.get(image.after) as Buffer]
    const words =
      png && image.type === 'png' ? pixelDifference(before, after, (png.PNG ?? png.default.PNG).sync.read) : undefined
    return { ...diff, image, patch: words ? `${words}\n` : diff.patch }
  }
  return {
    ...mapDiffs(results, marked),
    changes: results.changes && { ...results.changes, files: results.changes.files.map(marked) },
  }
}

type Decode = (content: Buffer) => { data: Buffer }

function pixelDifference(before: Buffer | undefined, after: Buffer, decode: Decode): string | undefined {
  try {
    const sizeOf = (content: Buffer): string => `${content.readUInt32BE(16)} × ${content.readUInt32BE(20)}`
    if (!before) return `New image: ${sizeOf(after)} pixels`
    if (sizeOf(before) !== sizeOf(after))
      return `The image's size differs: expected ${sizeOf(before)} pixels, got ${sizeOf(after)}`
    const width = after.readUInt32BE(16)
    const total = width * after.readUInt32BE(20)
    if (total > MAX_PIXELS) return `The image differs, and at ${sizeOf(after)} pixels is too large to compare`
    const [a, b] = [decode(before).data, decode(after).data]
    let [amount, left, right, top, bottom] = [0, width, 0, -1, 0]
    for (let pixel = 0; pixel < total; pixel++) {
      if (a.readInt32LE(4 * pixel) === b.readInt32LE(4 * pixel)) continue
      amount++
      left = Math.min(left, pixel % width)
      right = Math.max(right, pixel % width)
      bottom = Math.floor(pixel / width)
      if (top < 0) top = bottom
    }
    if (amount === 0) return 'The pixels are the same at 8 bits a channel. Only the encoding or the metadata differs'
    const share = Number(((100 * amount) / total).toPrecision(2))
    return `${number(amount)} of ${count(total, 'pixel')} ${amount === 1 ? 'differs' : 'differ'} (${share}%), within x ${left}–${right} and y ${top}–${bottom} of ${sizeOf(after)}`
  } catch {
    // A damaged picture is still a binary file that differs.
    return undefined
  }
}
