import pixelmatch from 'pixelmatch'
import { type Region, SPACE } from '../../model/types.js'
import { type Band, bandsOf } from './bands.js'
import { boxesIn, maskOf, type Overlay } from './boxes.js'
import type { Looks } from './looks.js'
import { CHANNELS, cropped, NOISE, type Raster, type Rectangle, rowOf, rowsOf } from './raster.js'
import { recolouringOf } from './recolouring.js'

/** pixelmatch's distances, where 1 is that of black and white. The first can just be seen, and the second at a glance. */
const FAINT = 0.015
const PLAIN = 0.2
/** Anti-aliasing is told by a pixel's neighbours, and by theirs. */
const MARGIN = 2
/** Where fewer of a region's pixels than this are no anti-aliasing, only a plain difference counts. */
const MIN_SOLID = 0.2
/** In rows. A region is judged strip by strip, since the first one mostly settles it. */
const STRIP = 32
/** Of one image. More are reported as one. */
const MAX_REGIONS = 300

/** A region, in the band that starts at the row `top` of the new image. */
interface Spot {
  overlay: Overlay
  top: number
  box: Rectangle
  rows: number
  /** The rows that come or go are empty. */
  isSpace?: true
}

/** The regions in which two images differ, from the top. Anti-aliasing and faint shades alone make none. */
export function regionsOf(old: Raster, next: Raster, looks: Looks): Region[] {
  const width = Math.max(old.width, next.width)
  const [before, after] = [old, next].map((own) =>
    own.width === width ? own : cropped(own, { x: 0, y: 0, width, height: own.height }),
  ) as [Raster, Raster]
  const whole = { oldTop: 0, oldHeight: before.height, top: 0, height: after.height }
  const each = bandsOf(before, after).flatMap((band) => foundIn(band, before, after, MAX_REGIONS))
  const found = each.length > MAX_REGIONS ? foundIn(whole, before, after, 0) : each
  // Where a label grows by a fraction of a pixel, the edge of its button moves on some pages, and not on others.
  const plain = found.filter(({ overlay, box, rows }) => rows !== 0 || !hasOnlySlipped(overlay, box))
  const regions = (plain.length > 0 ? plain : found).map((own) => regionOf(own, looks))
  const isOnlyWider = regions.length === 0 && old.width !== next.width
  return isOnlyWider ? [{ x: 0, y: 0, width, height: next.height, look: 'width' }] : regions
}

function foundIn(band: Band, before: Raster, after: Raster, most: number): Spot[] {
  const { overlay, top } = compared(band, before, after)
  const rows = band.height - band.oldHeight
  // Rows that come or go are one change, whatever they hold.
  const boxes = boxesIn(overlay.mask, rows === 0 ? most : 0).filter((box) => rows !== 0 || isSeen(overlay, box))
  if (boxes.length > 0 || rows === 0) return boxes.map((box) => ({ overlay, top, box, rows }))
  const box = { x: 0, y: band.top - top, width: after.width, height: Math.abs(rows) }
  return [{ overlay, top, box, rows, isSpace: true }]
}

function regionOf({ overlay, top, box, rows, isSpace }: Spot, looks: Looks): Region {
  const region = { ...box, y: top + box.y, look: isSpace ? SPACE : looks.of(overlay, box, rows) }
  if (rows !== 0) return { ...region, rows }
  const colours = recolouringOf(overlay, box)
  return { ...region, colours: colours && looks.colours(colours) }
}

/** A band with its margins. `top` is its first row in the new image. */
function compared(band: Band, old: Raster, next: Raster): { overlay: Overlay; top: number } {
  const above = Math.min(MARGIN, band.top, band.oldTop)
  const below = Math.min(MARGIN, next.height - band.top - band.height, old.height - band.oldTop - band.oldHeight)
  const height = above + Math.max(band.oldHeight, band.height) + below
  const before = stretched(old, band.oldTop - above, above + band.oldHeight, below, height)
  const after = stretched(next, band.top - above, above + band.height, below, height)
  return { overlay: { before, after, mask: maskOf(before, after) }, top: band.top - above }
}

/** `own` rows from `top`, and `below` more. To reach `height`, the plainer of the two rows where they meet is repeated. */
function stretched(raster: Raster, top: number, own: number, below: number, height: number): Raster {
  if (own + below === height) return { width: raster.width, height, data: rowsOf(raster, top, height) }
  const [last, next] = [Math.max(0, top + own - 1), Math.min(top + own, raster.height - 1)].map((y) =>
    rowOf(raster, y),
  ) as [Buffer, Buffer]
  const filler = Array(height - own - below).fill(edgesIn(last) <= edgesIn(next) ? last : next)
  return {
    width: raster.width,
    height,
    data: Buffer.concat([rowsOf(raster, top, own), ...filler, rowsOf(raster, top + own, below)]),
  }
}

const edgesIn = (row: Buffer): number => row.filter((byte, index) => byte !== row[index - CHANNELS]).length

function isSeen({ before, after, mask }: Overlay, box: Rectangle): boolean {
  const x = Math.max(0, box.x - MARGIN)
  const width = Math.min(mask.width, box.x + box.width + MARGIN) - x
  for (let top = box.y; top < box.y + box.height; top += STRIP) {
    const y = Math.max(0, top - MARGIN)
    const height = Math.min(mask.height, Math.min(top + STRIP, box.y + box.height) + MARGIN) - y
    const [a, b] = [cropped(before, { x, y, width, height }).data, cropped(after, { x, y, width, height }).data]
    const differing = (threshold: number, includeAA = false): number =>
      pixelmatch(a, b, undefined, width, height, { threshold, includeAA })
    const solid = differing(FAINT)
    if (solid > 0 && (differing(PLAIN) > 0 || solid >= MIN_SOLID * differing(FAINT, true))) return true
  }
  return false
}

/** Whether what is in the box has only moved sideways, by a pixel at most. */
function hasOnlySlipped({ before, after }: Overlay, { x, y, width, height }: Rectangle): boolean {
  const isBeside = (own: Buffer, other: Buffer, index: number): boolean => {
    const near = [-CHANNELS, 0, CHANNELS].map((step) => other[index + step] ?? (other[index] as number))
    return Math.min(...near) - NOISE <= (own[index] as number) && (own[index] as number) <= Math.max(...near) + NOISE
  }
  for (let row = y; row < y + height; row++) {
    const [old, next] = [rowOf(before, row), rowOf(after, row)]
    for (let index = CHANNELS * x; index < CHANNELS * (x + width); index++)
      if (old[index] !== next[index] && !(isBeside(old, next, index) && isBeside(next, old, index))) return false
  }
  return true
}
