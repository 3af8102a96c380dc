import { figuresOf, percentOf } from './coverage.js'
import type { FailOn } from './gate.js'
import type { Problem, Results } from './types.js'

/** What the settings ask of a whole run, and it does not meet. A shard is not asked. */
export function unmetDemands(
  { tests, coverage }: Results,
  failOn: readonly FailOn[],
  minCoverage: number | undefined,
): Problem[] {
  const changed = coverage && figuresOf(coverage).changed
  const messages = [
    failOn.includes('slower') &&
      !tests.some(({ bench }) => bench) &&
      'fail-on has slower, but the run has no bench. goldgate reads those of libtest, criterion, divan and go test -bench.',
    minCoverage !== undefined &&
      !coverage &&
      'min-coverage is set, but the reports have no coverage. Set coverage where the tests run.',
    minCoverage !== undefined &&
      changed &&
      100 * changed.hit < minCoverage * changed.all &&
      `Only ${percentOf(changed)}% of the changed lines ran (${changed.hit} of ${changed.all}), and min-coverage is ${minCoverage}%.`,
  ]
  return messages.flatMap((message) => (message ? { message, testsRan: true as const } : []))
}
