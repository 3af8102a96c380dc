import pngjs from 'pngjs'
import type { Diff, Image } from '../../model/types.js'
import { count, number } from '../../text/words.js'
import { Looks } from './looks.js'
import { isOneColour, pixelsOf, type Raster, rowOf } from './raster.js'
import { regionsOf } from './regions.js'

/** Comparing takes up to 20 bytes for each. */
const MAX_PIXELS = 25_000_000

/** What two PNG files say of each other. */
export interface PngDiff extends Pick<Diff, 'patch' | 'signs'>, Pick<Image, 'size' | 'regions'> {}

const sizeOf = (content: Buffer): [number, number] => [content.readUInt32BE(16), content.readUInt32BE(20)]
const sizeText = (content: Buffer): string => sizeOf(content).join(' × ')

/** Compares the pairs of one run. A side is absent where its file is. Undefined if one of them is damaged. */
export function pngComparer(): (before?: Buffer, after?: Buffer) => PngDiff | undefined {
  const looks = new Looks()
  return (before, after) => {
    try {
      const size = sizeOf((after ?? before) as Buffer)
      if (before && after) return { size, ...difference(before, after, looks) }
      return { size, patch: `${after ? 'New' : 'Deleted'} image: ${size.join(' × ')} pixels\n` }
    } catch {
      return undefined
    }
  }
}

function difference(before: Buffer, after: Buffer, looks: Looks): PngDiff {
  const [[oldWidth, oldHeight], [width, height]] = [sizeOf(before), sizeOf(after)]
  const isResized = oldWidth !== width || oldHeight !== height
  const resized = `The image's size differs: expected ${sizeText(before)} pixels, got ${sizeText(after)}\n`
  if (Math.max(oldWidth, width) * Math.max(oldHeight, height) > MAX_PIXELS)
    return {
      patch: isResized ? resized : `The image differs, and at ${sizeText(after)} pixels is too large to compare\n`,
    }
  const [old, next] = [pngjs.PNG.sync.read(before), pngjs.PNG.sync.read(after)]
  const patch = isResized ? resized : `${pixelSentence(old, next)}\n`
  if (isOneColour(next) && !isOneColour(old)) return { patch, signs: ['empty'] }
  return { patch, regions: regionsOf(old, next, looks) }
}

/** Of two images of one size. It counts every pixel that is not the same. */
function pixelSentence(before: Raster, after: Raster): string {
  const { width, height } = after
  let [amount, left, right, top, bottom] = [0, width, 0, -1, 0]
  for (let y = 0; y < height; y++) {
    if (rowOf(before, y).equals(rowOf(after, y))) continue
    if (top < 0) top = y
    bottom = y
    const [old, next] = [pixelsOf(rowOf(before, y)), pixelsOf(rowOf(after, y))]
    for (let x = 0; x < width; x++) {
      if (old[x] === next[x]) continue
      amount++
      left = Math.min(left, x)
      right = Math.max(right, x)
    }
  }
  if (amount === 0) return 'The pixels are the same at 8 bits a channel. Only the encoding or the metadata differs'
  const share = Number(((100 * amount) / (width * height)).toPrecision(2))
  return `${number(amount)} of ${count(width * height, 'pixel')} ${amount === 1 ? 'differs' : 'differ'} (${share}%), within x ${left}–${right} and y ${top}–${bottom} of ${width} × ${height}`
}
