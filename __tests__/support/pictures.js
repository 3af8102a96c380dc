import { PNG } from 'pngjs'

/** `boxes` are `[x, y, width, height, colour]`, drawn in order on the `ground`. A colour is as in `ff0000` or `ffffff00`. */
export function drawn(width, height, boxes = [], ground = 'ffffff') {
  const image = new PNG({ width, height })
  for (const [x, y, boxWidth, boxHeight, colour] of [[0, 0, width, height, ground], ...boxes]) {
    const pixel = Buffer.from(colour.padEnd(8, 'f'), 'hex')
    for (let row = y; row < Math.min(height, y + boxHeight); row++)
      image.data.fill(pixel, 4 * (row * width + x), 4 * (row * width + Math.min(width, x + boxWidth)))
  }
  return PNG.sync.write(image, { deflateLevel: 1, filterType: 2 })
}

/** White, and black wherever `isInked` says. */
export function png(width, height, isInked = () => false, options = {}) {
  const image = new PNG({ width, height })
  image.data.fill(255)
  for (let pixel = 0; pixel < width * height; pixel++)
    if (isInked(pixel % width, Math.floor(pixel / width))) image.data.fill(0, 4 * pixel, 4 * pixel + 3)
  return PNG.sync.write(image, options)
}
