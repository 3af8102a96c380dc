const ONLY_IN_ONE = '#f0f'
/** So that a slight change of colour can be seen. */
const GAIN = 8
const LEAST_LIGHT = 48
/** JPEG alone changes a channel by up to about this much. */
const PLAIN = 32

/** Draws how two loaded pictures differ, from their top left corners. Returns the first point at which they plainly do. */
export function drawDifference(
  canvas: HTMLCanvasElement,
  before: HTMLImageElement,
  after: HTMLImageElement,
): { x: number; y: number } | undefined {
  canvas.width = Math.max(before.width, after.width)
  canvas.height = Math.max(before.height, after.height)
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D
  const pixelsOf = (picture: HTMLImageElement): ImageData => {
    context.drawImage(picture, 0, 0, picture.width, picture.height)
    const pixels = context.getImageData(
      0,
      0,
      Math.min(before.width, after.width),
      Math.min(before.height, after.height),
    )
    context.clearRect(0, 0, canvas.width, canvas.height)
    return pixels
  }
  const [old, shared] = [pixelsOf(before).data, pixelsOf(after)]
  const { data } = shared
  let first: number | undefined
  for (let pixel = 0; pixel < data.length; pixel += 4) {
    const apart = (channel: number): number => Math.abs((old[pixel + channel] ?? 0) - (data[pixel + channel] ?? 0))
    const distance = Math.max(apart(0), apart(1), apart(2), apart(3))
    if (distance > PLAIN) first ??= pixel / 4
    data.fill(distance && LEAST_LIGHT + GAIN * distance, pixel, pixel + 3)
    data[pixel + 3] = 255
  }
  context.fillStyle = ONLY_IN_ONE
  for (const { width, height } of [before, after]) context.fillRect(0, 0, width, height)
  context.putImageData(shared, 0, 0)
  return first === undefined ? undefined : { x: first % shared.width, y: Math.floor(first / shared.width) }
}
