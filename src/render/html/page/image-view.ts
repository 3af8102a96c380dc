import type { Diff } from '../../../model/types.js'
import { data } from './data.js'
import { h } from './dom.js'

const DEFAULT_WIDTH = 300

const ONLY_IN_ONE = '#f0f'
/** So that a slight change of colour can be seen. */
const GAIN = 8
const LEAST_LIGHT = 48

/** Old, new, their difference, and a slider between them. An `img` runs no script, even one in an SVG. */
export function imageView({ type, before, after = '' }: NonNullable<Diff['image']>): HTMLElement | undefined {
  const picture = (hash: string, alt: string): HTMLImageElement => {
    const image = document.createElement('img')
    // An SVG that states no size would take that of its container.
    image.addEventListener('load', () => {
      image.width = image.naturalWidth || DEFAULT_WIDTH
    })
    return Object.assign(image, { src: `data:image/${type};base64,${data.images[hash]}`, alt })
  }
  if (!data.images[after]) return undefined
  if (!before || !data.images[before]) return h('div.images', sized('New', picture(after, 'new')))
  // The layer is as large as both pictures together, so the slider cuts at the same place in each.
  const top = h('div.layer', picture(after, 'new'))
  const slider = Object.assign(document.createElement('input'), {
    type: 'range',
    ariaLabel: 'Slide between old and new',
  })
  const slide = (): void => {
    top.style.clipPath = `inset(0 0 0 ${slider.value}%)`
  }
  slider.addEventListener('input', slide)
  slide()
  return h(
    'div.images',
    sized('Old', picture(before, 'old')),
    sized('New', picture(after, 'new')),
    figure(
      h('figcaption', 'Difference (black is the same, and magenta is in only one)'),
      differenceOf(picture(before, 'old'), picture(after, 'new')),
    ),
    figure(h('figcaption', 'Old | new'), h('div.stack', picture(before, 'old'), top), slider),
  )
}

/** A picture that is too large for the page scrolls. Scaled to fit, two of unlike sizes would look alike. */
function figure(caption: HTMLElement, picture: HTMLElement, ...controls: HTMLElement[]): HTMLElement {
  return h('figure', caption, h('div.pane', picture), controls)
}

function sized(title: string, picture: HTMLImageElement): HTMLElement {
  const caption = h('figcaption', title)
  picture.addEventListener('load', () => caption.append(`, ${picture.width} × ${picture.height}`))
  return figure(caption, picture)
}

/** Compares two pictures pixel by pixel, from their top left corners, once both have loaded. */
function differenceOf(before: HTMLImageElement, after: HTMLImageElement): HTMLCanvasElement {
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
