import type { AcceptPlan, Change } from '../accept/plan.js'
import { isOffer, withTwins } from '../model/snapshots.js'
import type { Diff, Results, TestResult } from '../model/types.js'
import { everyDiffOf } from './examples.js'
import { readFailures } from './failures.js'
import type { Exception, Item } from './types.js'

/** One thing to accept or skip. */
export interface Choice {
  item: Item | Exception
  /** The snapshots that it is in. */
  paths: string[]
}

/** What the plan may write, change by change and the odd ones first. */
export function choicesOf({ tests, unowned = [], clues }: Results, { decisions }: AcceptPlan): Choice[] {
  const offered = [...tests, ...unowned].flatMap((test): TestResult[] => {
    const isOffered = (diff: Diff): boolean => isOffer(diff) && decisions.get(diff.path)?.change !== undefined
    const diffs = test.status === 'failed' ? test.diffs?.filter(isOffered) : undefined
    return diffs?.length ? [{ ...test, diffs }] : []
  })
  const withBinaries = offered.filter(({ diffs = [] }) => diffs.some(({ twin }) => twin))
  const { items, exceptions } = readFailures(offered, clues)
  return [...exceptions.filter((one) => one.kind === 'exception'), ...items].map((item) => {
    const diffs = item.kind === 'pattern' ? item.places.map(({ diff }) => diff) : everyDiffOf(item)
    const shown = diffs.flatMap(({ path = '' }) => decisions.get(path)?.change?.path ?? [])
    return { item, paths: [...withTwins(shown, withBinaries)] }
  })
}

/** A snapshot is written whole, so only when every change in it is accepted. */
export function outcomeOf(
  choices: Choice[],
  isAccepted: (index: number) => boolean,
  changes: Change[],
): { whole: Change[]; partly: Change[] } {
  const pathsOf = (wanted: boolean): Set<string> =>
    new Set(choices.flatMap(({ paths }, index) => (isAccepted(index) === wanted ? paths : [])))
  const [accepted, skipped] = [pathsOf(true), pathsOf(false)]
  const touched = changes.filter(({ path }) => accepted.has(path))
  return {
    whole: touched.filter(({ path }) => !skipped.has(path)),
    partly: touched.filter(({ path }) => skipped.has(path)),
  }
}
