import type { Diff } from '../../../model/types.js'
import { count, duration, placeOf } from '../../../text/words.js'
import type { Card, LinesItem, Overview, SharedItem } from '../data.js'
import { diffView } from './diff-view.js'
import { type Child, command, fold, h, inBatches } from './dom.js'

export interface Group extends Omit<SharedItem, 'members'> {
  /** The card that the example is from. */
  first: Card
  members: Card[]
}

const ICONS = { failed: '✕', passed: '✓', todo: '◔', skipped: '–' }

function iconOf({ status, committed }: Card): HTMLElement {
  const icon = committed ? h('span.icon.todo', '±') : h(`span.icon.${status}`, ICONS[status])
  icon.title = committed ? 'changed' : status
  return icon
}

function heading(card: Card): Child[] {
  const { id, name, suite, badges, reason, durationMs } = card
  const title = h(
    'span.title',
    h('span.name', name),
    suite && h('span.suite', suite),
    badges.map((badge) => h('span.badge', badge)),
    reason && h('span.reason', reason),
  )
  return [iconOf(card), title, id && h('code.id', id), Boolean(durationMs) && h('span.time', duration(durationMs ?? 0))]
}

function body(card: Card, split: boolean, own?: Diff[]): Child[] {
  const { name, file, line, origin, diffs = [], details, reproduce, acceptCommand } = card
  const views = (some: Diff[]): Child[] => some.map((diff) => diffView(diff, split))
  const output = details.map((text) => h('pre', text))
  return [
    file && (file !== name || line) ? h('div.place', placeOf({ file, line })) : undefined,
    origin && h('div.place', `Raised at ${placeOf(origin)}`),
    ...views(own ?? diffs),
    own && fold('details.inner', ['The whole diff, with the changes that others share'], () => views(diffs), false),
    ...(diffs.length > 0 && output.length > 0 ? [fold('details.inner', ['Output'], () => output, false)] : output),
    ...[card.command, reproduce, acceptCommand].map((text) => text && command(text)),
  ]
}

export function cardView(card: Card, split: boolean, own?: Diff[], spec = 'card'): HTMLElement {
  if (card.diffs || card.details.length > 0 || card.reproduce)
    return fold(
      `details.${spec}`,
      heading(card),
      () => body(card, split, own),
      spec === 'card' && (card.status === 'failed' || card.committed === true),
    )
  const row = h('div.summary', heading(card))
  row.tabIndex = -1
  return h(`div.${spec}`, row)
}

export function groupView(
  { id, title, members, facts, example: diffs, first: example }: Group,
  split: boolean,
): HTMLElement {
  const noun = example.committed ? 'snapshot' : 'test'
  const summary = [
    iconOf(example),
    h(
      'span.title',
      h('span.name', title),
      example.badges
        .filter((badge) => members.every(({ badges }) => badges.includes(badge)))
        .map((badge) => h('span.badge', badge)),
    ),
    h('code.id', id),
  ]
  const list = (): Child[] => [
    inBatches(h('div'), members, 200, (member) => cardView(member, split, undefined, 'member'), `${noun}s`),
  ]
  const content = (): Child[] => [
    h('div.place', `${members.length > 1 ? 'For example,' : 'In'} ${example.name}`),
    ...(diffs.length > 0 ? diffs.map((diff) => diffView(diff, split)) : body(example, split)),
    ...facts.map((fact) => h('p.note', fact)),
    fold('details.inner', [count(members.length, noun)], list, false),
  ]
  return fold('details.card.group', summary, content, true)
}

export function linesView({ id, title, lines }: LinesItem): HTMLElement {
  const summary = [h('span.icon.todo', '!'), h('span.title', h('span.name', title)), h('code.id', id)]
  return fold('details.card', summary, () => [h('pre', lines.join('\n'))], true)
}

export function overviewView({ headings, rows }: Overview): HTMLElement {
  const hasSources = rows.some(([, , source]) => source)
  const line = (tag: string, cells: string[]): HTMLElement =>
    h(
      'tr',
      cells.filter((_, column) => hasSources || column !== 2).map((cell) => h(tag, cell)),
    )
  return h(
    'table.overview',
    line('th', headings),
    rows.map((row) => line('td', row)),
  )
}
