import { count, duration } from '../../../text/words.js'
import { placeOf } from '../../describe.js'
import type { Card } from '../data.js'
import { diffView } from './diff-view.js'
import { type Child, command, fold, h, inBatches } from './dom.js'

export interface Group {
  title: string
  members: Card[]
}

const ICONS = { failed: '✕', passed: '✓', todo: '◔', skipped: '–' }

function heading({ status, name, suite, badges, reason, durationMs }: Card): Child[] {
  const icon = h(`span.icon.${status}`, ICONS[status])
  icon.title = status
  const title = h(
    'span.title',
    h('span.name', name),
    suite && h('span.suite', suite),
    badges.map((badge) => h('span.badge', badge)),
    reason && h('span.reason', reason),
  )
  return [icon, title, Boolean(durationMs) && h('span.time', duration(durationMs ?? 0))]
}

function body({ name, file, line, diffs = [], details, reproduce, acceptCommand }: Card, split: boolean): Child[] {
  const output = details.map((text) => h('pre', text))
  return [
    file && (file !== name || line) ? h('div.place', placeOf({ file, line })) : undefined,
    ...diffs.map((diff) => diffView(diff, split)),
    ...(diffs.length > 0 && output.length > 0 ? [fold('details.inner', ['Output'], () => output, false)] : output),
    ...[reproduce, acceptCommand].map((text) => text && command(text)),
  ]
}

export function cardView(card: Card, split: boolean, open = card.status === 'failed', spec = 'card'): HTMLElement {
  if (card.diffs || card.details.length > 0 || card.reproduce)
    return fold(`details.${spec}`, heading(card), () => body(card, split), open)
  const row = h('div.summary', heading(card))
  row.tabIndex = -1
  return h(`div.${spec}`, row)
}

export function groupView({ title, members }: Group, split: boolean): HTMLElement {
  const example = members[0] as Card
  const summary = [
    h('span.icon.failed', ICONS.failed),
    h(
      'span.title',
      h('span.name', title),
      example.badges.map((badge) => h('span.badge', badge)),
    ),
  ]
  const list = (): Child[] => [
    inBatches(h('div'), members, 200, (member) => cardView(member, split, false, 'member'), 'tests'),
  ]
  const content = (): Child[] => [
    h('div.place', `For example, ${example.name}`),
    ...(example.diffs ?? []).map((diff) => diffView(diff, split)),
    fold('details.inner', [count(members.length, 'test')], list, false),
  ]
  return fold('details.card.group', summary, content, true)
}
