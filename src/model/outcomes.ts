import { mapDiffs, withRemark } from './snapshots.js'
import type { Diff, Results, TestResult } from './types.js'

/** A failed snapshot's outcome. Unless it is withheld, it is offered. */
export type Judgement = Pick<Diff, 'withheld' | 'reason'> & Required<Pick<Diff, 'outcome'>>

export const PROVED: Judgement = { outcome: 'proved' }
export const UNSTEADY: Judgement = { outcome: 'unsteady', withheld: 'output that differs on every run' }
export const STILL_FAILS: Judgement = { outcome: 'still-failing', withheld: 'its test still fails with it' }

export const unproved = (reason: string): Judgement => ({ outcome: 'unproved', reason })

export function judged(diff: Diff, judgement: Judgement): Diff {
  const { outcome, withheld } = judgement
  const noted = outcome === 'unsteady' && withheld ? withRemark(diff, withheld) : diff
  return { ...noted, ...judgement, accept: withheld ? undefined : diff.accept }
}

export const areUnsteady = (all: readonly { diff: Diff }[]): boolean =>
  all.length > 0 && all.every(({ diff }) => diff.outcome === 'unsteady')

/** The results with every failed snapshot that has no outcome yet as unproved, for the reason that fits it. */
export function withUnproved<Own extends Results>(results: Own, reasonFor: (diff: Diff) => string): Own {
  return mapDiffs(results, (diff, test) => {
    if (diff.outcome || !isOfFailedSnapshot(diff, test)) return diff
    return diff.withheld ? { ...diff, outcome: 'unproved' } : judged(diff, unproved(reasonFor(diff)))
  })
}

/** A plain assertion has a diff too. */
const isOfFailedSnapshot = ({ accept, withheld }: Diff, { status, kind }: TestResult): boolean =>
  status === 'failed' && (kind === 'snapshot' || accept !== undefined || withheld !== undefined)
