import type { ExplanationKind } from '../../model/types.js'

// Finds the fewest hunks whose undoing undoes one symptom. It is delta debugging, on what all trials so far have shown.

/** A set of hunks. Each has the bit of its index. */
export type HunkSet = bigint

/** What became of a symptom in a trial. `other` is a third output, neither the old nor the new. */
export type Sight = 'present' | 'undone' | 'other'

/** One trial, for one symptom. It has no `sight` if it did not build, crashed or left the test out. */
export interface Sighting {
  undone: HunkSet
  sight?: Sight
}

/** The sets that are worth trying. */
export interface SearchSpace {
  all: HunkSet
  /** The halves, their halves and so on, down to single hunks. The likeliest come first. */
  parts: HunkSet[]
  /** Hunks that may well need each other. */
  ties: HunkSet[]
}

/** One of a lower `stage` is the likelier to tell something. */
export interface NextTrial {
  undone: HunkSet
  stage: number
}

/** `hunks` are the fewest that have been seen to undo it. */
export interface SearchEnd {
  kind: ExplanationKind
  hunks?: HunkSet
}

/** Of so few hunks, every subset is tried before they are named together. */
const MAX_EXHAUSTED = 6

export const setOf = (indices: Iterable<number>): HunkSet =>
  [...indices].reduce((set, index) => set | (1n << BigInt(index)), 0n)

export const indicesIn = (set: HunkSet): number[] =>
  [...set.toString(2)].reverse().flatMap((bit, index) => (bit === '1' ? index : []))

const sizeOf = (set: HunkSet): number => indicesIn(set).length
const isWithin = (inner: HunkSet, outer: HunkSet): boolean => (inner & ~outer) === 0n
const setsWith = (sight: Sight, sightings: readonly Sighting[]): HunkSet[] =>
  sightings.flatMap((own) => (own.sight === sight ? own.undone : []))

export function smallestUndoing(sightings: readonly Sighting[]): HunkSet | undefined {
  return setsWith('undone', sightings).sort((a, b) => sizeOf(a) - sizeOf(b))[0]
}

/** Undoing the same hunks has given two answers, or undoing more of them has brought the symptom back. */
function isUnsteady(sightings: readonly Sighting[]): boolean {
  const undoing = setsWith('undone', sightings)
  const told = sightings.filter(({ sight }) => sight)
  const lastSights = new Map(told.map(({ undone, sight }) => [undone, sight]))
  return (
    undoing.includes(0n) ||
    told.some(({ undone, sight }) => lastSights.get(undone) !== sight) ||
    setsWith('present', sightings).some((kept) => undoing.some((set) => isWithin(set, kept)))
  )
}

/** What to try next for a symptom, or its answer. `guess` is a hunk to try by itself. */
export function nextStep(
  sightings: readonly Sighting[],
  space: SearchSpace,
  guess: HunkSet = 0n,
): NextTrial | SearchEnd {
  if (isUnsteady(sightings)) return { kind: 'unsteady' }
  const harmless = setsWith('present', sightings)
  if (harmless.includes(space.all)) return confirmed({ kind: 'no-edit' }, space.all, sightings)

  const best = smallestUndoing(sightings)
  const tried = new Set(sightings.map(({ undone }) => undone))
  if (best === undefined && !tried.has(space.all)) return { undone: space.all, stage: 0 }
  const isOpen = (set: HunkSet): boolean => set !== 0n && !tried.has(set) && !harmless.some((own) => isWithin(set, own))
  const bound = best ?? space.all
  // Where undoing all gives a third output, many hunks together will hardly give the old one.
  const isHopeless = best === undefined && setsWith('other', sightings).includes(space.all)
  const stages = [
    narrowings(bound, sightings, space, guess),
    isHopeless ? [] : droppings(bound, space),
    sizeOf(bound) <= MAX_EXHAUSTED ? subsetsOf(bound) : [],
  ]
  for (const [index, sets] of stages.entries())
    for (const undone of sets) if (isOpen(undone)) return { undone, stage: 1 + index + Number(best === undefined) }
  if (best === undefined) return { kind: 'unknown' }
  if (!isNeededWhole(best, sightings, space)) return { kind: 'tangled', hunks: best }
  const doubted = brokenOnce(best, sightings)
  return doubted ? { undone: doubted, stage: 1 } : confirmed({ kind: 'cause', hunks: best }, best, sightings)
}

