import { changedLineCount } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Clues, Leftover } from '../model/types.js'
import { flagOf, membersOf, sizeOf } from './items.js'
import { type Oddity, odditiesAmong } from './oddities.js'
import { patternsOf } from './patterns.js'
import { placesOf } from './places.js'
import { isTidy, ruleBookOf } from './rule-book.js'
import { rulesOf } from './rules.js'
import { singleOf, singlesOf } from './singles.js'
import { likelySource, traced } from './sources.js'
import type { Batch, DiffPlace, Exception, Fault, Item, Missed, Pattern, Reading, Single } from './types.js'
import { linesIn, warningsAmong } from './warnings.js'

/** Bounds time and memory, whatever the size of the change. */
const MAX_LINES = 1_200_000

/** Sorts diffs into warnings, patterns, odd places and the rest, and puts those in order with the `others`. */
export function readingOf(diffs: readonly Snapshot[], others: (Fault | Batch)[], clues: Clues = {}): Reading<Item> {
  const { unsorted, ...all } = split(diffs)
  const { warnings, rest } = warningsAmong(all)
  const { places, whole } = rest
  const book = ruleBookOf(rulesOf(places), places)
  const oddities = odditiesAmong(places, book, clues.leftovers?.length ?? 0)
  const odd = new Set(oddities.flatMap((oddity) => oddity.places))
  const patterns = patternsOf(book, odd)
  const flagged = oddities.flatMap((oddity) => itemsOf(oddity, patterns))
  const missed = (clues.leftovers ?? []).map((leftover) => missedOf(leftover, patterns))
  for (const item of [...flagged, ...missed]) if (item.kind !== 'single') item.pattern?.exceptions.push(item)
  const own = places.filter((place) => !isTidy(place) && !odd.has(place))

  const common = [...patterns, ...others].sort((a, b) => sizeOf(b) - sizeOf(a))
  const isLoneFailure = ({ kind, tests }: Item): boolean => kind === 'fault' && tests.length === 1
  const items = [
    ...warnings,
    ...flagged.filter((item) => flagOf(item) === 'exception'),
    ...missed,
    ...flagged.filter((item) => flagOf(item) === 'check'),
    ...common.filter((item) => !isLoneFailure(item)),
    ...common.filter(isLoneFailure),
    ...singlesOf(own, whole),
  ]
  markParts(items)
  if (clues.sources) for (const item of traced(items)) item.source = likelySource(item, clues.sources)
  return { items, isFew: false, unsorted, isPartlySearched: clues.partial }
}

/** The warnings, and then each test with all of its other diffs, in the order given. */
export function wholeReading(diffs: Snapshot[]): Item[] {
  const { warnings, rest } = warningsAmong({ places: [], whole: diffs })
  const tests = Array.from(groupBy(rest.whole, ({ test }) => test).values(), (own) => singleOf([], own))
  const items = [...warnings, ...tests]
  markParts(items)
  return items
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

function itemsOf({ places, edits, deviation }: Oddity, patterns: Pattern[]): (Exception | Single)[] {
  const pattern = deviation && patterns.find(({ rules }) => rules.includes(deviation.rule))
  if (!pattern) return singlesOf(places, []).map((single) => ({ ...single, isOdd: true }))
  const own = { places, whole: [] }
  return [{ kind: 'exception', ...deviation, ...membersOf(places), ...own, edits, lines: linesIn(own), pattern }]
}

export function missedOf(leftover: Leftover, patterns: Pattern[]): Missed {
  const [before, after] = leftover.edit
  const pattern = patterns.find(({ rules }) =>
    rules.some(({ edits }) => edits.some((edit) => edit.before.startsWith(before) && edit.after.startsWith(after))),
  )
  return { kind: 'missed', ...leftover, tests: [], snapshots: [], pattern }
}

export function markParts(items: Item[]): void {
  const singles = items.filter((item) => item.kind === 'single')
  const uses = new Map(singles.map(({ tests: [test] }) => [test, 0]))
  for (const { tests } of items) for (const test of tests) if (uses.has(test)) uses.set(test, (uses.get(test) ?? 0) + 1)
  for (const single of singles) single.isPart ||= uses.get(single.tests[0]) !== 1
}
