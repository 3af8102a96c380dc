import type { AcceptPlan, FileWrite } from '../accept/plan.js'
import { groupBy } from '../model/results.js'
import { idOf, isOffer, type Snapshot } from '../model/snapshots.js'
import type { Diff, Results, TestResult } from '../model/types.js'
import { everyDiffOf } from './examples.js'
import { readFailures } from './failures.js'
import type { Item, Reading } from './types.js'

/** One thing to accept or skip. */
export interface Choice {
  item: Item
  /** The ids of the snapshots that it is in. */
  ids: string[]
  /** Their files, by the path in their diffs. A link makes that another than the one that is written. */
  files: Map<string, { path: string; test: TestResult }>
}

/** What these files take, change by change and the odd ones first. */
export function choicesOf({ tests, unowned = [], clues }: Results, writes: readonly FileWrite[]): Choice[] {
  const offers = writes.flatMap(({ path, snapshots }) => snapshots.map((own) => ({ ...own, path })))
  const byTest = groupBy(offers, ({ test }) => test)
  const byDiff = new Map(offers.map((offer) => [offer.diff, offer]))
  const diffsOf = (own: Snapshot[]): Diff[] => own.map(({ diff }) => diff)
  const offered = [...tests, ...unowned].flatMap((test) => {
    const own = byTest.get(test)
    return own ? { ...test, diffs: diffsOf(own) } : []
  })
  const changes = readFailures(offered, clues).items.filter(({ kind }) => kind !== 'missed')
  return changes.map((item) => {
    const diffs = item.kind === 'cause' ? everyDiffOf(item) : diffsOf(item.snapshots)
    const own = diffs.flatMap((diff) => byDiff.get(diff) ?? [])
    const files = new Map(own.map(({ diff, path, test }) => [diff.path ?? '', { path, test }]))
    return { item, files, ids: diffsOf(own).map(idOf) }
  })
}

/** The failures that accepting cannot mend, since they have no snapshot to offer. */
export function unmendedOf({ tests }: Results, { decisions }: AcceptPlan): Reading {
  const hasOffer = ({ mended, diffs = [] }: TestResult): boolean =>
    Boolean(mended) || diffs.some((diff) => isOffer(diff) && decisions.get(diff.path)?.write)
  return readFailures(tests.filter((test) => test.status === 'failed' && !hasOffer(test)))
}
