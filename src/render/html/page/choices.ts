import { count, number } from '../../../text/words.js'
import type { PageChange } from '../data.js'
import { data } from './data.js'
import { button, command, h, label } from './dom.js'
import { recall, remember } from './storage.js'

export type Stance = 'take' | 'leave'

/** Past this many ids, the command names those that are not taken, if they are fewer. */
const MAX_IDS = 50
const KEY = `choices ${data.key}`

/** The changes that can be accepted, each once. */
const choices = new Map(data.changes.flatMap((own) => (data.accept.choosing && own.offers ? [[own.id, own]] : [])))
const remembered = new URLSearchParams(recall(KEY))
const answers = new Map([...remembered].filter(([id]) => choices.has(id)) as [string, Stance][])

export const tally = h('aside.tally')
tally.ariaLabel = 'Your choices'

/** Without an answer, the change is open again. False if there is nothing to answer. */
export function answer(id: string, given: Stance | undefined): boolean {
  if (!choices.has(id)) return false
  if (given) answers.set(id, given)
  else answers.delete(id)
  answered()
  return true
}

function answered(): void {
  remember(KEY, String(new URLSearchParams([...answers])))
  for (const element of document.querySelectorAll<HTMLElement>('[data-change]')) showAnswer(element)
  drawTally()
}

/** Makes an element show the answer to a change, now and later. */
export function ofChange(element: HTMLElement, id: string): HTMLElement {
  element.dataset.change = id
  showAnswer(element)
  return element
}

function showAnswer(element: HTMLElement): void {
  const given = answers.get(element.dataset.change ?? '') ?? ''
  element.dataset.answer = given
  for (const own of element.querySelectorAll(':scope > :first-child .answers button'))
    own.ariaPressed = String(own.classList.contains(given))
}

export function answerButtons({ id }: PageChange): HTMLElement | undefined {
  if (!choices.has(id)) return undefined
  const toggle = (given: Stance): boolean => answer(id, answers.get(id) === given ? undefined : given)
  return h(
    'span.answers',
    button('Take', () => toggle('take'), 'take'),
    button('Leave', () => toggle('leave'), 'leave'),
  )
}

export function drawTally(): void {
  const all = [...choices.values()]
  const having = (given?: Stance): PageChange[] => all.filter(({ id }) => answers.get(id) === given)
  const [taken, left, open] = [having('take'), having('leave'), having(undefined)]
  const unflagged = open.filter(({ flag }) => !flag)
  const takeUnflagged = (): void => {
    for (const { id } of unflagged) answers.set(id, 'take')
    answered()
  }
  const startOver = (): void => {
    answers.clear()
    answered()
  }
  const counts = `${number(taken.length)} taken · ${number(left.length)} left out · ${number(open.length)} to decide`
  tally.hidden = all.length === 0
  tally.replaceChildren(
    h(
      'div.counts',
      Object.assign(label('b', counts), { role: 'status' }),
      unflagged.length > 0 && button(`Take ${number(unflagged.length)} without a flag`, takeUnflagged),
      answers.size > 0 && button('Start over', startOver),
    ),
    ...(taken.length > 0 ? outcomeOf(taken, [...left, ...open]) : []),
  )
}

/** A snapshot is written only when all of its changes are taken. */
function outcomeOf(taken: PageChange[], others: PageChange[]): HTMLElement[] {
  const kept = new Set(others.flatMap(({ offers = [] }) => offers))
  const wanted = new Set(taken.flatMap(({ offers = [] }) => offers))
  const written = [...wanted].filter((offer) => !kept.has(offer)).length
  const mixed = wanted.size - written
  const stay = `${count(mixed, 'snapshot')} ${mixed === 1 ? 'stays, since it also has' : 'stay, since they also have'} a change that is not taken.`
  const [flag, named] = taken.length > Math.max(MAX_IDS, others.length) ? ['--except', others] : ['--change', taken]
  const line = [data.accept.choosing, ...named.map(({ id }) => `${flag} ${id}`)].join(' ')
  return [
    ...(written > 0 ? [command(`To accept ${count(written, 'snapshot')}:`, line)] : []),
    ...(mixed > 0 ? [label('p.note', stay)] : []),
  ]
}
