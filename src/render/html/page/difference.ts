const ONLY_IN_ONE = '#f0f'
/** So that a slight change of colour can be seen. */
const GAIN = 8
const LEAST_LIGHT = 48

/** Compares two pictures pixel by pixel, from their top left corners, once both have loaded. */
export function differenceOf(before: HTMLImageElement, after: HTMLImageElement): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { className: 'difference', width: 0, height: 0 })
  void Promise.all([before.decode(), after.decode()])
    .then(() => draw(canvas, before, after))
    .catch(() => canvas.replaceWith('These pictures cannot be compared.'))
  return canvas
}

function draw(canvas: HTMLCanvasElement, before: HTMLImageElement, after: HTMLImageElement): void {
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
  for (let pixel = 0; pixel < data.length; pixel += 4) {
    const apart = (channel: number): number => Math.abs((old[pixel + channel] ?? 0) - (data[pixel + channel] ?? 0))
    const distance = Math.max(apart(0), apart(1), apart(2), apart(3))
    data.fill(distance && LEAST_LIGHT + GAIN * distance, pixel, pixel + 3)
    data[pixel + 3] = 255
  }
  context.fillStyle = ONLY_IN_ONE
  for (const { width, height } of [before, after]) context.fillRect(0, 0, width, height)
  context.putImageData(shared, 0, 0)
}
