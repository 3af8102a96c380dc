import { createHash } from 'node:crypto'
import type { Overlay } from './boxes.js'
import { CHANNELS, cornersAround, cropped, NOISE, offsetOf, type Raster, type Rectangle, rowOf } from './raster.js'

// A browser puts a button at a fraction of a pixel, and then draws each of its letters otherwise. So two regions are
// compared slightly blurred, and each pixel may lie one to the side. Another letter is still another look.

/** One side of a region, with `REACH` more columns at each end. */
interface Side extends Raster {
  /** The colour around it. */
  ground: Buffer
}

interface Specimen {
  name: string
  width: number
  height: number
  marks: Uint8Array
  sides: [Side, Side]
}

/** By how many pixels the widths of two like regions may differ. */
const SLIP = 2
const REACH = SLIP + 3
/** Whether a box has its faintest column depends on that fraction too. */
const OFFSETS = [0, 1, -1]
/** At an edge a pixel may be off by this share of the contrast there. */
const EDGE = 0.12
/** These bound the time and the memory. Past them, a region is like another only if they are the same. */
const MAX_SAMPLE_PIXELS = 500_000
const MAX_KEPT_PIXELS = 10_000_000
const MAX_TRIED = 64

/** Names the regions of one run. One that looks like an earlier one gets its name. */
export class Looks {
  /** By height and gain. The one that was last of use comes first. */
  private readonly samples = new Map<string, Specimen[]>()
  private readonly aliases = new Map<string, string>()
  private readonly pairs: [string, string][] = []
  private room = MAX_KEPT_PIXELS

  /** The first pair of colours that differs from these by no more than noise. */
  colours(own: [string, string]): [string, string] {
    const bytesOf = (pair: string[]): Buffer =>
      Buffer.from(pair.map((one) => one.slice(1).padEnd(8, 'f')).join(''), 'hex')
    const bytes = bytesOf(own)
    const earlier = this.pairs.find((pair) =>
      bytesOf(pair).every((byte, index) => Math.abs(byte - (bytes[index] as number)) <= NOISE),
    )
    if (!earlier && this.pairs.length < MAX_TRIED) this.pairs.push(own)
    return earlier ?? own
  }

  /** `rows` is how many the image gains there. */
  of(overlay: Overlay, box: Rectangle, rows: number): string {
    const name = nameOf(overlay, box)
    const pixels = box.width * box.height
    const alias = this.aliases.get(name)
    if (alias || pixels > MAX_SAMPLE_PIXELS) return alias ?? name
    const sample = sampleOf(overlay, box, name)
    const key = `${box.height} ${rows}`
    const known = this.samples.get(key) ?? []
    const near = known.filter(({ width }) => Math.abs(width - box.width) <= SLIP)
    const earlier = near.find((own) => OFFSETS.some((by) => isWithin(own, sample, by) && isWithin(sample, own, -by)))
    if (!earlier) this.room -= pixels
    const first = earlier ?? sample
    if (earlier || this.room >= 0)
      this.samples.set(key, [first, ...known.filter((own) => own !== first)].slice(0, MAX_TRIED))
    this.aliases.set(sample.name, first.name)
    return first.name
  }
}

function nameOf({ before, after }: Overlay, { x, y, width, height }: Rectangle): string {
  const hash = createHash('sha256').update(`${width}`)
  for (const raster of [before, after])
    for (let row = y; row < y + height; row++)
      hash.update(rowOf(raster, row).subarray(CHANNELS * x, CHANNELS * (x + width)))
  return hash.digest('hex').slice(0, 16)
}

function sampleOf({ before, after, mask }: Overlay, box: Rectangle, name: string): Specimen {
  const { x, y, width, height } = box
  const marks = new Uint8Array(width * height)
  for (let row = 0; row < height; row++) {
    const start = (y + row) * mask.width + x
    marks.set(mask.marks.subarray(start, start + width), row * width)
  }
  return { name, width, height, marks, sides: [sideOf(before, box), sideOf(after, box)] }
}

function sideOf(raster: Raster, box: Rectangle): Side {
  const [corner = 0] = cornersAround(raster, box)
  const ground = Buffer.from(raster.data.subarray(corner, corner + CHANNELS))
  return { ...cropped(raster, { ...box, x: box.x - REACH, width: box.width + 2 * REACH }), ground }
}

/** Whether each pixel that changed in `own` could be one of `other`, before and after. */
function isWithin(own: Specimen, other: Specimen, by: number): boolean {
  for (let y = 0; y < own.height; y++)
    for (let x = 0; x < own.width; x++) {
      if (!own.marks[y * own.width + x]) continue
      if (!fitsAt(own.sides[0], other.sides[0], x, y, by) || !fitsAt(own.sides[1], other.sides[1], x, y, by))
        return false
    }
  return true
}

function fitsAt(own: Side, other: Side, x: number, y: number, by: number): boolean {
  const [here, there] = [offsetOf(own, x + REACH, y), offsetOf(other, x + by + REACH, y)]
  if (own.data.readInt32LE(here) === other.data.readInt32LE(there)) return true
  for (let channel = 0; channel < CHANNELS; channel++) {
    const value = blurred(own.data, here + channel)
    const left = blurred(other.data, there + channel - CHANNELS)
    const middle = blurred(other.data, there + channel)
    const right = blurred(other.data, there + channel + CHANNELS)
    const edge = contrast(own.data, here + channel)
    const slack = NOISE + EDGE * Math.max(edge, contrast(other.data, there + channel))
    // The same button may lie on another ground, which shows through at its edges.
    const showsGround = Math.abs(value - (own.ground[channel] as number)) <= NOISE + edge
    const moved = showsGround ? (other.ground[channel] as number) - (own.ground[channel] as number) : 0
    if (value + Math.max(0, moved) < Math.min(left, middle, right) - slack) return false
    if (value + Math.min(0, moved) > Math.max(left, middle, right) + slack) return false
  }
  return true
}

const blurred = (data: Buffer, index: number): number =>
  ((data[index - CHANNELS] as number) + (data[index] as number) + (data[index + CHANNELS] as number)) / 3

function contrast(data: Buffer, index: number): number {
  let [least, most] = [255, 0]
  for (let near = index - 2 * CHANNELS; near <= index + 2 * CHANNELS; near += CHANNELS) {
    least = Math.min(least, data[near] as number)
    most = Math.max(most, data[near] as number)
  }
  return most - least
}
