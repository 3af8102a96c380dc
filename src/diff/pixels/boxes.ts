import { GAP } from './bands.js'
import { CHANNELS, NOISE, pixelsOf, type Raster, type Rectangle } from './raster.js'

/** A byte for each pixel, which is 1 where the images differ. */
interface Mask {
  width: number
  height: number
  marks: Uint8Array
}

/** Some rows of two images, and where they differ. All three have one size. */
export interface Overlay {
  before: Raster
  after: Raster
  mask: Mask
}

/** Of two rasters of one size: the pixels that differ by more than noise. */
export function maskOf({ width, height, data: before }: Raster, { data: after }: Raster): Mask {
  const marks = new Uint8Array(width * height)
  const [old, next] = [pixelsOf(before), pixelsOf(after)]
  const differs = (index: number): boolean => Math.abs((before[index] as number) - (after[index] as number)) > NOISE
  for (let pixel = 0, at = 0; pixel < marks.length; pixel++, at += CHANNELS) {
    // What is transparent on both sides has no colour.
    if (old[pixel] === next[pixel] || (before[at + 3] === 0 && after[at + 3] === 0)) continue
    if (differs(at) || differs(at + 1) || differs(at + 2) || differs(at + 3)) marks[pixel] = 1
  }
  return { width, height, marks }
}

/**
 * The boxes around the marks. An area is cut wherever an empty strip runs through it, so a change gets the same box
 * at any place of the page. Where that gives more than `most`, there is one around them all.
 */
export function boxesIn(mask: Mask, most: number): Rectangle[] {
  const whole = { x: 0, y: 0, width: mask.width, height: mask.height }
  const boxes: Rectangle[] = []
  const open = [whole]
  for (let area = open.pop(); area; area = open.pop()) {
    const parts = partsOf(mask, area, GAP)
    if (parts.length === 1) boxes.push(...parts)
    else open.push(...parts.reverse())
    if (boxes.length > most) return partsOf(mask, whole, Infinity)
  }
  return boxes
}

/** The area, cut across if it can be, and else down. */
function partsOf({ width: stride, marks }: Mask, { x, y, width, height }: Rectangle, gap: number): Rectangle[] {
  const [rows, columns] = [new Uint8Array(height), new Uint8Array(width)]
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      if (marks[(y + row) * stride + x + column]) rows[row] = columns[column] = 1
  const [across, down] = [runsIn(rows, gap), runsIn(columns, gap)]
  if (across.length > 1) return across.map(([top, length]) => ({ x, y: y + top, width, height: length }))
  const [top = 0, length = 0] = across[0] ?? []
  return down.map(([left, breadth]) => ({ x: x + left, y: y + top, width: breadth, height: length }))
}

function runsIn(marks: Uint8Array, gap: number): [start: number, length: number][] {
  const runs: [number, number][] = []
  for (const [index, mark] of marks.entries()) {
    if (!mark) continue
    const last = runs.at(-1)
    if (last && index - (last[0] + last[1]) < gap) last[1] = index + 1 - last[0]
    else runs.push([index, 1])
  }
  return runs
}
