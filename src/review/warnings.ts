import { changedLineCount } from '../diff/parse.js'
import { removesConflict, SIGNS, signIn, signsOf } from '../diff/signs.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Diff, Sign, TestResult } from '../model/types.js'
import { membersOf } from './items.js'
import type { DiffPlace, OwnLines, SwitchedOff, Warning } from './types.js'

type Diffs = Pick<OwnLines, 'places' | 'whole'>

const MAX_FINDINGS = 10_000

/** Whether a failed test's snapshot did not exist. */
export function isMissing({ path, patch, line, inline }: Diff): boolean {
  return path !== undefined && line === undefined && !inline && patch.startsWith('@@') && !/^[- ]/m.test(patch)
}

/** The markers are in the old text of a snapshot that failed, and in the new text of one that is committed. */
export function isInConflict({ test, diff }: Snapshot): boolean {
  if (test.status === 'failed' && removesConflict(diff.patch)) return true
  return diff.patch.includes('+<<<<<<< ') && signsOf(diff).includes('conflict')
}

function signsOfSnapshot(snapshot: Snapshot): Sign[] {
  const { test, diff } = snapshot
  if (isInConflict(snapshot)) return ['conflict']
  if (diff.kind === 'binary') return diff.signs ?? []
  // Nobody accepts what a plain assertion printed, and a new snapshot has nothing to be worse than.
  const isSnapshot = diff.path !== undefined || test.kind === 'snapshot'
  return isSnapshot && !diff.kind && !isMissing(diff) ? signsOf(diff) : []
}

const addedText = ({ rows, changed }: DiffPlace): string =>
  changed.flatMap((row) => (rows[row]?.[0] === '+' ? rows[row].slice(1) : [])).join('\n')

/** Takes out what got worse. The other places of those snapshots stay, since they may have a common change. */
export function warningsAmong({ places, whole }: Diffs): { warnings: Warning[]; rest: Diffs } {
  const known = new Map<Diff, Sign[]>()
  const signsFor = (snapshot: Snapshot): Sign[] => {
    const signs = known.get(snapshot.diff) ?? signsOfSnapshot(snapshot)
    known.set(snapshot.diff, signs)
    return signs
  }
  const shows = (place: DiffPlace, sign: Sign): boolean =>
    sign === 'conflict' || sign === 'empty' || signIn(addedText(place), sign) !== undefined
  const placesBySign = groupBy(places, (place) => signsFor(place).find((sign) => shows(place, sign)))
  const wholeBySign = groupBy(whole, (snapshot) => signsFor(snapshot)[0])
  const diffsWith = (sign?: Sign): Diffs => ({
    places: placesBySign.get(sign) ?? [],
    whole: wholeBySign.get(sign) ?? [],
  })
  const warnings = SIGNS.flatMap((sign): Warning[] => {
    const own = diffsWith(sign)
    const members = membersOf([...own.places, ...own.whole])
    return members.tests.length > 0 ? [{ kind: 'warning', sign, ...members, ...own, lines: linesIn(own) }] : []
  })
  return { warnings, rest: diffsWith(undefined) }
}

export function linesIn({ places, whole }: Diffs): number {
  const inPlaces = places.reduce((sum, { changed }) => sum + changed.length, 0)
  return whole.reduce((sum, { diff }) => sum + changedLineCount(diff.patch), inPlaces)
}

/** What each of a warning's snapshots has gained, such as its error. */
export function findingsOf({ sign, places, whole }: Warning, limit = MAX_FINDINGS): string[] {
  const addedIn = ({ diff }: Snapshot): string => diff.patch.replace(/^[^+\n].*\n|^\+/gm, '')
  const texts = [...places.slice(0, limit).map(addedText), ...whole.slice(0, limit).map(addedIn)]
  return texts.flatMap((text) => signIn(text, sign) ?? [])
}

export function switchedOffAmong(tests: readonly TestResult[]): SwitchedOff[] {
  return [...groupBy(tests, ({ switchedOff }) => switchedOff?.by)].flatMap(([by, own]) =>
    by ? { kind: 'switched-off', by, tests: own, snapshots: [] } : [],
  )
}