/** A part of `set` that has broken the test in its only trial. If that was chance, the rest may be bystanders. */
function brokenOnce(set: HunkSet, sightings: readonly Sighting[]): HunkSet | undefined {
  const harmless = setsWith('present', sightings)
  const parts = sightings.map(({ undone }) => undone).filter((own) => own !== set && isWithin(own, set))
  const isOnce = (part: HunkSet): boolean => parts.indexOf(part) === parts.lastIndexOf(part)
  return parts.find((part) => isOnce(part) && !harmless.some((own) => isWithin(part, own)))
}

/**
 * An answer needs a second trial, since chance may undo a symptom once. A cause must also be seen right after a trial
 * that had the symptom: a command may go on after its build has failed, and test the build of the trial before.
 */
function confirmed(end: SearchEnd, set: HunkSet, sightings: readonly Sighting[]): NextTrial | SearchEnd {
  const isBlind = ({ undone, sight }: Sighting): boolean => !sight && (undone === set || undone === 0n)
  if (sightings.some(isBlind)) return { kind: 'unsteady' }
  const hasSymptom = (own: Sighting | undefined): boolean => own?.sight === 'present' || own?.sight === 'other'
  const before = sightings.flatMap(({ undone }, index) => (undone === set ? [sightings[index - 1]] : []))
  const isFresh = end.kind !== 'cause' || before.some(hasSymptom)
  if (isFresh && before.length > 1) return end
  return { undone: isFresh || hasSymptom(sightings.at(-1)) ? set : 0n, stage: 0 }
}

/** Most symptoms have one cause, and that is in no set which has left them as they were. */
function* narrowings(
  bound: HunkSet,
  sightings: readonly Sighting[],
  { parts }: SearchSpace,
  guess: HunkSet,
): Generator<HunkSet> {
  const suspects = setsWith('present', sightings).reduce((left, harmless) => left & ~harmless, bound)
  // Leaving harmless hunks out of a trial that has failed will not mend it.
  const failed = new Set(sightings.flatMap(({ undone, sight }) => (sight ? [] : undone & suspects)))
  for (const part of [guess, ...parts]) {
    const own = part & suspects
    if (own !== suspects && !failed.has(own)) yield own
  }
  yield suspects
}

/** For hunks that need each other: all but some. */
function* droppings(bound: HunkSet, { parts, ties }: SearchSpace): Generator<HunkSet> {
  for (const tie of ties) yield bound & tie
  for (const part of [...ties, ...parts]) yield bound & ~part
}

/** The smallest come first. */
function subsetsOf(set: HunkSet): HunkSet[] {
  const subsets: HunkSet[] = []
  for (let subset = set; subset > 0n; subset = (subset - 1n) & set) subsets.push(subset)
  return subsets.sort((a, b) => sizeOf(a) - sizeOf(b))
}

/**
 * That no single hunk can be left out is not enough. Two bystanders may need each other, and leaving one out
 * would then only break the build.
 */
function isNeededWhole(set: HunkSet, sightings: readonly Sighting[], { ties }: SearchSpace): boolean {
  if (sizeOf(set) <= MAX_EXHAUSTED || ties.some((tie) => isWithin(set, tie))) return true
  const fallsShort = (fewer: HunkSet): boolean =>
    sightings.some(({ undone, sight }) => (sight === 'present' ? isWithin(fewer, undone) : sight && undone === fewer))
  return indicesIn(set).every((index) => fallsShort(set & ~setOf([index])))
}
