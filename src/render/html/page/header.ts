import { number, placeOf } from '../../../text/words.js'
import type { Overview, PageRow } from '../data.js'
import { hashOf } from './address.js'
import { Batches } from './batches.js'
import { ofChange } from './choices.js'
import { data } from './data.js'
import { type Child, command, fold, h, link } from './dom.js'

const PROBLEMS_AT_ONCE = 20

/** The verdict, the problems and the tables of changes. */
export function headerView(): HTMLElement {
  const { conclusion, name, tally, notes, overviews, removed, accept } = data
  const problems = data.problems.map(({ message, file, line }) =>
    h('pre.problem', file && !message.includes(file) && `${placeOf({ file, line })}: `, message),
  )
  const advice = (): Child[] => [
    ...accept.commands.map(([lead, line]) => command(lead, line)),
    ...accept.notes.map((note) => h('p.note', note)),
  ]
  return h(
    'header',
    h(`h1.${conclusion}`, h('span.verdict', conclusion === 'success' ? '✓' : '✕'), name, h('small', tally)),
    new Batches(h('div'), problems, PROBLEMS_AT_ONCE, (problem) => problem, 'problems').parent,
    notes.map((note) => h('p.note', note)),
    overviews.map(overviewView),
    removed.length > 0 &&
      fold('details.inner', [`${number(removed.length)} removed`], () => [h('pre', removed.join('\n'))], false),
    accept.commands.length > 0 && fold('details.inner', ['Accept the new output'], advice, false),
  )
}

function overviewView({ title, heading, rows }: Overview): HTMLElement {
  const hasCauses = rows.some(({ causedBy }) => causedBy)
  const rowView = ({ id, isRest, size, exceptions, causedBy, ...row }: PageRow): HTMLElement => {
    const href = hashOf({ change: id })
    const element = h(
      'tr',
      h('td', link(href, 'a', row.title)),
      h(
        'td.size',
        link(href, 'a', exceptions ? `${size},` : size),
        exceptions && link(hashOf({ change: exceptions.id }), 'a.odd', exceptions.text),
      ),
      hasCauses && h('td.caused-by', causedBy),
      h('td.id', !isRest && link(href, 'a', h('code', id))),
    )
    element.addEventListener('click', ({ target }) => {
      const isSelecting = Boolean(getSelection()?.toString())
      if (!(target as Element).closest('a') && !isSelecting) element.querySelector('a')?.click()
    })
    return isRest ? element : ofChange(element, id)
  }
  const head = h(
    'tr',
    h('th', title),
    h('th.size', heading),
    hasCauses && h('th.caused-by', 'Caused by'),
    h('th.id', 'Id'),
  )
  return h('table.overview', head, rows.map(rowView))
}
