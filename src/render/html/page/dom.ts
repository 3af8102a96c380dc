import { escapedPattern } from '../../../text/pattern.js'
import { visible } from '../../../text/visible.js'

export type Child = Node | string | false | undefined

const COPIED_MS = 1500
/** In one text. A search for one letter would make more elements than a page can bear. */
const MAX_MARKS = 1000
let sought: RegExp | undefined

/** From now on, these words are marked in every text that is drawn. */
export function markWords(words: string[]): void {
  const longestFirst = words.toSorted((a, b) => b.length - a.length)
  sought = words.length > 0 ? new RegExp(`(${longestFirst.map(escapedPattern).join('|')})`, 'i') : undefined
}

/** `tag.class.class`. A string always becomes a text node, so nothing from a test can become markup. */
export function h(spec: string, ...children: (Child | Child[])[]): HTMLElement {
  const [tag = 'div', ...classes] = spec.split('.')
  const element = document.createElement(tag)
  element.className = classes.join(' ')
  for (const child of children.flat()) {
    if (child) element.append(...(typeof child === 'string' ? partsOf(visible(child)) : [child]))
  }
  return element
}

function partsOf(text: string): (Node | string)[] {
  if (!sought) return [text]
  const parts = text.split(sought)
  return parts.length > MAX_MARKS
    ? [text]
    : parts.map((part, index) => (index % 2 === 0 ? part : label('mark.hit', part)))
}

/** An element with the page's own words, which no search marks. */
export function label(spec: string, text: string): HTMLElement {
  return Object.assign(h(spec), { textContent: text })
}

export function button(text: string, onClick: (element: HTMLElement) => void, className = ''): HTMLElement {
  const element = label(`button.${className}`, text)
  element.addEventListener('click', (event) => {
    // It may stand in the heading of a fold.
    event.preventDefault()
    onClick(element)
  })
  return element
}

export function link(href: string, spec: string, ...children: Child[]): HTMLElement {
  return Object.assign(h(spec, ...children), { href })
}

const fillers = new WeakMap<Element, () => void>()

/** A fold whose content is built when it first opens. */
export function fold(spec: string, summary: Child[], content: () => Child[], open: boolean): HTMLDetailsElement {
  const details = h(spec, h('summary', summary)) as HTMLDetailsElement
  const fill = (): void => {
    if (details.open && details.childElementCount === 1) details.append(h('div.body', content()))
  }
  fillers.set(details, fill)
  details.addEventListener('toggle', fill)
  setOpen(details, open)
  return details
}

/** Its content is there at once, and not only after the browser's event. */
export function setOpen(element: Element, open: boolean): void {
  if (!(element instanceof HTMLDetailsElement)) return
  element.open = open
  fillers.get(element)?.()
}

/** A command to paste, after what it does. */
export function command(lead: string, text: string): HTMLElement {
  const code = label('code', visible(text))
  const copy = button('Copy', async (element) => {
    try {
      await navigator.clipboard.writeText(visible(text))
      element.textContent = 'Copied'
    } catch {
      // A page that is served without TLS has no clipboard.
      getSelection()?.selectAllChildren(code)
      element.textContent = 'Selected'
    }
    setTimeout(() => element.replaceChildren('Copy'), COPIED_MS)
  })
  return h('div.command', lead && label('span.lead', lead), code, copy)
}
