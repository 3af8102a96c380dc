import { withRemarks } from '../model/results.js'
import type { Coverage, Problem, Results } from '../model/types.js'
import type { Settings } from '../settings/options.js'

const NOT_COMPARED =
  'min-coverage cannot be checked: a job that measured coverage did not know the changed lines. Check out with fetch-depth: 2 there.'

/**
 * Under `min-coverage`, what casts doubt on the figure is a problem and no longer a note. `stored` is the coverage
 * that came from the reports of other jobs. A shard is not asked.
 */
export function withMinimum<Own extends Results>(
  results: Own,
  { minCoverage, shard }: Settings,
  stored: Coverage | undefined,
  isPullRequest: boolean,
): Own {
  if (!results.coverage || minCoverage === undefined || shard) return results
  const { doubts = [] } = results.coverage
  const unknown = stored && !stored.compared ? [NOT_COMPARED] : []
  const held = {
    ...results,
    coverage: { ...results.coverage, minimum: minCoverage },
    notes: results.notes?.filter((note) => !doubts.includes(note)),
  }
  const messages = isPullRequest ? [...doubts, ...unknown] : doubts
  const problems = messages.map((message): Problem => ({ message, testsRan: true }))
  return withRemarks(held, { problems, notes: isPullRequest ? [] : unknown })
}
