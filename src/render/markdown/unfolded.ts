import { exampleOf } from '../../review/examples.js'
import type { Exception, Item, Missed, Reading } from '../../review/types.js'
import { patchExcerpt } from '../excerpt.js'
import { isOdd } from '../headings.js'

export type Unfoldable = Item | Exception | Missed

/** In lines on the page, counted over everything that is unfolded so far. */
interface Budget {
  /** Items are added while the whole stays within this. */
  lines: number
  /** So many are added in any case, until the whole is `TOO_LONG`. */
  atLeast: number
}

/** The most lines of one unfolded diff. */
export const BRIEF_LINES = 28
const TOO_LONG = 80
const EXCEPTIONS = 24
const ODD_CHANGES = 20
const SHORT = 40
/** A summary, and a line of facts or names. */
const FRAME = 2
const PAGE_WIDTH = 120

/** What can be read without a click, in order: the places to check, then examples of the commonest changes. */
export function unfoldedIn({ items, exceptions }: Reading): Set<Unfoldable> {
  let total = 0
  const take = <One extends Unfoldable>(all: One[], { lines, atLeast }: Budget): One[] => {
    const taken: One[] = []
    for (const one of all) {
      const height = heightOf(one)
      const isFirst = taken.length === 0 && atLeast > 0
      if (!isFirst && total + height > (taken.length < atLeast ? Math.max(lines, TOO_LONG) : lines)) break
      total += height
      taken.push(one)
    }
    return taken
  }
  const ofKind = (kind: Item['kind']): Item[] => items.filter((item) => item.kind === kind && !isOdd(item))
  const toCheck = [
    ...take(exceptions, { lines: EXCEPTIONS, atLeast: 3 }),
    ...take(items.filter(isOdd), { lines: total + ODD_CHANGES, atLeast: 3 }),
  ]
  const common = new Set([
    ...take(ofKind('cause'), { lines: SHORT, atLeast: 3 }),
    ...take(ofKind('pattern'), { lines: SHORT, atLeast: 2 }),
    ...ofKind('batch'),
  ])
  const own = take(ofKind('single'), { lines: SHORT, atLeast: total === 0 ? 1 : 0 })
  return new Set([...toCheck, ...items.filter((item) => common.has(item)), ...own])
}

const rowsShownOf = (one: Item | Exception): string[] =>
  exampleOf(one).flatMap(({ patch }) => patchExcerpt(patch, BRIEF_LINES))

function heightOf(one: Unfoldable): number {
  if (one.kind === 'missed') return FRAME + 1
  const output = one.kind === 'cause' && one.what !== 'timeout' ? (one.tests[0]?.output ?? '') : ''
  const outputLines = output ? output.split('\n', BRIEF_LINES).length : 0
  return rowsShownOf(one).reduce((sum, { length }) => sum + Math.ceil(length / PAGE_WIDTH), FRAME + outputLines)
}

/** Whether its example leaves out lines that nothing else stands for. */
export function isCut(one: Unfoldable): boolean {
  if (one.kind !== 'single' && one.kind !== 'exception') return false
  const shown = rowsShownOf(one).filter((row) => /^[-+](?!↪)/.test(row)).length
  return shown < (one.kind === 'single' ? one.lines : one.edit.place.changed.length)
}
