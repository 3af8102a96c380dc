import { hasOwnHarness } from '../../formats/libtest/manifest.js'
import { withoutKind } from '../../formats/libtest/suite.js'
import { docTarget } from '../../formats/rust/target.js'
import { groupBy } from '../../model/results.js'
import type { WantedTest } from '../context.js'
import { type CargoArgs, exactly, withoutFilters } from './args.js'
import type { Workspace } from './workspace.js'

/** The names of the tests' functions, less those that the user's own filters leave out. */
function namesOf(tests: readonly WantedTest[], { filters }: CargoArgs): string[] {
  const names = new Set(tests.flatMap(({ name, parents }) => parents ?? withoutKind(name)))
  return [...names].filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
}

/** The cargo runs for these tests. Undefined if one is of no known target. */
export function wantedRuns(
  only: readonly WantedTest[],
  args: CargoArgs,
  workspace: Workspace,
): CargoArgs[] | undefined {
  const doctests = workspace.targets.map((target) => docTarget('', target))
  const targets = new Map([...workspace.targets, ...doctests].map((target) => [target.suite, target]))
  // Packages may have targets of one name, and one run covers them all.
  const bySelector = groupBy(only, ({ suite = '' }) => targets.get(suite)?.selector.join(' '))
  if (bySelector.has(undefined)) return undefined
  return [...bySelector.values()].flatMap((tests) => {
    const own = tests.flatMap(({ suite = '' }) => targets.get(suite) ?? [])
    const whole = { ...args, targets: own[0]?.selector ?? [] }
    // rustdoc cannot select by exact name, and a harness of the project's own may refuse a filter.
    if ([...new Set(own)].some((target) => target.isDoc || hasOwnHarness(target) !== false)) return whole
    return exactly(namesOf(tests, args)).map((filter) => withoutFilters(whole, filter))
  })
}

/** For nextest, which runs once. Undefined if the names are too many for that, or none. */
export function withOnlyWanted(only: readonly WantedTest[], args: CargoArgs): CargoArgs | undefined {
  const [filter, ...more] = exactly(namesOf(only, args))
  if (!filter || more.length > 0) return undefined
  const options = args.options.some((word) => word.startsWith('--no-tests')) ? [] : ['--no-tests=pass']
  return { ...withoutFilters(args, filter), options: [...args.options, ...options] }
}
