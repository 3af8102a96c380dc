import { withhold } from './acceptance.js'
import type { Diff, TestResult } from './model.js'
import { groupBy } from './results.js'

const NON_DETERMINISTIC = 'non-deterministic'

/** A failed test's result after one more attempt. The first failure is what stays on show. */
export function afterRetry(first: TestResult, again: TestResult): TestResult {
  if (again.status === 'skipped') return first
  const output = (diff: Diff | undefined): string | undefined => diff?.accept?.after ?? diff?.patch
  const diffs = first.diffs?.map((diff, index) => {
    const same = again.diffs?.length === first.diffs?.length && output(again.diffs?.[index]) === output(diff)
    return same || diff.path === undefined ? diff : nonDeterministic(diff)
  })
  return again.status === 'passed'
    ? { ...first, diffs, status: 'passed', flaky: true, acceptCommand: undefined }
    : { ...first, diffs }
}

export function nonDeterministic(diff: Diff): Diff {
  if (diff.withheld === NON_DETERMINISTIC) return diff
  const marked = {
    ...diff,
    note: [`${NON_DETERMINISTIC}: the output differs between attempts`, diff.note].filter(Boolean).join('; '),
  }
  withhold(marked, NON_DETERMINISTIC)
  return marked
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
