import type { Image, Region } from '../../../model/types.js'
import { data } from './data.js'
import { drawDifference } from './difference.js'
import { button, type Child, h, label } from './dom.js'
import { following, IMAGE_VIEWS, setView, views } from './views.js'

const DEFAULT_WIDTH = 300
/** In pixels: how far a region's frame stands off, and how much is shown above and beside one that does not fit. */
const FRAME = 4
const LEAD = 24

type Area = Pick<Region, 'x' | 'y' | 'width' | 'height'>

/** A snapshot that is a picture. An `img` runs no script, even one in an SVG. */
export function imageView(image: Image): HTMLElement {
  const hashes = [image.before, image.after].filter((hash) => hash !== undefined)
  if (!hashes.every((hash) => data.images[hash])) return label('p.note.images', 'This picture is not in the page.')
  return new Pane(image).element
}

/** Shows two pictures in one of the views. They keep their size, or two of unlike sizes would look alike. */
class Pane {
  readonly element = h('div.images')
  private readonly stage = h('div.stage')
  private pictures: HTMLImageElement[] = []
  private areas: Area[]
  private shownArea = 0
  private position?: ScrollToOptions
  private isFitted = false

  constructor(private readonly image: Image) {
    this.areas = image.regions ?? []
    // Hundreds of screenshots would take gigabytes, so each is decoded once it is near.
    this.stage.style.minHeight = `min(${image.size?.[1] ?? 0}px, 50vh)`
    this.element.append(this.stage)
    const watcher = new IntersectionObserver(
      (entries) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return
        watcher.disconnect()
        this.load().catch(() => this.stage.replaceWith(label('p.note', 'This picture cannot be read.')))
      },
      { rootMargin: '100%' },
    )
    watcher.observe(this.element)
  }

  private async load(): Promise<void> {
    const { type, before, after, regions } = this.image
    this.pictures = await Promise.all([before, after].flatMap((hash) => (hash ? loaded(type, hash) : [])))
    const [old, next] = this.pictures
    const point = !regions && old && next ? drawDifference(document.createElement('canvas'), old, next) : undefined
    if (point) this.areas = [{ ...point, width: 0, height: 0 }]
    following('image', this.element, () => this.draw())
  }

  private draw(): void {
    const [old, next] = this.pictures as [HTMLImageElement, HTMLImageElement?]
    const sized = (title: string, { width, height }: HTMLImageElement): string => `${title}, ${width} × ${height}`
    if (!next) this.stage.replaceChildren(this.figure(sized(this.image.after ? 'New' : 'Deleted', old), old))
    else if (views.image === 'Slider') this.stage.replaceChildren(this.slider(old, next))
    else if (views.image === 'Difference') {
      const canvas = Object.assign(document.createElement('canvas'), { className: 'difference' })
      drawDifference(canvas, old, next)
      this.stage.replaceChildren(this.figure('Black is the same, and magenta is in only one', canvas))
    } else this.stage.replaceChildren(this.figure(sized('Old', old), old), this.figure(sized('New', next), next))
    this.stage.style.minHeight = ''
    this.element.replaceChildren(this.stage)
    this.fit()
    this.element.prepend(this.controls())
    if (this.position) this.scroll(this.position)
    else this.goToArea()
  }

  private controls(): HTMLElement {
    const tabs = IMAGE_VIEWS.map((name) => {
      const tab = button(name, () => setView('image', name, this.element))
      return Object.assign(tab, { ariaPressed: String(name === views.image) })
    })
    const toggleFit = (): void => {
      this.isFitted = !this.isFitted
      this.position = undefined
      this.draw()
    }
    const nextArea = (): void => {
      this.shownArea = (this.shownArea + 1) % this.areas.length
      this.goToArea()
    }
    const overflows = this.panes().some(
      (own) => own.scrollWidth > own.clientWidth || own.scrollHeight > own.clientHeight,
    )
    const controls = h(
      'div.controls',
      this.pictures.length > 1 && h('span.tabs', tabs),
      (overflows || this.isFitted) && button(this.isFitted ? 'Actual size' : 'Whole image', toggleFit),
      overflows && this.areas.length > 1 && button(`Next of ${this.areas.length} regions`, nextArea),
    )
    return Object.assign(controls, { hidden: controls.childElementCount === 0 })
  }

  /** Every sheet is as large as both pictures together, so that one place is at one position in each. */
  private figure(caption: string, ...layers: Child[]): HTMLElement {
    const frames = this.areas.filter(({ width }) => width > 0).map(frameOf)
    const sheet = h('div.sheet', layers, frames)
    for (const side of ['width', 'height'] as const) sheet.style[side] = `${this.extent(side)}px`
    const pane = h('div.pane', sheet)
    pane.tabIndex = 0
    pane.addEventListener('scroll', () => this.scroll({ left: pane.scrollLeft, top: pane.scrollTop }))
    return h('figure', label('figcaption', caption), pane)
  }

  private slider(old: HTMLImageElement, next: HTMLImageElement): HTMLElement {
    const layer = h('div.layer', next)
    const figure = this.figure('Old on the left, new on the right', old, layer)
    const pane = figure.lastElementChild as HTMLElement
    const input = Object.assign(document.createElement('input'), {
      type: 'range',
      ariaLabel: 'Slide between old and new',
    })
    // It cuts what is in view, which may be a small part of the picture.
    const slide = (): void => {
      const cut = (pane.scrollLeft + (pane.clientWidth * input.valueAsNumber) / 100) / (pane.scrollWidth || 1)
      layer.style.setProperty('--cut', `${100 * cut}%`)
    }
    input.addEventListener('input', slide)
    pane.addEventListener('scroll', slide)
    // It starts in the middle of the change, once the pane has its size and its position.
    requestAnimationFrame(() => {
      const area = this.isFitted ? undefined : this.areas[this.shownArea]
      if (area) input.valueAsNumber = (100 * (area.x + area.width / 2 - pane.scrollLeft)) / (pane.clientWidth || 1)
      slide()
    })
    pane.before(input)
    return figure
  }

  private extent(side: 'width' | 'height'): number {
    return Math.max(...this.pictures.map((picture) => picture[side]))
  }

  private panes(): HTMLElement[] {
    return [...this.stage.querySelectorAll<HTMLElement>('.pane')]
  }

  private fit(): void {
    const [pane] = this.panes()
    if (!pane || !this.isFitted) return
    const zoom = Math.min(pane.clientWidth / this.extent('width'), pane.clientHeight / this.extent('height'))
    for (const sheet of this.stage.querySelectorAll<HTMLElement>('.sheet')) sheet.style.zoom = String(zoom)
  }

  private scroll(position: ScrollToOptions): void {
    this.position = position
    for (const pane of this.panes()) pane.scrollTo(position)
  }

  private goToArea(): void {
    const [area, pane] = [this.areas[this.shownArea], this.panes()[0]]
    if (!area || !pane) return
    const startOf = (at: number, length: number, room: number): number => at - Math.max(LEAD, (room - length) / 2)
    this.scroll({
      left: startOf(area.x, area.width, pane.clientWidth),
      top: startOf(area.y, area.height, pane.clientHeight),
    })
  }
}

async function loaded(type: Image['type'], hash: string): Promise<HTMLImageElement> {
  const picture = Object.assign(document.createElement('img'), {
    alt: '',
    src: `data:image/${type};base64,${data.images[hash]}`,
  })
  await new Promise((resolve, reject) => Object.assign(picture, { onload: resolve, onerror: reject }))
  // An SVG that states no size would take that of its container.
  picture.width = picture.naturalWidth || DEFAULT_WIDTH
  picture.height = picture.naturalHeight || DEFAULT_WIDTH / 2
  return picture
}

function frameOf({ x, y, width, height }: Area): HTMLElement {
  const frame = h('div.region')
  const [left, top] = [`${x - FRAME}px`, `${y - FRAME}px`]
  Object.assign(frame.style, { left, top, width: `${width + 2 * FRAME}px`, height: `${height + 2 * FRAME}px` })
  return frame
}
