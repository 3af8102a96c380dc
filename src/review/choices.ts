import type { AcceptPlan, Change } from '../accept/plan.js'
import { isOffer, withTwins } from '../model/snapshots.js'
import type { Diff, Results, TestResult } from '../model/types.js'
import { everyDiffOf } from './examples.js'
import { readFailures } from './failures.js'
import type { Exception, Item, Reading } from './types.js'

/** One thing to accept or skip. */
export interface Choice {
  item: Item | Exception
  /** The snapshots that it is in. */
  paths: string[]
  /** Those that it shows, by the path in their diffs. A link makes that another than the one that is written. */
  files: Map<string, { path: string; test: TestResult }>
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
    const owners = new Map(item.tests.flatMap((test) => test.diffs?.map(({ path }) => [path, test] as const) ?? []))
    const files: Choice['files'] = new Map()
    for (const { path: shown = '' } of diffs) {
      const [path, test] = [decisions.get(shown)?.change?.path, owners.get(shown) ?? item.tests[0]]
      if (path && test) files.set(shown, { path, test })
    }
    const paths = withTwins(
      Array.from(files.values(), ({ path }) => path),
      withBinaries,
    )
    return { item, files, paths: [...paths] }
  })
}

/** The failures that accepting cannot mend, since they have no snapshot to offer. */
export function unmendedOf({ tests }: Results, { decisions }: AcceptPlan): Reading {
  const hasOffer = ({ mended, diffs = [] }: TestResult): boolean =>
    Boolean(mended) || diffs.some((diff) => isOffer(diff) && decisions.get(diff.path)?.change)
  return readFailures(tests.filter((test) => test.status === 'failed' && !hasOffer(test)))
}

/** A snapshot is written whole, so only when every change in it is accepted. */
export function outcomeOf(
  choices: Choice[],
  isAccepted: (choice: Choice) => boolean,
  changes: Change[],
): { whole: Change[]; partly: Change[] } {
  const pathsOf = (wanted: boolean): Set<string> =>
    new Set(choices.flatMap((choice) => (isAccepted(choice) === wanted ? choice.paths : [])))
  const [accepted, skipped] = [pathsOf(true), pathsOf(false)]
  const touched = changes.filter(({ path }) => accepted.has(path))
  return {
    whole: touched.filter(({ path }) => !skipped.has(path)),
    partly: touched.filter(({ path }) => skipped.has(path)),
  }
}
