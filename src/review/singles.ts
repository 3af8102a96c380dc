import { changedLineCount } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { TestResult } from '../model/types.js'
import { keyOf } from './edits.js'
import { oddness } from './exceptions.js'
import type { DiffPlace, Edit, Single } from './types.js'

/** So many places may be picked out of tests that have much of their own. */
const MAX_ODD = 3
/** In changed lines: a place, and all that a test has of its own. */
const SMALL = 4
const BRIEF = 12
const MIN_SURPRISE = 4

interface Ranked {
  place: DiffPlace
  edits: Edit[]
  surprise: number
}

/**
 * What fits no pattern, test by test and the most surprising first. `own` are such places, and `whole` the diffs that
 * were not split. `shared` are the tests that have a pattern or an exception too.
 */
export function singlesOf(own: DiffPlace[], whole: Snapshot[], shared: Set<TestResult>): Single[] {
  const byTest = groupBy(own, ({ test }) => test)
  const ranked = own
    .map((place) => rank(place, shared.has(place.test), byTest.get(place.test)?.length ?? 0))
    .sort((a, b) => b.surprise - a.surprise)
  const wholeByTest = groupBy(whole, ({ test }) => test)
  const linesIn = (places: DiffPlace[]): number => places.reduce((sum, { changed }) => sum + changed.length, 0)
  const lengthy = new Set([...byTest].flatMap(([test, places]) => (linesIn(places) > BRIEF ? test : [])))
  const buried = ranked.filter(({ place }) => lengthy.has(place.test))
  const ordinary = Math.max(MIN_SURPRISE, buried[2 * MAX_ODD]?.surprise ?? 0)
  const standOut = new Set(buried.slice(0, MAX_ODD).filter(({ surprise }) => surprise > ordinary))
  const groups = [...groupBy(ranked, (one) => (standOut.has(one) ? one : one.place.test)).values()]
  const singleOf = (test: TestResult, some: Ranked[], diffs: Snapshot[], isOdd: boolean): Single => ({
    kind: 'single',
    tests: [test],
    places: some.map(({ place }) => place),
    edits: some.flatMap(({ edits }) => edits),
    whole: diffs.map(({ diff }) => diff),
    lines:
      some.reduce((sum, { place }) => sum + place.changed.length, 0) +
      diffs.reduce((sum, { diff }) => sum + changedLineCount(diff.patch), 0),
    isOdd,
    isPart: shared.has(test) || some.length < (byTest.get(test)?.length ?? 0) || (test.diffs?.length ?? 0) > 1,
  })
  const split = groups.map((some) => {
    const first = some[0] as Ranked
    const { test } = first.place
    const isPicked = standOut.has(first)
    const diffs = isPicked ? [] : (wholeByTest.get(test) ?? [])
    if (!isPicked) wholeByTest.delete(test)
    return singleOf(test, some, diffs, isPicked || (shared.size > 0 && !lengthy.has(test)))
  })
  return split.concat(Array.from(wholeByTest, ([test, diffs]) => singleOf(test, [], diffs, false)))
}

/** A small change is the easiest to miss, above all as the only one of its own in a test that has a common one. */
function rank(place: DiffPlace, hasCommon: boolean, ownPlaces: number): Ranked {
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
