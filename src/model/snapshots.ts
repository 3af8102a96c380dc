import { fullName } from './id.js'
import { groupBy } from './results.js'
import type { Diff, Place, Results, SnapshotFile, TestResult, Use } from './types.js'

// The record of what each test made of each snapshot. accept/plan.ts draws the conclusions.

/**
 * One expected output: a file, an entry of a file, or an inline value. One that failed stands under its test, and
 * one that was committed under a test that passes.
 */
export interface Snapshot {
  test: TestResult
  diff: Diff
}

export const snapshotsOf = (tests: readonly TestResult[]): Snapshot[] =>
  tests.flatMap((test) => test.diffs?.map((diff) => ({ test, diff })) ?? [])

/** The same under every test that shares the snapshot, and on every leg. */
export const idOf = ({ path, spans, patch }: Diff): string => `${path}\0${spans?.[0] ?? patch.replaceAll('\r', '')}`

/** Whether this line of a file's new text belongs to the snapshot. */
export const isWithin = ({ file, line }: Required<Place>, { path, spans }: Diff): boolean =>
  path === file && (spans?.some(([, , start, end]) => start < line && line <= end) ?? true)

export interface PlacedUse {
  path: string
  use: Use
}

export function withRemark(diff: Diff, remark: string): Diff {
  return { ...diff, note: [remark, diff.note].filter(Boolean).join('; ') }
}

export const withSharing = (diff: Diff, sharing: string): Diff => ({ ...withRemark(diff, sharing), sharing })

export function withoutSharing({ sharing, ...diff }: Diff): Diff {
  return sharing ? { ...diff, note: diff.note?.slice(`${sharing}; `.length) || undefined } : diff
}

/** Whether the diff is of a snapshot file whose new content a runner saw, and decides what becomes of that file. */
export function isOffer(diff: Diff): diff is Diff & { path: string } {
  return diff.path !== undefined && !diff.apart && (diff.accept !== undefined || diff.withheld !== undefined)
}

export function bySnapshot(uses: readonly PlacedUse[]): SnapshotFile[] {
  return Array.from(
    groupBy(uses, ({ path }) => path),
    ([path, own]) => ({ path, uses: own.map(({ use }) => use) }),
  )
}

function placedUses(snapshots: readonly SnapshotFile[]): PlacedUse[] {
  return snapshots.flatMap(({ path, uses }) => uses.map((use) => ({ path, use })))
}

/** A use of the snapshot that its test knows as `path`, filed under the real one. */
export function placed(path: string, use: Use, realPath: (path: string) => string): PlacedUse {
  const real = realPath(path)
  return { path: real, use: real === path ? use : { ...use, link: path } }
}

/** The records, completed from the diffs that they do not cover. A report of an earlier release has only those. */
export function snapshotFilesOf(
  { tests, unowned, snapshots = [] }: Pick<Results, 'tests' | 'unowned' | 'snapshots'>,
  realPath = (path: string): string => path,
): SnapshotFile[] {
  const covered = new Set<string>()
  for (const { path, uses } of snapshots)
    for (const use of uses) if (use.outcome === 'differs') covered.add(use.link ?? path)
  // A test that has several snapshots in a file uses it once.
  const offered = new Map<string, PlacedUse>()
  for (const { status, diffs, name, suite } of unowned ? tests.concat(unowned) : tests) {
    if (status !== 'failed' || !diffs) continue
    for (const { path, accept, withheld } of diffs.filter(isOffer)) {
      const use: Use = { name, suite, outcome: 'differs', ...accept, unfit: withheld }
      if (!covered.has(path)) offered.set(JSON.stringify([path, use]), placed(path, use, realPath))
    }
  }
  return offered.size === 0 ? snapshots : bySnapshot([...placedUses(snapshots), ...offered.values()])
}

/** The blobs that accepting or report.html could need, here or after a merge. */
export function hashesIn(results: Results): Set<string> {
  const images = [...diffsIn(results), ...(results.changes?.files ?? [])].flatMap(({ image }) => image ?? [])
  const sides = [...snapshotFilesOf(results).flatMap(({ uses }) => uses), ...images]
  return new Set(sides.flatMap(({ before, after }) => [before, after]).filter((hash) => hash !== undefined))
}

export function diffsIn({ tests, unowned = [] }: Results): Diff[] {
  return [...tests.filter(({ diffs }) => diffs), ...unowned].flatMap(({ diffs = [] }) => diffs)
}

/** The results with each diff replaced. A test is copied only if one of its diffs changes. */
export function mapDiffs<Own extends Results>(results: Own, change: (diff: Diff, test: TestResult) => Diff): Own {
  const changed = (test: TestResult): TestResult => {
    const diffs = test.diffs?.map((diff) => change(diff, test))
    return diffs?.some((diff, index) => diff !== test.diffs?.[index]) ? { ...test, diffs } : test
  }
  return { ...results, tests: results.tests.map(changed), unowned: results.unowned?.map(changed) }
}

/** The records of several legs as one. */
export function mergeSnapshots(legs: Map<string, Pick<Results, 'tests' | 'snapshots'>>): SnapshotFile[] {
  const uses = [...legs].flatMap(([leg, results]) =>
    placedUses(snapshotFilesOf(results)).map(({ path, use }) => ({
      path,
      use: { ...use, leg: [leg, use.leg].filter(Boolean).join(', ') || undefined },
    })),
  )
  const differing = groupBy(
    uses.filter(({ use }) => use.outcome === 'differs'),
    ({ use }) => fullName(use),
  )
  const implied =
    differing.size === 0 || legs.size === 1 ? [] : [...legs].flatMap((leg) => impliedMatches(leg, differing))
  return bySnapshot([...uses, ...implied])
}

/** Most tools name a snapshot only when it differs. So a test that got past it on another leg has matched it. */
function impliedMatches(
  [leg, { tests, snapshots = [] }]: [string, Pick<Results, 'tests' | 'snapshots'>],
  differing: Map<string, PlacedUse[]>,
): PlacedUse[] {
  const recorded = new Set(placedUses(snapshots).flatMap(({ use }) => (use.outcome === 'matched' ? fullName(use) : [])))
  const gotPast = ({ status, diffs }: TestResult, path: string): boolean =>
    status === 'passed' || (status === 'failed' && diffs?.every((diff) => diff.path !== path) === true)
  return tests.flatMap((test) => {
    const elsewhere = differing.get(fullName(test))
    if (!elsewhere || recorded.has(fullName(test))) return []
    const paths = new Set(elsewhere.filter(({ path, use }) => gotPast(test, use.link ?? path)).map(({ path }) => path))
    return [...paths].map(
      (path): PlacedUse => ({ path, use: { name: test.name, suite: test.suite, leg, outcome: 'matched' } }),
    )
  })
}
