import { parsePatch } from '../diff/parse.js'
import { stableName } from '../model/id.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Diff, Region, TestResult } from '../model/types.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { keyOf } from './edits.js'
import { placesOf } from './places.js'
import { sampleOf, without } from './rarity.js'
import type { DiffPlace, Edit, Item, Rule } from './types.js'

// One snapshot often has several causes. So what gets a cause is a symptom: one edit in one snapshot. A report stores
// the answers by those, since a merge may group the snapshots into other changes.

/** An edit of a snapshot, or some regions of an image, or other bytes. Without a `diff`, it is a test's failure. */
export interface Symptom {
  test: TestResult
  diff?: Diff
  edit?: Edit
  /** Of an exception: what the others have in its place. A trial that gives that has undone the exception. */
  usual?: Rule
  regions?: Region[]
}

/** A spare one is tried only if the sandbox gives none of its change's others, as when their tests do not run here. */
export interface SampledSymptom {
  symptom: Symptom
  change: Item
  isSpare: boolean
}

const MAX_SPARES = 3
/** A cause is looked for in this many different edits of a snapshot. */
const MAX_EDITS = 8

export const subjectOf = ({ test, diff }: Symptom): string => diff?.path ?? test.name

/** A committed snapshot stands under a test that passes. */
export const isCommitted = ({ test }: Symptom): boolean => test.status === 'passed'

export function keyOfSymptom(symptom: Symptom): string {
  const { test, diff, edit, regions } = symptom
  const place = edit && [oldLineOf(edit), edit.lead, edit.before, edit.after]
  const boxes = regions?.map(({ x, y }) => [x, y])
  return fingerprintOf([isCommitted(symptom), diff?.path ?? stableName(test), place, boxes])
}

/** The same for the symptoms of a change that only repeat each other. */
export const partOf = ({ edit }: Symptom): unknown => edit && (edit.rule ?? keyOf(edit))

const knownLines = new WeakMap<readonly string[], number[]>()

/** The old text's line for each row of a diff. That of an added row is the line that it comes before. */
export function oldLinesOf(rows: readonly string[]): number[] {
  const known = knownLines.get(rows)
  if (known) return known
  const lines: number[] = []
  for (const stretch of parsePatch(rows)) {
    let line = stretch.oldLine
    for (let row = stretch.start; row < stretch.end; row++) lines[row] = rows[row]?.[0] === '-' ? line++ : line
  }
  knownLines.set(rows, lines)
  return lines
}

export const oldLineOf = ({ place, rows }: Edit): number => oldLinesOf(place.rows)[rows[0] as number] as number

/** Those of a change, in the snapshots or the tests that are wanted. What is only new, gone or missed has none. */
export function symptomsOf(item: Item, isWanted: (symptom: Symptom) => boolean): Symptom[] {
  const editsAt = (places: DiffPlace[], isOwn: (edit: Edit) => boolean): Symptom[] =>
    places.filter(isWanted).flatMap(({ edits }) => edits.filter(isOwn).map(ofEdit))
  const inWhole = (snapshots: Snapshot[]): Symptom[] => snapshots.filter(isWanted).flatMap(ofWhole)
  switch (item.kind) {
    case 'pattern':
      return editsAt(item.places, ({ rule }) => rule !== undefined && item.rules.includes(rule))
    case 'single':
    case 'exception': {
      // Their places may have a common change too, which has its own row.
      const usual = item.kind === 'exception' && item.reason === 'differs' ? item.rule : undefined
      const odd = item.edits
        .map((edit) => ({ ...ofEdit(edit), usual }))
        .filter((own) => isWanted(own) && item.tests.includes(own.test))
      return [...(odd.length > 0 ? odd : editsAt(item.places, () => true)), ...inWhole(item.whole)]
    }
    case 'warning':
      return [...editsAt(item.places, () => true), ...inWhole(item.whole)]
    case 'picture':
      return item.snapshots.filter(isWanted).map(({ test, diff }) => ({ test, diff, regions: regionsIn(diff, item) }))
    case 'batch':
      return item.what === 'binary' ? inWhole(item.snapshots) : []
    case 'fault':
      return item.tests.map((test) => ({ test })).filter(isWanted)
    default:
      return []
  }
}

const ofEdit = (edit: Edit): Symptom => ({ test: edit.place.test, diff: edit.place.diff, edit })

function ofWhole({ test, diff }: Snapshot): Symptom[] {
  if (diff.kind === 'binary') return [{ test, diff }]
  return diff.kind ? [] : placesOf({ test, diff }).flatMap(({ edits }) => edits.map(ofEdit))
}

function regionsIn({ image }: Diff, picture: { regions: Region[] }): Region[] {
  const isAlike = (a: Region, b: Region): boolean =>
    a.look === b.look || (a.colours !== undefined && a.colours.join() === b.colours?.join())
  return image?.regions?.filter((region) => picture.regions.some((own) => isAlike(own, region))) ?? []
}

/** The few that stand for a change: those of its example and of its last snapshot, and some to fall back on. */
export function samplesOf(change: Item): SampledSymptom[] {
  const members: Symptom[] = change.kind === 'fault' ? change.tests.map((test) => ({ test })) : change.snapshots
  // One test's snapshots take one run.
  const usual =
    change.tests.length === 1 ? members.slice(0, MAX_EDITS) : [members[0] ?? [], members.slice(1).slice(-1)].flat()
  const spares = sampleOf(without(members, usual), MAX_SPARES)
  const isAmong = (some: Symptom[], { test, diff }: Symptom): boolean =>
    some.some((own) => own.test === test && own.diff === diff)
  const symptoms = symptomsOf(change, (symptom) => isAmong(usual, symptom) || isAmong(spares, symptom))
  return [...groupBy(symptoms, ({ test, diff }) => diff ?? test).values()]
    .flatMap((own) => Array.from(groupBy(own, partOf).values(), ([first]) => first as Symptom).slice(0, MAX_EDITS))
    .map((symptom) => ({ symptom, change, isSpare: !isAmong(usual, symptom) }))
}
