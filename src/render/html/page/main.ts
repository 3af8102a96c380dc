import { number, placeOf } from '../../../text/words.js'
import type { Card, PageItem } from '../data.js'
import { cardView, groupView, linesView, overviewView } from './cards.js'
import { button, command, fold, h, inBatches } from './dom.js'
import { bindKeys } from './keys.js'

const CARDS_AT_ONCE = 40
const FILTERS: Record<string, (card: Card) => boolean> = {
  failed: (card) => card.status === 'failed',
  changed: (card) => card.committed === true,
  new: (card) => card.change === 'new-failure',
  fixed: (card) => card.change === 'fixed',
  todo: (card) => card.status === 'todo' || card.todoPassed === true,
  flaky: (card) => card.flaky === true,
  skipped: (card) => card.status === 'skipped',
  passed: (card) => card.status === 'passed' && !card.committed,
  all: () => true,
}

import { data } from './data.js'

const NONE: string[] = []
const cards = data.cards.concat(
  data.rows.map(
    ([name, suite, durationMs]): Card => ({
      name,
      suite: data.suites[suite],
      status: 'passed',
      durationMs,
      badges: NONE,
      reason: '',
      details: NONE,
    }),
  ),
)
const inItems = new Set(
  data.items.flatMap((item) => ('card' in item ? item.card : 'members' in item ? item.members : [])),
)

const state = {
  filter: ['failed', 'changed'].find((filter) => cards.some(FILTERS[filter] ?? Boolean)) ?? 'all',
  split: window.innerWidth >= 900,
}
const list = h('main')
const search = Object.assign(document.createElement('input'), {
  type: 'search',
  placeholder: 'Search names, output, diffs and ids',
  ariaLabel: 'Search',
})
const nearEnd = new IntersectionObserver(([seen]) => seen?.isIntersecting && (seen.target as HTMLElement).click(), {
  rootMargin: '600px',
})

function searched(): (card: Card) => boolean {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean)
  if (words.length === 0) return () => true
  return ({ name, suite, badges, reason, details, diffs = [] }) => {
    const text = [name, suite, badges, reason, details, diffs.map(({ path, patch }) => path + patch)]
      .join('\n')
      .toLowerCase()
    return words.every((word) => text.includes(word))
  }
}

/** How to draw an item, unless the filter leaves nothing of it. */
function viewOf(item: PageItem, wanted: boolean[]): (() => HTMLElement) | undefined {
  if ('lines' in item)
    return [item.filter ?? state.filter, 'all'].includes(state.filter) ? () => linesView(item) : undefined
  if ('card' in item) {
    const card = cards[item.card] as Card
    const badges = item.isOdd ? ['check', ...card.badges] : card.badges
    return wanted[item.card] ? () => cardView({ ...card, badges, id: item.id }, state.split, item.own) : undefined
  }
  const members = item.members.filter((index) => wanted[index]).map((index) => cards[index] as Card)
  const first = cards[item.members[0] as number] as Card
  return members.length > 0 ? () => groupView({ ...item, members, first }, state.split) : undefined
}

function render(): void {
  const named = data.items.filter(({ id }) => id === search.value.trim())
  const [inFilter, inSearch] = [FILTERS[state.filter] ?? Boolean, searched()]
  const wanted = cards.map((card) => inFilter(card) && inSearch(card))
  // A search asks for tests, and a pattern's example may not be one of those found.
  const isSearch = search.value.trim() !== ''
  const shown = isSearch ? cards.map(inFilter) : wanted
  const items = (isSearch ? named : data.items).flatMap((item) => viewOf(item, shown) ?? [])
  for (const [index, card] of cards.entries())
    if (wanted[index] && (isSearch || !inItems.has(index))) items.push(() => cardView(card, state.split))
  list.replaceChildren()
  if (items.length === 0) list.append(h('p.empty', 'No tests match.'))
  inBatches(list, items, CARDS_AT_ONCE, (draw) => draw(), 'items')
  nearEnd.disconnect()
  if (list.lastElementChild?.matches('.more')) nearEnd.observe(list.lastElementChild)
  for (const chip of chips) chip.ariaPressed = String(chip.dataset.filter === state.filter)
  view.textContent = state.split ? 'Unified' : 'Side by side'
}

const chips = Object.entries(FILTERS).flatMap(([filter, matches]) => {
  const amount = cards.filter(matches).length
  const chip = button(
    filter,
    () => {
      state.filter = filter
      render()
    },
    'chip',
  )
  chip.dataset.filter = filter
  chip.append(h('b', number(amount)))
  return amount > 0 ? chip : []
})

/** Keeps the reader's place. */
function toggleView(): void {
  const place = [...list.children].indexOf(document.activeElement?.closest('.card') as Element)
  state.split = !state.split
  render()
  while (place >= list.childElementCount - 1 && list.lastElementChild?.matches('.more'))
    (list.lastElementChild as HTMLElement).click()
  ;(list.children[place]?.firstElementChild as HTMLElement | undefined)?.focus()
}

const view = button('', toggleView)
const theme = button('◐', () => {
  const { style } = document.documentElement
  const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
  style.colorScheme = isDark ? 'light' : 'dark'
})
theme.ariaLabel = 'Switch between light and dark'

const problems = data.problems.map(({ message, file, line }) =>
  h('pre.problem', file && !message.includes(file) && `${placeOf({ file, line })}: `, message),
)
const { commands, notes } = data.accept
const advice = (): HTMLElement[] => [
  ...commands.flatMap(([lead, line]) => [...(lead ? [h('p.note', lead)] : []), command(line)]),
  ...notes.map((note) => h('p.note', note)),
]
document.body.append(
  h(
    'header',
    h(
      `h1.${data.conclusion}`,
      h('span.verdict', data.conclusion === 'success' ? '✓' : '✕'),
      data.name,
      h('small', data.tally),
    ),
    inBatches(h('div'), problems, 20, (problem) => problem, 'problems'),
    data.notes.map((note) => h('p.note', note)),
    data.overviews.map(overviewView),
    data.removed.length > 0 &&
      fold(
        'details.inner',
        [`${number(data.removed.length)} removed`],
        () => [h('pre', data.removed.join('\n'))],
        false,
      ),
    commands.length > 0 && fold('details.inner', ['Accept the new output'], advice, false),
  ),
  h('nav', h('div.chips', chips), search, view, theme),
  list,
  h(
    'footer',
    [
      ['j', 'next'],
      ['k', 'previous'],
      ['o', 'open'],
      ['v', 'view'],
      ['/', 'search'],
    ].map(([key, does]) => h('span', h('kbd', key), does)),
  ),
)
let typing: number | undefined
search.addEventListener('input', () => {
  clearTimeout(typing)
  typing = setTimeout(render, 80)
})
bindKeys({ search, list, toggleView })
render()
