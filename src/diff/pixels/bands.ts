import { createHash } from 'node:crypto'
import { alignLines } from '../histogram.js'
import { type Raster, rowOf, rowsOf } from './raster.js'

// A header that grows moves all of the page below it. So rows are aligned as the lines of a text are.

/** Some rows of the old image, and those that replace them. */
export interface Band {
  oldTop: number
  oldHeight: number
  top: number
  height: number
}

/** Changes that are closer than this many pixels are one region, as the words of a line are. */
export const GAP = 12
/** Up to this many differing rows, nothing has moved that is worth aligning. */
const FEW_ROWS = 64

const rowsIn = (bands: Band[]): number => bands.reduce((sum, own) => sum + Math.max(own.oldHeight, own.height), 0)

/** The rows in which two images of one width differ. */
export function bandsOf(before: Raster, after: Raster): Band[] {
  if (before.height !== after.height) return joined(aligned(before, after))
  const inPlace: Band[] = []
  for (let top = 0; top < after.height; top++)
    if (!rowOf(before, top).equals(rowOf(after, top))) inPlace.push({ oldTop: top, oldHeight: 1, top, height: 1 })
  if (inPlace.length <= FEW_ROWS) return joined(inPlace)
  const moved = aligned(before, after)
  return joined(2 * rowsIn(moved) < inPlace.length ? withoutOverflow(moved, before, after) : inPlace)
}

function aligned(before: Raster, after: Raster): Band[] {
  const hashesOf = (raster: Raster): string[] =>
    Array.from({ length: raster.height }, (_, y) => createHash('sha1').update(rowOf(raster, y)).digest('base64'))
  const matches = [...alignLines(hashesOf(before), hashesOf(after)), [before.height, after.height] as const]
  const bands: Band[] = []
  let [oldTop, top] = [0, 0]
  for (const [oldRow, row] of matches) {
    if (oldRow > oldTop || row > top) bands.push({ oldTop, oldHeight: oldRow - oldTop, top, height: row - top })
    oldTop = oldRow + 1
    top = row + 1
  }
  return bands
}

/** In a window of a fixed height, what moves pushes rows out at the bottom, or uses up empty space. That is no second change. */
function withoutOverflow(bands: Band[], before: Raster, after: Raster): Band[] {
  const goesOn = ({ oldTop, top }: Band): boolean => {
    const rows = after.height - Math.max(oldTop, top)
    return rowsOf(before, oldTop, rows).equals(rowsOf(after, top, rows))
  }
  const end = bands.findIndex((band) => band.top !== band.oldTop && goesOn(band))
  if (end >= 0) return bands.slice(0, end)
  const last = bands.at(-1)
  if (!last || (last.oldHeight > 0 && last.height > 0)) return bands
  const [raster, top, height] = last.height > 0 ? [after, last.top, last.height] : [before, last.oldTop, last.oldHeight]
  const isSpace = rowsOf(raster, top, height - 1).equals(rowsOf(raster, top + 1, height - 1))
  return isSpace ? bands.slice(0, -1) : bands
}

function joined(bands: Band[]): Band[] {
  const all: Band[] = []
  for (const band of bands) {
    const last = all.at(-1)
    if (last && band.top - (last.top + last.height) < GAP) {
      last.oldHeight = band.oldTop + band.oldHeight - last.oldTop
      last.height = band.top + band.height - last.top
    } else all.push({ ...band })
  }
  return all
}
