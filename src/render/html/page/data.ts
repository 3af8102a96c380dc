import type { Card, PageChange, PageData } from '../data.js'

export const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData

const NONE: string[] = []

/** Every test, and every committed snapshot. */
export const cards: Card[] = data.cards.concat(
  data.rows.map(([name, suite, durationMs]) => ({
    name,
    suite: data.suites[suite],
    status: 'passed',
    durationMs,
    badges: NONE,
    reason: '',
    details: NONE,
  })),
)

/** What the list shows, and a search finds. */
export type Listed = Card | PageChange

export const isChange = (own: Listed): own is PageChange => 'id' in own

export const membersOf = (change: PageChange): Card[] => change.members.map((index) => cards[index] as Card)

const memberships = new Map<Card, PageChange[]>()
for (const change of data.changes)
  for (const card of membersOf(change)) if (!memberships.get(card)?.push(change)) memberships.set(card, [change])

export const changesOf = (card: Card): PageChange[] => memberships.get(card) ?? []
