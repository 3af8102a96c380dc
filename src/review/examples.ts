import { excerptOf } from '../diff/excerpt.js'
import { signIn } from '../diff/signs.js'
import { groupBy } from '../model/results.js'
import type { Diff, TestResult } from '../model/types.js'
import { keyOf } from './edits.js'
import { coreOf, effectOf, maskedToken } from './effects.js'
import type { Deviation, DiffPlace, Edit, Exception, Item, OwnLines, Single, Warning } from './types.js'
import { hasWord, mentions } from './words.js'

// The only way from the review to a diff. Each is cut from its test's real one.

/** A block of more lines than this is cut, where space is short. */
const MAX_EXAMPLE = 12
/** A flag's example has its snapshot's other odd places too, up to this size. */
const MAX_FURTHER = 4
/** Of a block that is cut, this many lines on each side, or fewer if each only repeats the edit. */
const KEPT = 5
const KEPT_OF_REPEATS = 2

/** What shows a change in a few lines: one place of it, with a line of context. */
export function exampleOf(item: Item, maxRows = MAX_EXAMPLE): Diff[] {
  switch (item.kind) {
    case 'fault':
      return item.tests[0]?.diffs ?? []
    case 'pattern':
      return cut(item.example, maxRows)
    case 'exception':
      return oddExample(item.edit, item.edits, oddRows(item))
    case 'warning':
      return warningExample(item)
    case 'picture':
      return item.snapshots.slice(0, 1).map(({ diff }) => diff)
    case 'single':
      return singleExample(item)
    default:
      return []
  }
}

/** The change in every place that has it, with nothing cut. */
export function everyDiffOf(item: Item): Diff[] {
  if (item.kind === 'fault') return item.tests.flatMap(({ diffs = [] }) => diffs)
  if (item.kind === 'pattern') return diffsAt(item.places)
  if ('whole' in item && (item.kind !== 'single' || item.isPart)) return ownDiffs(item)
  return item.snapshots.flatMap(({ diff }) => (diff.patch ? diff : []))
}

/** The same, test by test. */
export function diffsByTest(item: Single | Exception | Warning): [TestResult, Diff[]][] {
  if (item.kind === 'single') return [[item.tests[0], everyDiffOf(item)]]
  const [places, whole] = [groupBy(item.places, ({ test }) => test), groupBy(item.whole, ({ test }) => test)]
  return item.tests.map((test) => [test, ownDiffs({ places: places.get(test) ?? [], whole: whole.get(test) ?? [] })])
}

const ownDiffs = ({ places, whole }: Omit<OwnLines, 'lines'>, context?: number): Diff[] => [
  ...diffsAt(places, context),
  ...whole.map(({ diff }) => diff),
]

/** A snapshot may be odd in several ways, and each must be seen. A repeat says nothing new. */
function oddExample(first: Edit, edits: Edit[], focus?: number[]): Diff[] {
  const isBrief = ({ place }: Edit): boolean => place.diff === first.place.diff && place.changed.length <= MAX_FURTHER
  const unlike = groupBy([first, ...edits.filter(isBrief)], keyOf).values()
  return cut(
    Array.from(unlike, ([edit]) => edit as Edit),
    MAX_EXAMPLE,
    focus,
  )
}

function singleExample(single: Single): Diff[] {
  const { lines, edits, isOdd } = single
  const [first] = edits
  if (!first || lines <= MAX_EXAMPLE) return ownDiffs(single, 1)
  return isOdd ? oddExample(first, edits) : cut([first], MAX_EXAMPLE)
}

function warningExample({ sign, places: [place], whole }: Warning): Diff[] {
  if (!place) return whole.slice(0, 1).map(({ diff }) => diff)
  const signed = place.changed.filter((row) => signIn(place.rows[row]?.slice(1) ?? '', sign))
  return cut([place.edits.find(({ kind }) => kind === 'lines') ?? (place.edits[0] as Edit)], MAX_EXAMPLE, signed)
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

/** The words that an edit's lines gain or lose and the rule's do not, and the reverse. Each has its sign. */
export function contrastOf({ edit, rule }: Deviation): { own: string[]; usual: string[] } {
  const core = coreOf(rule.edits)
  const effect = effectOf(edit)
  const has = new Set(effect.map(maskedToken))
  return {
    own: effect.filter((token) => hasWord(token) && !core.has(maskedToken(token))),
    usual: [...core].filter((token) => hasWord(token) && !has.has(token)),
  }
}

function oddRows(deviation: Deviation): number[] {
  const { edit } = deviation
  if (edit.kind !== 'lines') return []
  const words = contrastOf(deviation).own.slice(0, 10)
  const holds = (text: string): boolean => words.some((word) => text[0] === word[0] && mentions(text, word.slice(1)))
  return edit.rows.filter((row) => holds(edit.place.rows[row] as string))
}
