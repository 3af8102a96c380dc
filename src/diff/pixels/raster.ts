/** Pixels, row by row, with four bytes each: red, green, blue and alpha. */
export interface Raster {
  width: number
  height: number
  data: Buffer
}

export interface Rectangle {
  x: number
  y: number
  width: number
  height: number
}

export const CHANNELS = 4
/** Two shots of one page, or two encoders, may differ by this much in a channel. */
export const NOISE = 4

export const offsetOf = ({ width }: Raster, x: number, y: number): number => CHANNELS * (y * width + x)

export const rowsOf = (raster: Raster, top: number, amount: number): Buffer =>
  raster.data.subarray(offsetOf(raster, 0, top), offsetOf(raster, 0, top + amount))

export const rowOf = (raster: Raster, y: number): Buffer => rowsOf(raster, y, 1)

/** Such as `#ff0000`, with two more digits if it is not opaque. */
export const colourAt = ({ data }: Raster, offset: number): string =>
  `#${data.toString('hex', offset, offset + (data[offset + 3] === 255 ? 3 : 4))}`

/** A copy of a box. What lies to the left or the right of the raster is transparent. */
export function cropped(raster: Raster, { x, y, width, height }: Rectangle): Raster {
  const part = { width, height, data: Buffer.alloc(CHANNELS * width * height) }
  const [start, end] = [Math.max(x, 0), Math.min(x + width, raster.width)]
  for (let row = 0; row < height; row++) {
    const [from, to] = [offsetOf(raster, start, y + row), offsetOf(raster, end, y + row)]
    raster.data.copy(part.data, offsetOf(part, start - x, row), from, to)
  }
  return part
}

export function isOneColour({ data }: Raster): boolean {
  for (let offset = CHANNELS; offset < data.length; offset++)
    if (Math.abs((data[offset] as number) - (data[offset % CHANNELS] as number)) > NOISE) return false
  return true
}

/** The offsets of the pixels just outside the corners of a box. There are none if it is all of the raster. */
export function cornersAround(raster: Raster, { x, y, width, height }: Rectangle): number[] {
  const columns = [x - 1, x + width].map((column) => Math.min(Math.max(column, 0), raster.width - 1))
  const rows = [y - 1, y + height].map((row) => Math.min(Math.max(row, 0), raster.height - 1))
  const isOutside = (column: number, row: number): boolean =>
    column < x || column >= x + width || row < y || row >= y + height
  return rows.flatMap((row) =>
    columns.flatMap((column) => (isOutside(column, row) ? offsetOf(raster, column, row) : [])),
  )
}

/** Each pixel as one number, which is quicker to compare. */
export const pixelsOf = (data: Buffer): Int32Array =>
  new Int32Array(data.buffer, data.byteOffset, data.length / CHANNELS)
