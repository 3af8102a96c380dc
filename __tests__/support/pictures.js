import { PNG } from 'pngjs'

/** White, and black wherever `isInked` says. */
export function png(width, height, isInked = () => false, options = {}) {
  const image = new PNG({ width, height })
  image.data.fill(255)
  for (let pixel = 0; pixel < width * height; pixel++)
    if (isInked(pixel % width, Math.floor(pixel / width))) image.data.fill(0, 4 * pixel, 4 * pixel + 3)
  return PNG.sync.write(image, options)
}
