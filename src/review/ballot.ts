import { fingerprintOf } from '../text/fingerprint.js'
import type { Choice } from './choices.js'
import { flagOf } from './items.js'
import type { Change } from './types.js'

/** The changes as a comment lists them for a decision. */
export interface Ballot<Row> {
  /** Each has a box of its own. */
  boxed: Row[]
  /** These share one. */
  rest: Row[]
}

/** A longer list is not read. */
const MAX_BOXES = 10
/** However many flags there are, so many boxes are left for the other changes. */
const MIN_UNFLAGGED = 3

/** Every flagged change has its own box, and so have the first of the others. */
export function ballotOf<Row extends { change: Change }>(rows: readonly Row[]): Ballot<Row> {
  const unflagged = rows.filter(({ change }) => !flagOf(change))
  const room = Math.max(MIN_UNFLAGGED, MAX_BOXES - (rows.length - unflagged.length))
  const rest = new Set(unflagged.length > room ? unflagged.slice(room - 1) : [])
  return { boxed: rows.filter((row) => !rest.has(row)), rest: [...rest] }
}

/** Stands for the snapshots behind each box. Comments store it, and another release may group them otherwise. */
export function digestOfBallot({ boxed, rest }: Ballot<Choice>): string {
  const described = ({ change, flag, offers }: Choice): unknown => [
    change.id,
    flag,
    offers.map(({ key }) => key).sort(),
  ]
  return fingerprintOf([boxed.map(described), rest.map(described)])
}
