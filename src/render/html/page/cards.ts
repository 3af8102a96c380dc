import type { Diff } from '../../../model/types.js'
import { count, duration, placeOf } from '../../../text/words.js'
import type { Card, PageChange, ShownLine } from '../data.js'
import { type Address, addressOfTest, hashOf } from './address.js'
import { Batches } from './batches.js'
import { answerButtons, ofChange } from './choices.js'
import { changesOf, membersOf } from './data.js'
import { diffView } from './diff-view.js'
import { type Child, command, fold, h, label, link, setOpen } from './dom.js'

const ICONS = { failed: '✕', passed: '✓', todo: '◔', skipped: '–' }
const MEMBERS_AT_ONCE = 200

/** Working out a test's address takes a look at every test, so it waits until it is needed. */
const addresses = new WeakMap<Element, () => Address>()
const memberLists = new WeakMap<Element, Batches<Card>>()

/** Of the card or the member that an element is in. */
export function addressOf(element: Element): Address | undefined {
  return addresses.get(element.closest('.card, .member') ?? element)?.()
}

/** Opens the list of a change's tests, and gives the element of this one. */
export function openMembers(group: HTMLElement, card?: Card): HTMLElement | undefined {
  const members = group.querySelector('.members')
  if (members) setOpen(members, true)
  return members && card ? memberLists.get(members)?.reach(card) : undefined
}

function iconOf(card: Card | undefined): HTMLElement {
  if (!card) return label('span.icon.todo', '!')
  const { status, committed } = card
  const icon = committed ? label('span.icon.todo', '±') : label(`span.icon.${status}`, ICONS[status])
  return Object.assign(icon, { title: committed ? 'changed' : status })
}

const idLink = ({ id }: PageChange): HTMLElement => link(hashOf({ change: id }), 'a.id', h('code', id))

/** Its flags lead to the changes that have them. */
function titleOf(card: Card, snippet?: string): HTMLElement {
  const { name, suite, badges, reason } = card
  return h(
    'span.title',
    h('span.name', name),
    suite && h('span.suite', suite),
    changesOf(card).map(({ id, flag }) => flag && link(hashOf({ change: id }), 'a.badge.flag', flag)),
    badges.map((badge) => h('span.badge', badge)),
    reason && h('span.reason', reason),
    snippet && h('code.snippet', snippet),
  )
}

const timeOf = ({ durationMs }: Card): Child => (durationMs ? label('span.time', duration(durationMs)) : undefined)
const hasBody = ({ diffs, details, reproduce }: Card): boolean => Boolean(diffs || details.length > 0 || reproduce)

const causeView = ({ cause }: PageChange): Child =>
  cause &&
  h(
    'div.cause',
    cause.facts.map((fact) => h('p.note', fact)),
    cause.hunks.map(diffView),
  )

/** `own` is the part of its diffs that belongs to one change, and `cause` is of that change. */
function body(card: Card, own: Diff[] = [], cause?: Child): Child[] {
  const { name, file, line, origin, diffs = [], details, reproduce, acceptCommand } = card
  const output = (): Child[] => details.map((text) => h('pre', text))
  return [
    file && (file !== name || line) ? h('div.place', placeOf({ file, line })) : undefined,
    origin && h('div.place', `Raised at ${placeOf(origin)}`),
    ...(own.length > 0 ? own : diffs).map(diffView),
    cause,
    own.length > 0 &&
      fold('details.inner', ['The whole diff, with its other changes'], () => diffs.map(diffView), false),
    ...(diffs.length > 0 && details.length > 0 ? [fold('details.inner', ['Output'], output, false)] : output()),
    reproduce && command("To run it again, from the repository's root:", reproduce),
    acceptCommand && command("To accept it, from the repository's root:", acceptCommand),
    // It works only in the test's own folder, and with its runner's variables.
    card.command && h('p.note', 'Its runner ran ', h('code', card.command)),
  ]
}

/** A fold, or a plain row where there is nothing to unfold. */
function entry(spec: string, heading: Child[], content: (() => Child[]) | undefined, isOpen: boolean): HTMLElement {
  if (content) return fold(`details.${spec}`, heading, content, isOpen)
  return h(`div.${spec}`, Object.assign(h('div.summary', heading), { tabIndex: -1 }))
}

export interface CardLook {
  isOpen: boolean
  /** The line in which a search has found it. */
  snippet?: string
  /** The change among whose tests it is listed. */
  group?: PageChange
}

export function testView(card: Card, { isOpen, snippet, group }: CardLook): HTMLElement {
  const others = changesOf(card).filter((change) => change !== group)
  const changeLinks = (): Child[] => others.map((own) => h('p.note', link(hashOf({ change: own.id }), 'a', own.title)))
  const content = hasBody(card) ? (): Child[] => [...changeLinks(), ...body(card)] : undefined
  const element = entry(
    group ? 'member' : 'card',
    [iconOf(card), titleOf(card, snippet), timeOf(card)],
    content,
    isOpen,
  )
  addresses.set(element, () => ({ change: group?.id, ...addressOfTest(card) }))
  return element
}

/** `members` are those of its tests that the filter leaves. */
export function changeView(change: PageChange, members: Card[], { isOpen, snippet }: CardLook): HTMLElement {
  const [first] = membersOf(change)
  const only = change.isOfOneTest ? first : undefined
  const title = only ? [titleOf(only, snippet), timeOf(only)] : [groupTitle(change, members)]
  const heading = [iconOf(first), ...title, idLink(change), answerButtons(change)]
  const content = (): Child[] => (only ? body(only, change.example, causeView(change)) : groupBody(change, members))
  const spec = first && !only ? 'card.group' : 'card'
  const element = entry(spec, heading, !only || hasBody(only) ? content : undefined, isOpen)
  addresses.set(element, () => ({ change: change.id }))
  return ofChange(element, change.id)
}

function groupTitle({ title }: PageChange, members: Card[]): HTMLElement {
  const shared = members[0]?.badges.filter((badge) => members.every(({ badges }) => badges.includes(badge))) ?? []
  return h(
    'span.title',
    h('span.name', title),
    shared.map((badge) => h('span.badge', badge)),
  )
}

function groupBody(change: PageChange, members: Card[]): Child[] {
  const { example, facts, lines } = change
  const [first] = membersOf(change)
  if (!first) return [h('div.diff', lines?.map(lineView))]
  const noun = first.committed ? 'snapshot' : 'test'
  const memberView = (card: Card): HTMLElement => testView(card, { isOpen: false, group: change })
  const list = (): Child[] => {
    const batches = new Batches(h('div'), members, MEMBERS_AT_ONCE, memberView, `${noun}s`)
    memberLists.set(folded, batches)
    return [batches.parent]
  }
  const folded = fold('details.inner.members', [count(members.length, noun)], list, false)
  return [
    h('div.place', `${change.members.length > 1 ? 'For example,' : 'In'} ${first.name}`),
    ...(example.length > 0 ? example.map(diffView) : body(first)),
    ...facts.map((fact) => h('p.note', fact)),
    causeView(change),
    folded,
  ]
}

function lineView({ place, text, word }: ShownLine): HTMLElement {
  const [first, ...rest] = word ? text.trim().split(word) : [text.trim()]
  const parts = [first, ...rest.flatMap((after) => [h('mark', word), after])]
  return h('div.row.kept', h('span.place', place), h('span.code', parts))
}
