import { recall, remember } from './storage.js'

// How diffs and images are laid out. A change of that redraws each in its place, so that no fold closes.

export const IMAGE_VIEWS = ['Side by side', 'Slider', 'Difference'] as const

export interface Views {
  isSplit: boolean
  image: (typeof IMAGE_VIEWS)[number]
}

const isWide = window.innerWidth >= 900

export const views: Views = {
  isSplit: isWide && recall('diffs') !== 'unified',
  image: IMAGE_VIEWS.find((name) => name === recall('images')) ?? 'Side by side',
}

const drawers = new WeakMap<Element, () => void>()

/** Draws the element's content now, and again whenever this view changes. */
export function following(view: keyof Views, element: HTMLElement, draw: () => void): HTMLElement {
  element.dataset.follows = view
  drawers.set(element, draw)
  draw()
  return element
}

/** What the reader is at, or else `anchor`, stays where it is on the screen. */
export function setView<View extends keyof Views>(view: View, value: Views[View], anchor = inSight()): void {
  views[view] = value
  if (view === 'image') remember('images', views.image)
  else if (isWide) remember('diffs', views.isSplit ? 'split' : 'unified')
  const top = anchor?.getBoundingClientRect().top ?? 0
  for (const element of document.querySelectorAll(`[data-follows=${view}]`)) drawers.get(element)?.()
  window.scrollBy(0, (anchor?.getBoundingClientRect().top ?? 0) - top)
}

function inSight(): Element | undefined {
  const isSeen = (element: Element): boolean => {
    const { top, bottom } = element.getBoundingClientRect()
    return bottom > 0 && top < window.innerHeight
  }
  const focused = document.activeElement?.closest('.card, .member')
  return [...(focused ? [focused] : []), ...document.querySelectorAll('.member[open], .card')].find(isSeen)
}
