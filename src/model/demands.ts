import { figuresOf, percentOf } from './coverage.js'
import type { FailOn } from './gate.js'
import type { Coverage, Problem, Results } from './types.js'

/** What the settings ask of a whole run, and it does not meet. A shard is not asked. */
export function unmetDemands(
  { tests, coverage, problems }: Results,
  failOn: readonly FailOn[],
  minCoverage: number | undefined,
): Problem[] {
  const isExplained = problems.some(({ code }) => code === 'coverage-file')
  const messages = [
    failOn.includes('slower') &&
      !tests.some(({ bench }) => bench) &&
      'fail-on has slower, but the run has no bench. goldgate reads those of libtest, criterion, divan and go test -bench.',
    minCoverage !== undefined &&
      !coverage &&
      !isExplained &&
      'min-coverage is set, but the reports have no coverage. Set coverage where the tests run.',
    coverage && shortfall({ ...coverage, minimum: minCoverage }),
  ]
  return messages.flatMap((message) => (message ? { message, testsRan: true as const } : []))
}

function shortfall(coverage: Coverage): string | undefined {
  const { changed, unrun, isTooLow } = figuresOf(coverage)
  if (!changed || !isTooLow) return undefined
  const figures = `Only ${percentOf(changed)}% of the changed lines ran (${changed.hit} of ${changed.all}), and min-coverage is ${coverage.minimum}%.`
  const [first, ...others] = unrun
  if (!first) return figures
  const subject = others.length > 0 ? `${first.file} and ${others.length} more are` : `${first.file} is`
  return `${figures} ${subject} new and not in the coverage, and so counted as not run. Add a test. If a file is not meant to be measured, add a line such as !${first.file} to coverage.`
}
