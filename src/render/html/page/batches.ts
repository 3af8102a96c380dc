import { number } from '../../../text/words.js'
import { button } from './dom.js'

/** A long list, of which only a part is drawn. Buttons at its ends draw more. */
export class Batches<Item> {
  private readonly drawn = new Map<Item, HTMLElement>()
  private readonly earlier = button('', () => this.extend(-1), 'more')
  readonly later = button('', () => this.extend(1), 'more')
  private start = 0
  private end = 0

  constructor(
    readonly parent: HTMLElement,
    private readonly items: Item[],
    private readonly size: number,
    private readonly render: (item: Item) => HTMLElement,
    private readonly noun: string,
  ) {
    this.restartAt(0)
  }

  /** Its element. The part that is drawn moves there, if it is far away. */
  reach(item: Item): HTMLElement | undefined {
    const index = this.items.indexOf(item)
    if (index < 0) return undefined
    if (index < this.start - this.size || index >= this.end + this.size) this.restartAt(index)
    else if (!this.drawn.has(item)) this.extend(index < this.start ? -1 : 1)
    return this.drawn.get(item)
  }

  private restartAt(index: number): void {
    this.drawn.clear()
    this.start = this.end = index
    this.parent.replaceChildren()
    this.extend(1)
  }

  private extend(step: 1 | -1): void {
    const [from, to] = step > 0 ? [this.end, this.end + this.size] : [Math.max(0, this.start - this.size), this.start]
    const elements = this.items.slice(from, to).map((item) => {
      const element = this.render(item)
      this.drawn.set(item, element)
      return element
    })
    this.start = Math.min(this.start, from)
    this.end = Math.min(Math.max(this.end, to), this.items.length)
    this.earlier.remove()
    this.later.remove()
    this.parent[step > 0 ? 'append' : 'prepend'](...elements)
    this.earlier.textContent = `Show earlier (${number(this.start)} ${this.noun} left)`
    this.later.textContent = `Show more (${number(this.items.length - this.end)} ${this.noun} left)`
    if (this.start > 0) this.parent.prepend(this.earlier)
    if (this.end < this.items.length) this.parent.append(this.later)
  }
}
