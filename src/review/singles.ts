import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import { oddness } from './deviations.js'
import { membersOf } from './items.js'
import type { DiffPlace, Single } from './types.js'
import { linesIn } from './warnings.js'

/** Only the first edit of a long change is shown, so it is enough to choose among some. */
const MAX_RANKED = 20

/** What fits no pattern, snapshot by snapshot. The smallest come first, since they are the easiest to overlook. */
export function singlesOf(places: DiffPlace[], whole: Snapshot[]): Single[] {
  const split = Array.from(groupBy(places, ({ diff }) => diff).values(), (own) => singleOf(own, []))
  return [...split.sort((a, b) => a.lines - b.lines), ...whole.map((snapshot) => singleOf([], [snapshot]))]
}

/** Some places and whole diffs of one test. */
export function singleOf(places: DiffPlace[], whole: Snapshot[]): Single {
  const { tests, snapshots } = membersOf([...places, ...whole])
  const own = places.flatMap(({ edits }) => edits.filter(({ rule }) => !rule))
  const first = own.slice(0, MAX_RANKED).map((edit) => ({ edit, score: oddness(edit) }))
  const edits = [...first.sort((a, b) => b.score - a.score).map(({ edit }) => edit), ...own.slice(MAX_RANKED)]
  const lines = linesIn({ places, whole })
  return { kind: 'single', tests: tests as Single['tests'], snapshots, places, edits, whole, lines }
}
