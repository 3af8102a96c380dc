import type { Diff } from '../../../model/types.js'
import { data } from './data.js'
import { differenceOf } from './difference.js'
import { h } from './dom.js'

const DEFAULT_WIDTH = 300

/** Old, new, their difference, and a slider between them. An `img` runs no script, even one in an SVG. */
export function imageView({ type, before, after }: NonNullable<Diff['image']>): HTMLElement | undefined {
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
