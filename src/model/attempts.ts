import { judged, PROVED, STILL_FAILS, UNSTEADY } from './outcomes.js'
import { groupBy } from './results.js'
import { withRemark } from './snapshots.js'
import type { Diff, TestResult } from './types.js'

const NON_DETERMINISTIC = 'non-deterministic'

const outputOf = (diff: Diff | undefined): string | undefined => diff?.accept?.after ?? diff?.patch

/** A failed test after a run that was only to confirm its new output. Its status stays as it is. */
export function afterConfirming(first: TestResult, again: TestResult | undefined): TestResult {
  if (!again || again.kind === 'interrupted' || !first.diffs) return first
  const isSame = (diff: Diff): boolean =>
    outputOf(again.diffs?.find(({ path }) => path === diff.path)) === outputOf(diff)
  const steady = first.diffs.every(isSame) ? PROVED : STILL_FAILS
  return { ...first, diffs: first.diffs.map((diff) => judged(diff, isSame(diff) ? steady : UNSTEADY)) }
}

/** A failed test's result after one more attempt. The first failure is what stays on show. */
export function afterRetry(first: TestResult, again: TestResult): TestResult {
  if (again.status === 'skipped' || again.kind === 'interrupted') return first
  const diffs = first.diffs?.map((diff, index) => {
    const same = again.diffs?.length === first.diffs?.length && outputOf(again.diffs?.[index]) === outputOf(diff)
    if (same) return diff.accept ? judged(diff, PROVED) : diff
    return diff.path === undefined ? diff : nonDeterministic(diff)
  })
  return again.status === 'passed'
    ? { ...first, diffs, status: 'passed', flaky: true, kind: undefined, acceptCommand: undefined }
    : { ...first, diffs }
}

export function nonDeterministic(diff: Diff): Diff {
  if (diff.outcome === 'unsteady') return diff
  const noted = withRemark(diff, `${NON_DETERMINISTIC}: the output differs between attempts`)
  return { ...noted, accept: undefined, outcome: 'unsteady', withheld: NON_DETERMINISTIC }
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
