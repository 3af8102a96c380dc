import { noteAddress, within } from './address.js'
import { addressOf } from './cards.js'
import { answer, type Stance } from './choices.js'
import { data } from './data.js'
import { h, label, setOpen } from './dom.js'
import { list } from './list.js'
import { IMAGE_VIEWS, setView, views } from './views.js'

const ENTRIES = '.card, .member'

/** The card, or the test within one, that has the focus. */
const current = (selector = ENTRIES): HTMLElement | undefined =>
  document.activeElement?.closest<HTMLElement>(selector) ?? undefined

export function focusOn(entry: HTMLElement): void {
  ;(entry.firstElementChild as HTMLElement).focus({ preventScroll: true })
  entry.scrollIntoView({ block: 'start' })
}

/** Notes the address of the card or the member that an element is in. */
export function noteEntry(element: Element, isStep: boolean): void {
  const address = addressOf(element)
  if (address) noteAddress(within(address), isStep)
}

function move(step: 1 | -1, selector = ENTRIES): void {
  const from = current(selector)
  const neighbour = (): HTMLElement | undefined => {
    const all = [...list.querySelectorAll<HTMLElement>(selector)].filter(
      (own) => !own.parentElement?.closest('details:not([open])'),
    )
    return from ? all[all.indexOf(from) + step] : all.find((own) => own.getBoundingClientRect().bottom > 0)
  }
  // A list draws more of itself on demand.
  for (const own of [from, from?.parentElement?.closest('.card')]) {
    const beside = own?.[step > 0 ? 'nextElementSibling' : 'previousElementSibling']
    if (beside?.matches('.more')) (beside as HTMLElement).click()
  }
  const entry = neighbour()
  if (!entry) return
  focusOn(entry)
  noteEntry(entry, false)
}

function toggle(): void {
  const entry = current()
  if (!(entry instanceof HTMLDetailsElement)) return
  setOpen(entry, !entry.open)
  entry.querySelector('summary')?.focus()
  if (entry.open) noteEntry(entry, true)
}

function decide(given: Stance): void {
  // Nothing is taken unseen, so the first key only goes to a change.
  const card = current('.card')
  if (!card || answer(card.dataset.change ?? '', given)) move(1, '.card')
}

const nextImageView = (): void =>
  setView('image', IMAGE_VIEWS[(IMAGE_VIEWS.indexOf(views.image) + 1) % IMAGE_VIEWS.length] ?? views.image)

/** Binds the keys, and gives the line that explains them. `a` and `s` are as in `goldgate review`. */
export function bindKeys(search: HTMLElement, canChoose: boolean): HTMLElement {
  const hasImages = Object.keys(data.images).length > 0
  const keys: [key: string, does: string | false, action: () => void][] = [
    ['j', 'next', () => move(1)],
    ['k', 'previous', () => move(-1)],
    ['o', 'open', toggle],
    ['a', canChoose && 'take', () => decide('take')],
    ['s', canChoose && 'leave', () => decide('leave')],
    ['v', 'diff view', () => setView('isSplit', !views.isSplit)],
    ['i', hasImages && 'image view', nextImageView],
    ['/', 'search', () => search.focus()],
  ]
  const inUse = keys.filter(([, does]) => does)
  document.addEventListener('keydown', (event) => {
    if (event.target === search || event.ctrlKey || event.metaKey || event.altKey) return
    const [, , action] = inUse.find(([key]) => key === event.key) ?? []
    if (action) event.preventDefault()
    action?.()
  })
  return h(
    'div.keys',
    inUse.map(([key, does]) => h('span', label('kbd', key), does)),
  )
}
