import { visible } from '../../../text/visible.js'
import { number } from '../../../text/words.js'

export type Child = Node | string | false | undefined

/** `tag.class.class`. A string always becomes a text node, so nothing from a test can become markup. */
export function h(spec: string, ...children: (Child | Child[])[]): HTMLElement {
  const [tag = 'div', ...classes] = spec.split('.')
  const element = document.createElement(tag)
  element.className = classes.join(' ')
  for (const child of children.flat()) if (child) element.append(typeof child === 'string' ? visible(child) : child)
  return element
}

export function button(label: string, onClick: (element: HTMLElement) => void, className = ''): HTMLElement {
  const element = h(`button.${className}`, label)
  element.addEventListener('click', () => onClick(element))
  return element
}

/** A fold whose content is built when it first opens. */
export function fold(spec: string, summary: Child[], content: () => Child[], open: boolean): HTMLDetailsElement {
  const details = h(spec, h('summary', summary)) as HTMLDetailsElement
  const fill = (): void => {
    if (details.open && details.childElementCount === 1) details.append(h('div.body', content()))
  }
  details.open = open
  details.addEventListener('toggle', fill)
  fill()
  return details
}

/** Appends the items a batch at a time, behind a button. */
export function inBatches<Item>(
  parent: HTMLElement,
  items: Item[],
  size: number,
  render: (item: Item) => Node,
  noun: string,
): HTMLElement {
  let shown = 0
  const more = button('', () => next(), 'more')
  const next = (): void => {
    more.before(...items.slice(shown, shown + size).map(render))
    shown += size
    more.textContent = `Show more (${number(items.length - shown)} ${noun} left)`
    if (shown >= items.length) more.remove()
  }
  parent.append(more)
  next()
  return parent
}

export function command(text: string): HTMLElement {
  const copy = button('Copy', (element) => {
    navigator.clipboard?.writeText(visible(text)).then(
      () => element.replaceChildren('Copied'),
      () => {},
    )
  })
  return h('div.command', h('code', text), copy)
}
