import type { AcceptPlan, Change } from '../accept/plan.js'
import { isOffer } from '../model/snapshots.js'
import type { Diff, Results, TestResult } from '../model/types.js'
import { diffsOf, diffsWith } from './clusters.js'
import { type Item, readFailures } from './items.js'

/** One thing to accept or skip. */
export interface Choice {
  item: Item
  /** The snapshots that it is in. */
  paths: string[]
}

/** What the plan may write, change by change and the odd ones first. */
export function choicesOf({ tests, unowned = [] }: Results, { decisions }: AcceptPlan): Choice[] {
  const offered = [...tests, ...unowned].flatMap((test): TestResult[] => {
    const diffs =
      test.status === 'failed'
        ? test.diffs?.filter((diff) => isOffer(diff) && decisions.get(diff.path)?.change)
        : undefined
    return diffs?.length ? [{ ...test, diffs }] : []
  })
  return readFailures(offered).items.map((item) => {
    const diffs =
      item.kind === 'cluster'
        ? item.parts.flatMap(({ edits }) => edits.map(({ sheet }) => sheet.diff))
        : everyDiffOf(item)
    return { item, paths: [...new Set(diffs.flatMap(({ path = '' }) => decisions.get(path)?.change?.path ?? []))] }
  })
}

/** The item's change, in each file that has it. */
export function everyDiffOf(item: Item): Diff[] {
  if (item.kind === 'single') return diffsOf(item)
  return item.kind === 'cluster'
    ? diffsWith(item.parts.flatMap(({ edits }) => edits))
    : item.tests.flatMap(({ diffs = [] }) => diffs)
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
