import type { FileWrite } from '../accept/plan.js'
import { type Selected, select, selectByGlobs } from '../accept/selection.js'
import { idOf } from '../model/snapshots.js'
import { acceptable, type Choice, type Offered } from './choices.js'

// The one rule for every way of choosing: a snapshot is written only when all of its changes are taken.

/** What a person has asked for. With nothing set, it is everything. */
export interface Wish {
  /** These changes. An empty list takes none. */
  ids?: readonly string[]
  /** Also every change without a flag. */
  unflagged?: boolean
  except?: readonly string[]
  /** Of those, only the snapshots whose test, file or key matches. */
  globs?: readonly string[]
}

export interface Decision extends Selected {
  taken: Choice[]
  left: Choice[]
  /** The snapshots that have a change of each kind. They are not written. */
  mixed: Offered[]
}

export const isByChange = ({ ids, unflagged, except = [] }: Wish): boolean =>
  ids !== undefined || unflagged === true || except.length > 0

export function unknownIds({ ids = [], except = [] }: Wish, choices: readonly Choice[]): string[] {
  const known = new Set(choices.map(({ change }) => change.id))
  return [...ids, ...except].filter((id) => !known.has(id))
}

export function decide(choices: readonly Choice[], offered: readonly FileWrite[], wish: Wish): Decision {
  const { ids, unflagged, except, globs = [] } = wish
  const [named, excepted] = [new Set(ids), new Set(except)]
  const isTaken = ({ change: { id }, flag }: Choice): boolean =>
    !excepted.has(id) && (named.has(id) || (unflagged ? !flag : ids === undefined))
  const all = acceptable(choices)
  const [taken, left] = [all.filter(isTaken), all.filter((choice) => !isTaken(choice))]
  const [wanted, unwanted] = [offersByKey(taken), offersByKey(left)]
  const mixed = [...wanted.values()].filter(({ key }) => unwanted.has(key))
  for (const { key } of mixed) wanted.delete(key)

  const byChange = isByChange(wish) ? select(offered, ({ diff }) => wanted.has(idOf(diff))) : undefined
  const { writes, inseparable } = selectByGlobs(byChange?.writes ?? offered, globs)
  return { writes, inseparable: [...(byChange?.inseparable ?? []), ...inseparable], taken, left, mixed }
}

function offersByKey(choices: readonly Choice[]): Map<string, Offered> {
  return new Map(choices.flatMap(({ offers }) => offers.map((offer) => [offer.key, offer] as const)))
}

/** Those of the changes that these files take, in one snapshot or more. */
export function writtenBy(writes: readonly FileWrite[], choices: readonly Choice[]): Choice[] {
  const written = new Set(writes.flatMap(({ snapshots }) => snapshots.map(({ diff }) => idOf(diff))))
  return choices.filter(({ offers }) => offers.some(({ key }) => written.has(key)))
}
