import { excerptOf } from '../diff/excerpt.js'
import { groupBy } from '../model/results.js'
import type { Diff } from '../model/types.js'
import { coreOf, effectOf, maskedToken } from './effects.js'
import type { DiffPlace, Edit, Exception, Item } from './types.js'
import { hasWord, mentions } from './words.js'

// The only way from the review to a diff. Each is cut from its test's real one.

/** A block of more lines than this is cut, where space is short. */
const MAX_EXAMPLE = 12
const MAX_EXCEPTION = 20
/** Of a block that is cut, this many lines on each side, or fewer if each only repeats the edit. */
const KEPT = 5
const KEPT_OF_REPEATS = 2

/** What shows a change in a few lines: one place of it, with a line of context. */
export function exampleOf(item: Item | Exception, maxRows = MAX_EXAMPLE): Diff[] {
  if (item.kind === 'cause') return item.tests[0]?.diffs ?? []
  if (item.kind === 'batch') return []
  if (item.kind === 'exception') return cut([item.edit], MAX_EXCEPTION, oddRows(item))
  if (item.kind === 'pattern') return cut(item.example, maxRows)
  if (item.lines <= MAX_EXAMPLE || !item.edits[0]) return [...diffsAt(item.places, 1), ...item.whole]
  return cut([item.edits[0]], MAX_EXAMPLE)
}

/** The change in every place that has it, with nothing cut. */
export function everyDiffOf(item: Item | Exception): Diff[] {
  if (item.kind === 'cause') return item.tests.flatMap(({ diffs = [] }) => diffs)
  if (item.kind === 'batch') return item.snapshots.flatMap(({ diff }) => (diff.patch ? diff : []))
  if (item.kind !== 'single') return diffsAt(item.places)
  return item.isPart ? [...diffsAt(item.places), ...item.whole] : (item.tests[0].diffs ?? [])
}

export function diffsAt(places: readonly DiffPlace[], context = 3): Diff[] {
  return Array.from(groupBy(places, ({ diff }) => diff).values(), (own) =>
    excerpt(
      own[0] as DiffPlace,
      own.flatMap(({ changed }) => changed),
      context,
    ),
  )
}

/** The places of these edits. A long one keeps the rows around `focus`, or else around its edit. */
function cut(edits: Edit[], maxRows: number, focus?: number[]): Diff[] {
  const rowsOf = (place: DiffPlace, own: Edit[]): number[] => {
    if (place.changed.length <= maxRows) return place.changed
    const [edit] = own as [Edit]
    const kept = edit.kind === 'lines' ? KEPT : KEPT_OF_REPEATS
    return ['-', '+'].flatMap((sign) => {
      const side = place.changed.filter((row) => place.rows[row]?.[0] === sign)
      const wanted = [...(focus ?? []), ...edit.rows].find((row) => place.rows[row]?.[0] === sign)
      const start = Math.max(0, Math.min(side.indexOf(wanted ?? -1), side.length - kept))
      return side.slice(start, start + kept)
    })
  }
  const places = [...groupBy(edits, ({ place }) => place)].slice(0, 3)
  return Array.from(groupBy(places, ([{ diff }]) => diff).values(), (own) =>
    excerpt(
      own[0]?.[0] as DiffPlace,
      own.flatMap(([place, some]) => rowsOf(place, some)),
      1,
    ),
  )
}

function excerpt({ rows, diff, test }: DiffPlace, wanted: number[], context: number): Diff {
  const { patch, oldLine, newLine } = excerptOf(
    rows,
    wanted.toSorted((a, b) => a - b),
    context,
    true,
  )
  // A failed test's snapshot is the old text, and a committed one the new.
  const line = test.status === 'passed' ? newLine : oldLine
  return { ...diff, patch, line: diff.line && (line ?? diff.line) }
}

/** The words that an exception's lines gain or lose and the rule's do not, and the reverse. Each has its sign. */
export function contrastOf({ edit, rule }: Exception): { own: string[]; usual: string[] } {
  const core = coreOf(rule.edits)
  const effect = effectOf(edit)
  const has = new Set(effect.map(maskedToken))
  return {
    own: effect.filter((token) => hasWord(token) && !core.has(maskedToken(token))),
    usual: [...core].filter((token) => hasWord(token) && !has.has(token)),
  }
}

function oddRows(exception: Exception): number[] {
  const { edit } = exception
  if (edit.kind !== 'lines') return []
  const words = contrastOf(exception).own.slice(0, 10)
  const holds = (text: string): boolean => words.some((word) => text[0] === word[0] && mentions(text, word.slice(1)))
  return edit.rows.filter((row) => holds(edit.place.rows[row] as string))
}
