import { number } from '../../../text/words.js'
import { type Address, currentAddress, noteAddress } from './address.js'
import { drawTally, tally } from './choices.js'
import { cards } from './data.js'
import { button, h, label } from './dom.js'
import { headerView } from './header.js'
import { bindKeys, focusOn, noteEntry } from './keys.js'
import { cardsFor, FILTERS, filterOf, list, showList } from './list.js'
import { wordsOf } from './search.js'
import { recall, remember } from './storage.js'
import { following, setView, views } from './views.js'

const TYPING_MS = 80

const search = Object.assign(document.createElement('input'), {
  type: 'search',
  placeholder: 'Search names, output, diffs and ids',
  ariaLabel: 'Search',
  autocomplete: 'off',
})

const chips = Object.entries(FILTERS).flatMap(([filter, matches]) => {
  if (!cards.some(matches)) return []
  const chip = button(filter, () => narrow({ filter, search: search.value.trim() }, true), 'chip')
  const amount = label('b', '')
  chip.dataset.filter = filter
  chip.append(amount)
  return { chip, amount, filter, matches }
})

/** Makes the page what the address says. Gives the card or the member that it names. */
function show(address: Address): HTMLElement | undefined {
  const wanted = address.search ?? ''
  if (search.value.trim() !== wanted) search.value = wanted
  const [found, current] = [cardsFor(wordsOf(wanted)), filterOf(address)]
  for (const { chip, amount, filter, matches } of chips) {
    chip.ariaPressed = String(filter === current)
    amount.textContent = number(found.filter(matches).length)
  }
  return showList(address)
}

const header = headerView()
const scrollToList = (): void => window.scrollTo(0, header.offsetTop + header.offsetHeight)

/** Shows another list, from its start. */
function narrow(address: Address, isStep: boolean): void {
  noteAddress(address, isStep)
  show(address)
  if (address.search || header.getBoundingClientRect().bottom < 0) scrollToList()
}

function followAddress(): void {
  const address = currentAddress()
  const entry = show(address)
  if (entry) focusOn(entry)
  else if (address.search) scrollToList()
  else window.scrollTo(0, 0)
}

let typing: number | undefined
function applySearch(): void {
  clearTimeout(typing)
  const [old, text] = [currentAddress(), search.value.trim()]
  if (text === (old.search ?? '')) return
  // Back undoes a whole search, and not each of its letters.
  const isSameSearch = Boolean(old.search && text)
  narrow({ search: text, filter: isSameSearch ? old.filter : undefined }, !isSameSearch)
}
search.addEventListener('input', () => {
  clearTimeout(typing)
  typing = setTimeout(applySearch, TYPING_MS)
})
search.addEventListener('keydown', ({ key }) => {
  if (key !== 'Escape' && key !== 'Enter') return
  if (key === 'Escape') search.value = ''
  applySearch()
  search.blur()
})

function themeButton(): HTMLElement {
  const { style } = document.documentElement
  style.colorScheme = recall('theme') ?? ''
  const switchTheme = (): void => {
    const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
    style.colorScheme = isDark ? 'light' : 'dark'
    remember('theme', style.colorScheme)
  }
  return Object.assign(button('◐', switchTheme), { ariaLabel: 'Switch between light and dark' })
}

const layout = button('', () => setView('isSplit', !views.isSplit))
following('isSplit', layout, () => layout.replaceChildren(views.isSplit ? 'Unified' : 'Two columns'))

list.addEventListener('click', (event) => {
  const target = event.target as Element
  const heading = target.closest('a, button') ? undefined : target.closest(':is(.card, .member) > :first-child')
  // The fold opens only after its click.
  if (heading && !heading.parentElement?.hasAttribute('open')) noteEntry(heading, true)
})
// A link to where the reader already is changes no address.
document.addEventListener('click', ({ target }) => {
  if ((target as Element).closest('a')?.hash === location.hash) followAddress()
})
window.addEventListener('hashchange', followAddress)

drawTally()
const chipsView = h(
  'div.chips',
  chips.map(({ chip }) => chip),
)
const nav = h('nav', chipsView, search, layout, themeButton(), bindKeys(search, !tally.hidden))
document.body.append(header, nav, list, tally)
// What is scrolled to must not end up under the bar, whose height depends on the window's width.
const measureNav = (): void => document.documentElement.style.setProperty('--nav', `${nav.offsetHeight}px`)
window.addEventListener('resize', measureNav)
measureNav()
history.scrollRestoration = 'manual'
followAddress()
