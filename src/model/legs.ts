import { DEFAULT_NAME } from './gate.js'
import { fullName, idOf } from './id.js'
import { fitsBareLabel } from './migrate.js'
import { groupBy } from './results.js'
import { withRemark } from './snapshots.js'
import type { Diff, Leg, Status, TestResult } from './types.js'

interface OnLeg {
  leg: string
  test: TestResult
}

const WORST_FIRST: Status[] = ['failed', 'todo', 'passed', 'skipped']

/** One result for each test that several legs ran. Within a leg, two tests of one name stay two. */
export function mergeLegs(legs: Map<string, TestResult[]>): TestResult[] {
  const named = [...legs].flatMap(([leg, tests]) =>
    tests.map((test) => ({
      leg,
      // Times on different machines cannot be merged.
      test: test.bench ? { ...test, suite: [test.suite, `[${leg}]`].filter(Boolean).join(' ') } : test,
    })),
  )
  return [...groupBy(named, ({ test }) => fullName(test)).values()].flatMap(rowsOf).map(mergeRow)
}

/** Namesakes are told apart by their files if all have one, and then by their order. */
function rowsOf(namesakes: OnLeg[]): OnLeg[][] {
  if (namesakes.every(({ leg }, index) => leg !== namesakes[index - 1]?.leg)) return [namesakes]
  const byFile = namesakes.every(({ test }) => test.file !== undefined)
  const copies = new Map<string, number>()
  const rows = groupBy(namesakes, ({ leg, test }) => {
    const id = idOf(test, byFile)
    const copy = (copies.get(`${leg}\0${id}`) ?? 0) + 1
    copies.set(`${leg}\0${id}`, copy)
    return `${copy}\0${id}`
  })
  return [...rows.values()]
}

function mergeRow(row: OnLeg[]): TestResult {
  const status = WORST_FIRST.find((candidate) => row.some(({ test }) => test.status === candidate))
  const alike = row.filter(({ test }) => test.status === status)
  const shown = status === 'passed' ? alike.filter(({ test }) => test.flaky) : status === 'skipped' ? [] : alike
  const { test: first } = (shown[0] ?? alike.find(({ test }) => !test.todoPassed) ?? alike[0]) as OnLeg
  if (shown.length === 0) return first

  const variants = [...groupBy(shown, ({ test }) => test.message ?? '').values()]
  const labelled = (key: 'message' | 'output'): string | undefined =>
    variants.length === 1
      ? first[key]
      : variants
          .flatMap((same) =>
            same[0]?.test[key] ? `${same.map(({ leg }) => leg).join('; ')}: ${same[0].test[key]}` : [],
          )
          .join('\n')
  const diffs = mergeDiffs(shown)
  // A report that was itself merged has legs within its leg.
  const failures = shown.flatMap(({ leg, test }) =>
    (test.legs ?? ['']).map((inner, index) => ({
      label: [leg, inner].filter(Boolean).join(', '),
      kind: test.kinds?.[index] ?? test.kind,
    })),
  )
  const kinds = failures.map(({ kind }) => kind ?? 'assertion')
  return {
    ...first,
    legs: failures.map(({ label }) => label),
    mended: shown.every(({ test }) => test.mended) || undefined,
    kinds: new Set(kinds).size > 1 ? kinds : undefined,
    message: labelled('message'),
    output: labelled('output'),
    diffs: diffs.length > 0 ? diffs : undefined,
  }
}

function mergeDiffs(shown: OnLeg[]): Diff[] {
  const all = shown.flatMap(({ leg, test }) => (test.diffs ?? []).map((diff) => ({ leg, diff })))
  const distinct = groupBy(all, ({ diff }) => JSON.stringify([diff.path, diff.patch, diff.accept]))
  return [...distinct.values()].map((same) => {
    const diff = same[0]?.diff as Diff
    return same.length < shown.length ? withRemark(diff, `on ${same.map(({ leg }) => leg).join('; ')}`) : diff
  })
}

const TRAITS = ['name', 'job', 'matrix'] as const

/** Pairs the label of each of this run's legs with those of the baseline's legs that are the same setting. */
export function matchLegs(now: readonly Leg[], before: readonly Leg[]): Map<string, string[]> {
  const varies = (legs: readonly Leg[], trait: keyof Leg): boolean =>
    legs.some((leg) => leg[trait] !== legs[0]?.[trait])
  const isGiven = (value: string | undefined): boolean => value !== undefined && value !== DEFAULT_NAME
  const telling = TRAITS.filter((trait) => varies(now, trait) || varies(before, trait))
  const isSame = (a: Leg, b: Leg): boolean => {
    const byLabel = fitsBareLabel(a, b)
    if (byLabel !== undefined) return byLabel
    if (a.matrix === b.matrix && a.variables && b.variables && a.variables !== b.variables) return false
    // A baseline may well come from another job, so the job counts only where it tells legs apart.
    return TRAITS.every(
      (trait) =>
        a[trait] === b[trait] ||
        (!telling.includes(trait) && (trait === 'job' || !isGiven(a[trait]) || !isGiven(b[trait]))),
    )
  }
  return new Map(now.map((leg) => [leg.label, before.filter((other) => isSame(leg, other)).map(({ label }) => label)]))
}
