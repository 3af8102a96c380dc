import { changedLineCount } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { keyOf } from './edits.js'
import { oddness } from './exceptions.js'
import { without } from './rarity.js'
import type { Edit, Place, Sheet, Single } from './types.js'

/** Up to this many tests with changes of their own, each is worth a look. */
const MAX_ALL_ODD = 8
/** Of more, only those that stand out from the rest are. */
const MAX_ODD = 3
/** In changed lines: a place, and all that a test has of its own. */
const SMALL = 4
const BRIEF = 12
const MIN_SURPRISE = 4

interface Ranked {
  place: Place
  edits: Edit[]
  surprise: number
}

/**
 * What fits no pattern, test by test and the most surprising first. `own` are such places, and `whole` the diffs that
 * were not split. `shared` are the tests that have a pattern or an exception too.
 */
export function singlesOf(own: Place[], whole: Sheet[], shared: Set<TestResult>): Single[] {
  const byTest = groupBy(own, ({ test }) => test)
  const ranked = own
    .map((place) => rank(place, shared.has(place.test), byTest.get(place.test)?.length ?? 0))
    .sort((a, b) => b.surprise - a.surprise)
  const wholeByTest = groupBy(whole, ({ test }) => test)
  const isFew = shared.size > 0 && new Set([...byTest.keys(), ...wholeByTest.keys()]).size <= MAX_ALL_ODD
  const isBrief = (test: TestResult): boolean =>
    isFew && (byTest.get(test) ?? []).reduce((sum, { changed }) => sum + changed.length, 0) <= BRIEF
  const ordinary = Math.max(MIN_SURPRISE, ranked[2 * MAX_ODD]?.surprise ?? 0)
  const standOut = ranked
    .filter(({ place }) => !isBrief(place.test))
    .slice(0, MAX_ODD)
    .filter(({ surprise }) => surprise > ordinary)
  const rest = groupBy(without(ranked, standOut), ({ place }) => place.test)
  const singleOf = (test: TestResult, some: Ranked[], sheets: Sheet[], isOdd: boolean): Single => ({
    kind: 'single',
    tests: [test],
    places: some.map(({ place }) => place),
    edits: some.flatMap(({ edits }) => edits),
    whole: sheets.map(({ diff }) => diff),
    lines:
      some.reduce((sum, { place }) => sum + place.changed.length, 0) +
      sheets.reduce((sum, { diff }) => sum + changedLineCount(diff.patch), 0),
    isOdd,
    isPart: shared.has(test) || some.length < (byTest.get(test)?.length ?? 0),
  })
  return [
    ...standOut.map((one) => singleOf(one.place.test, [one], [], true)),
    ...Array.from(new Set([...rest.keys(), ...wholeByTest.keys()]), (test) =>
      singleOf(test, rest.get(test) ?? [], wholeByTest.get(test) ?? [], isBrief(test)),
    ),
  ]
}

/** A small change is the easiest to miss, above all as the only one of its own in a test that has a common one. */
function rank(place: Place, hasCommon: boolean, ownPlaces: number): Ranked {
  const edits = place.edits.filter((edit) => !edit.rule)
  const isHidden = hasCommon && ownPlaces === 1
  const size = new Set(edits.flatMap(({ kind, rows }) => (kind === 'moved' ? [] : rows))).size
  if (size > SMALL) return { place, edits, surprise: Number(isHidden) }
  edits.sort((a, b) => oddness(b) - oddness(a))
  const isOneEdit = new Set(edits.map(keyOf)).size === 1
  // Among a test's many changes, one more is no surprise.
  const crowding = Math.min(2, Math.log2(ownPlaces))
  return { place, edits, surprise: 1 + Number(isHidden) + Number(isOneEdit) + oddness(edits[0] as Edit) - crowding }
}
