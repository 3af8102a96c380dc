import { changedLineCount } from '../diff/parse.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Clues, TestResult } from '../model/types.js'
import { exceptionsOf } from './exceptions.js'
import { patternsOf } from './patterns.js'
import { placesOf } from './places.js'
import { isTidy, ruleBookOf } from './rule-book.js'
import { rulesOf } from './rules.js'
import { singlesOf } from './singles.js'
import { likelySource, traced } from './sources.js'
import type { Batch, Cause, DiffPlace, Exception, Missed, Pattern, Reading, Single } from './types.js'

/** Bounds time and memory, whatever the size of the change. */
const MAX_LINES = 1_200_000
/** A place that was missed ranks as an exception does whose word is wrong. */
const MISSED_ODDNESS = 3

/** Sorts diffs into patterns, their exceptions and the rest, and puts those in order with the `others`. */
export function readingOf(diffs: readonly Snapshot[], others: (Cause | Batch)[], clues: Clues = {}): Reading {
  const { places, whole, unsorted } = split(diffs)
  const book = ruleBookOf(rulesOf(places), places)
  const scores: Map<Exception | Missed, number> = new Map(exceptionsOf(places, book))
  const excepted = new Set([...scores.keys()].flatMap((one) => (one.kind === 'exception' ? one.places : [])))
  const own = places.filter((place) => !isTidy(place) && !excepted.has(place))
  const patterns = patternsOf(book, excepted)
  const shared = new Set([...patterns.flatMap(({ tests }) => tests), ...Array.from(excepted, ({ test }) => test)])
  const singles = singlesOf(own, whole, shared)

  for (const leftover of clues.leftovers ?? [])
    scores.set({ kind: 'missed', ...leftover }, Math.log2(leftover.changed / leftover.total) + MISSED_ODDNESS)
  const exceptions = [...scores].sort((a, b) => b[1] - a[1]).map(([exception]) => exception)
  for (const exception of exceptions)
    patterns.find((pattern) => isAbout(exception, pattern))?.exceptions.push(exception)
  if (clues.sources)
    for (const item of traced([...patterns, ...singles])) item.source = likelySource(item, clues.sources)

  const common = [...patterns, ...others].sort((a, b) => b.tests.length - a.tests.length)
  const isLoneFailure = ({ kind, tests }: Pattern | Cause | Batch): boolean => kind === 'cause' && tests.length === 1
  const items = [
    ...singles.filter(({ isOdd }) => isOdd),
    ...common.filter((item) => !isLoneFailure(item)),
    ...common.filter(isLoneFailure),
    ...singles.filter(({ isOdd }) => !isOdd),
  ]
  return { items, exceptions, isFew: false, unsorted, isPartlySearched: clues.partial }
}

/** Each test with all of its diffs, in the order given. */
export function wholeTests(tests: readonly TestResult[]): Single[] {
  return tests.map((test) => {
    const whole = test.diffs ?? []
    const lines = whole.reduce((sum, { patch }) => sum + changedLineCount(patch), 0)
    return { kind: 'single', tests: [test], places: [], edits: [], whole, lines }
  })
}

function split(diffs: readonly Snapshot[]): { places: DiffPlace[]; whole: Snapshot[]; unsorted: number } {
  const places: DiffPlace[] = []
  const whole: Snapshot[] = []
  let [room, unsorted] = [MAX_LINES, 0]
  for (const own of diffs) {
    const lines = changedLineCount(own.diff.patch)
    if (lines > room) unsorted += lines
    // What a binary or shortened diff does not show may differ from test to test.
    if (lines === 0 || lines > room || own.diff.shortened) whole.push(own)
    else {
      room -= lines
      for (const place of placesOf(own)) places.push(place)
    }
  }
  return { places, whole, unsorted }
}

function isAbout(exception: Exception | Missed, { rules }: Pattern): boolean {
  if (exception.kind === 'exception') return rules.includes(exception.rule)
  const [before, after] = exception.edit
  return rules.some(({ edits }) => edits.some((edit) => edit.before.startsWith(before) && edit.after.startsWith(after)))
}
