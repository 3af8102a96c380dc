import type { AcceptPlan, FileWrite } from '../accept/plan.js'
import { groupBy } from '../model/results.js'
import { idOf, isOffer, isWithin, type Snapshot, snapshotsOf } from '../model/snapshots.js'
import { flagOf } from './items.js'
import type { Change, Flag, Missed } from './types.js'

/** A change of the failures, with what accepting it would write. */
export interface Choice {
  change: Change
  flag: Flag | undefined
  /** Those of its snapshots that can be accepted, each once. It may have none. */
  offers: Offered[]
}

/** A snapshot that can be accepted. */
export interface Offered extends Snapshot {
  /** The same in every report that has it. */
  key: string
  /** The file that is written. A link makes that another than the diff's. */
  path: string
}

/** In the order of the changes, whether or not there is anything to accept. The plan may be of more reports than theirs. */
export function choicesOf(changes: readonly Change[], { writes }: AcceptPlan): Choice[] {
  const offers = offersIn(writes)
  const byKey = new Map(offers.map((offer) => [offer.key, offer]))
  const offerOf = ({ test, diff }: Snapshot): Offered | [] => {
    const offer = isOffer(diff) ? byKey.get(idOf(diff)) : undefined
    return offer ? { ...offer, test, diff } : []
  }
  return changes.map((change) => {
    const snapshots = change.kind === 'fault' ? snapshotsOf(change.tests) : change.snapshots
    const own = change.kind === 'missed' ? stillHaving(change, offers) : snapshots.flatMap(offerOf)
    const distinct = Array.from(groupBy(own, ({ key }) => key).values(), ([offer]) => offer as Offered)
    return { change, flag: flagOf(change), offers: distinct }
  })
}

/** An edit that only goes with others, such as an import, is not chosen. */
function offersIn(writes: readonly FileWrite[]): Offered[] {
  return writes.flatMap(({ path, snapshots }) =>
    snapshots.flatMap(({ test, diff }) => (diff.spans?.length === 0 ? [] : { test, diff, path, key: idOf(diff) })),
  )
}

/** A missed place may be in a snapshot that changes elsewhere. Accepting that one would accept the miss. */
function stillHaving({ places }: Missed, offers: Offered[]): Offered[] {
  return offers.filter(({ diff }) => places.some((place) => isWithin(place, diff)))
}

/** Those with something to accept. Tests that share a snapshot may each show its change, and that is one choice. */
export function acceptable(choices: readonly Choice[]): Choice[] {
  const byId = groupBy(
    choices.filter(({ offers }) => offers.length > 0),
    ({ change }) => change.id,
  )
  return Array.from(byId.values(), (own) => ({
    ...(own.find(({ flag }) => flag) ?? (own[0] as Choice)),
    offers: [...new Map(own.flatMap(({ offers }) => offers).map((offer) => [offer.key, offer])).values()],
  }))
}
