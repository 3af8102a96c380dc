import type { Card, PageChange } from '../data.js'
import { type Address, testAt } from './address.js'
import { Batches } from './batches.js'
import { changeView, openMembers, testView } from './cards.js'
import { cards, changesOf, data, isChange, type Listed, membersOf } from './data.js'
import { h, label, markWords, setOpen } from './dom.js'
import { isFound, rankOf, snippetOf, wordsOf } from './search.js'

const CARDS_AT_ONCE = 40
/** More results than this are closed, since each may have a long diff to draw. */
const FEW_RESULTS = 3

export const FILTERS: Record<string, (card: Card) => boolean> = {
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
const FIRST_FILTER = ['failed', 'changed'].find((name) => cards.some(FILTERS[name] ?? Boolean)) ?? 'all'

export const list = h('main')
const nearEnd = new IntersectionObserver(([seen]) => seen?.isIntersecting && (seen.target as HTMLElement).click(), {
  rootMargin: '600px',
})
let shown: { filter: string; search: string; batches: Batches<Listed> } | undefined

const isUnder = (filter: string, card: Card): boolean => FILTERS[filter]?.(card) ?? true

function hasChange(filter: string, change: PageChange): boolean {
  if (change.members.length > 0) return membersOf(change).some((card) => isUnder(filter, card))
  return [change.filter ?? filter, 'all'].includes(filter)
}

/** A search is of everything, unless a filter was chosen for it. An address leads to its place under any filter. */
export function filterOf(address: Address): string {
  const wanted =
    address.filter && Object.hasOwn(FILTERS, address.filter) ? address.filter : address.search ? 'all' : FIRST_FILTER
  const [change, card] = [data.changes.find(({ id }) => id === address.change), testAt(address)]
  const hasPlace = (filter: string): boolean =>
    (!change || hasChange(filter, change)) && (!card || isUnder(filter, card))
  return [wanted, 'failed', 'changed'].find(hasPlace) ?? 'all'
}

/** The tests that a search finds, under any filter. */
export const cardsFor = (words: string[]): Card[] =>
  words.length > 0 ? cards.filter((card) => isFound(card, words)) : cards

function listedFor(filter: string, words: string[]): Listed[] {
  const changes = data.changes.filter((change) => hasChange(filter, change))
  const tests = cardsFor(words).filter((card) => isUnder(filter, card))
  if (words.length === 0) return [...changes, ...tests.filter((card) => changesOf(card).length === 0)]
  // A change that is shown as its one test stands in that test's place.
  const asChange = (card: Card): Listed => {
    const [only, ...others] = changesOf(card)
    return only?.isOfOneTest && others.length === 0 ? only : card
  }
  const ranked = [...changes.filter((change) => isFound(change, words)), ...tests]
    .map((own) => ({ own, rank: rankOf(own, words) }))
    .sort((a, b) => a.rank - b.rank)
  return [...new Set(ranked.map(({ own }) => (isChange(own) ? own : asChange(own))))]
}

function draw(filter: string, search: string): Batches<Listed> {
  const words = wordsOf(search)
  const all = listedFor(filter, words)
  const mayOpen = words.length === 0 || all.length <= FEW_RESULTS
  const isToRead = (card?: Card): boolean => !card || card.status === 'failed' || card.committed === true
  const view = (own: Listed): HTMLElement => {
    const card = isChange(own) ? membersOf(own)[0] : own
    const isOpen = (mayOpen || own === all[0]) && isToRead(card)
    const snippet = card && !isOpen ? snippetOf(card, words) : undefined
    if (!isChange(own)) return testView(own, { isOpen, snippet })
    return changeView(
      own,
      membersOf(own).filter((member) => isUnder(filter, member)),
      { isOpen, snippet },
    )
  }
  markWords(words)
  const batches = new Batches(list, all, CARDS_AT_ONCE, view, 'items')
  if (all.length === 0) list.append(label('p.empty', 'Nothing matches.'))
  nearEnd.disconnect()
  nearEnd.observe(batches.later)
  return batches
}

/** Draws the list for an address, unless it is there already. Gives the card or the member that the address names. */
export function showList(address: Address): HTMLElement | undefined {
  const [filter, search = ''] = [filterOf(address), address.search]
  if (shown?.filter !== filter || shown.search !== search) shown = { filter, search, batches: draw(filter, search) }
  const card = testAt(address)
  const named = data.changes.find(({ id }) => id === address.change)
  const alone = card && !named ? shown.batches.reach(card) : undefined
  const change = alone ? undefined : (named ?? (card && changesOf(card)[0]))
  const element = alone ?? (change && shown.batches.reach(change))
  if (!element) return undefined
  setOpen(element, true)
  const member = change && openMembers(element, card)
  if (member) setOpen(member, true)
  return member ?? element
}
