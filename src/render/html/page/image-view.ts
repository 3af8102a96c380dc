import type { Diff } from '../../../model/types.js'
import { data } from './data.js'
import { h } from './dom.js'

/** Old, new, their difference, and a slider between them. An `img` runs no script, even one in an SVG. */
export function imageView({ type, before, after }: NonNullable<Diff['image']>): HTMLElement | undefined {
  const picture = (hash: string, alt: string): HTMLElement =>
    Object.assign(document.createElement('img'), { src: `data:image/${type};base64,${data.images[hash]}`, alt })
  const figure = (caption: string, ...content: HTMLElement[]): HTMLElement =>
    h('figure', h('figcaption', caption), content)
  if (!data.images[after]) return undefined
  if (!before || !data.images[before]) return h('div.images', figure('New', picture(after, 'new')))
  const top = picture(after, 'new')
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
    figure('Old', picture(before, 'old')),
    figure('New', picture(after, 'new')),
    figure(
      'Difference (black is the same)',
      h('div.stack.difference', picture(before, 'old'), picture(after, 'difference')),
    ),
    figure('Old | new', h('div.stack', picture(before, 'old'), top), slider),
  )
}
