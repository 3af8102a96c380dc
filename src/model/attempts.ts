import { groupBy } from './results.js'
import { withRemark } from './snapshots.js'
import type { Diff, TestResult } from './types.js'

const NON_DETERMINISTIC = 'non-deterministic'
export const UNSTEADY = 'output that differs on every run'
export const STILL_FAILS = 'its test still fails with it'

export const areUnsteady = (all: readonly { diff: Diff }[]): boolean =>
  all.length > 0 && all.every(({ diff }) => diff.withheld === UNSTEADY)

const outputOf = (diff: Diff | undefined): string | undefined => diff?.accept?.after ?? diff?.patch

/** A failed test after a run that was only to confirm its new output. Its status stays as it is. */
export function afterConfirming(first: TestResult, again: TestResult | undefined): TestResult {
  const isSame = (diff: Diff): boolean =>
    outputOf(again?.diffs?.find(({ path }) => path === diff.path)) === outputOf(diff)
  if (!again || again.kind === 'interrupted' || !first.diffs || first.diffs.every(isSame)) return first
  const diffs = first.diffs.map((diff) =>
    isSame(diff)
      ? { ...diff, accept: undefined, withheld: STILL_FAILS }
      : { ...withRemark(diff, UNSTEADY), accept: undefined, withheld: UNSTEADY },
  )
  return { ...first, diffs }
}

/** A failed test's result after one more attempt. The first failure is what stays on show. */
export function afterRetry(first: TestResult, again: TestResult): TestResult {
  if (again.status === 'skipped' || again.kind === 'interrupted') return first
  const diffs = first.diffs?.map((diff, index) => {
    const same = again.diffs?.length === first.diffs?.length && outputOf(again.diffs?.[index]) === outputOf(diff)
    return same || diff.path === undefined ? diff : nonDeterministic(diff)
  })
  return again.status === 'passed'
    ? { ...first, diffs, status: 'passed', flaky: true, kind: undefined, acceptCommand: undefined }
    : { ...first, diffs }
}

export function nonDeterministic(diff: Diff): Diff {
  if (diff.withheld === NON_DETERMINISTIC) return diff
  const noted = withRemark(diff, `${NON_DETERMINISTIC}: the output differs between attempts`)
  return { ...noted, accept: undefined, withheld: NON_DETERMINISTIC }
}

/**
 * The reports of a job's last attempt. Two calls of a reusable workflow look like one job, and if only one
 * of them ran again, nothing says which. Then every report stays, so that no failure can be lost.
 */
export function withoutReplaced<Item>(items: Item[], attemptOf: (item: Item) => number): Item[] {
  const attempts = [...groupBy(items, attemptOf)].sort(([a], [b]) => b - a).map(([, own]) => own)
  const [last = []] = attempts
  return attempts.every((own) => own.length <= last.length) ? last : items
}
