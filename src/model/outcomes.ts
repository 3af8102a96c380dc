import { mapDiffs, withRemark } from './snapshots.js'
import type { Diff, Results, TestResult } from './types.js'

/** A failed snapshot's outcome. Unless it is withheld, it is offered. */
export type Judgement = Pick<Diff, 'withheld' | 'reason' | 'apart'> & Required<Pick<Diff, 'outcome'>>

export const PROVED: Judgement = { outcome: 'proved' }
export const UNSTEADY: Judgement = { outcome: 'unsteady', withheld: 'output that differs on every run' }
export const STILL_FAILS: Judgement = { outcome: 'still-failing', withheld: 'its test still fails with it' }
export const NOT_UPDATED: Judgement = { outcome: 'unproved', reason: 'no update has run for it' }

export const unproved = (reason: string): Judgement => ({ outcome: 'unproved', reason })
export const withheldAs = (withheld: string): Judgement => ({ outcome: 'unproved', withheld })

export function judged(diff: Diff, judgement: Judgement): Diff {
  const { outcome, withheld } = judgement
  const noted = outcome === 'unsteady' && withheld ? withRemark(diff, withheld) : diff
  return { ...noted, ...judgement, accept: withheld ? undefined : diff.accept }
}

export const areUnsteady = (all: readonly { diff: Diff }[]): boolean =>
  all.length > 0 && all.every(({ diff }) => diff.outcome === 'unsteady')

/** The results with an outcome for every failed snapshot that has none yet. */
export function withOutcomes<Own extends Results>(
  results: Own,
  judgementOf: (diff: Diff, test: TestResult) => Judgement,
): Own {
  return mapDiffs(results, (diff, test) => {
    if (diff.outcome || !isOfFailedSnapshot(diff, test)) return diff
    return diff.withheld ? { ...diff, outcome: 'unproved' } : judged(diff, judgementOf(diff, test))
  })
}

/** A plain assertion has a diff too. */
const isOfFailedSnapshot = ({ accept, withheld }: Diff, { status, kind }: TestResult): boolean =>
  status === 'failed' && (kind === 'snapshot' || accept !== undefined || withheld !== undefined)
