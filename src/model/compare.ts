import { withSameBenchNames } from './bench-names.js'
import { figuresOf, percentOf } from './coverage.js'
import { isComplete } from './gate.js'
import { changedLines, fullName } from './id.js'
import { matchLegs } from './legs.js'
import { ownLeg } from './part.js'
import { pairingName } from './projects.js'
import { groupBy, withRemarks } from './results.js'
import type { Bench, FailureKind, Leg, Report, Results, TestResult } from './types.js'

export interface Baseline {
  report: Report
  /** Which report it is, in words. */
  source: string
}

/** Why there is none. A baseline that does not exist yet only makes the gate stricter; a broken one is a problem. */
export interface NoBaseline {
  missing: string
  isProblem?: boolean
}

interface CompareOptions {
  /** Percent. Unset, a bench is slower when it is so by more than its noise. */
  slowerBy?: number
  /** A shard has only some of the tests, so it cannot tell which were removed. */
  partial?: boolean
  /** Where the tests ran, unless the results say so themselves. */
  leg?: Leg
}

/** Whether the baseline had this failure: of the same kind, on each of the same legs. */
type IsKnown = (test: TestResult, before: TestResult) => boolean

interface Compared {
  /** The results with each test marked by what became of it since the baseline. */
  marked: Results
  /** The baseline's tests that this run lacks. Only the checkout can tell which of them were removed. */
  gone: TestResult[]
  /** Whether this run has each leg of the baseline. */
  hasAllLegs: boolean
}

export function compare(results: Results, baseline: Baseline | NoBaseline, options: CompareOptions = {}): Compared {
  if ('missing' in baseline) {
    const remarks = baseline.isProblem
      ? { problems: [{ message: baseline.missing, testsRan: true as const }] }
      : { notes: [`There is no baseline, so every failure counts as new. ${baseline.missing}`] }
    return { marked: withRemarks(results, remarks), gone: [], hasAllLegs: false }
  }
  const { report, source } = baseline
  // Its failures may be those of tests that were cut off, and would excuse real ones.
  if (!isComplete(report)) return compare(results, { missing: `The run behind ${source} was incomplete.` })

  const earlierLegs = report.legs ?? [ownLeg(report.name, report.part)]
  const legs = matchLegs(results.legs ?? [options.leg ?? { label: '' }], earlierLegs)
  const isKnown = knownOn(legs)
  const { now, before } = withSameBenchNames(results.tests, report.tests)
  const nameOf = pairingName(now, before)
  const earlier = groupBy(before, nameOf)
  const marked = new Map<TestResult, TestResult>()
  const removed: TestResult[][] = []
  for (const [name, tests] of groupBy(now, nameOf)) {
    const { pairs, unpaired } = pairUp(tests, earlier.get(name) ?? [], isKnown)
    earlier.delete(name)
    if (unpaired.length > 0) removed.push(unpaired)
    for (const test of tests) {
      const marks = marksOf(test, pairs.get(test), options.slowerBy)
      if (marks) marked.set(test, { ...test, ...marks })
    }
  }
  // A test that failed through its cases is listed as those.
  const parents = new Set(
    [...marked.keys()].flatMap(({ parents: names = [], suite }) => names.map((name) => fullName({ name, suite }))),
  )
  const gone = options.partial
    ? []
    : [...removed, ...earlier.values()].flat().filter((test) => !parents.has(fullName(test)))
  const foreign = [...legs].filter(([, same]) => same.length === 0).map(([label]) => label || 'this one')
  const compared: Results = {
    ...withRemarks(results, {
      notes: foreign.map(
        (leg) => `The baseline has no leg like ${leg}, by name and matrix, so every failure there counts as new.`,
      ),
    }),
    tests: now.map((test) => marked.get(test) ?? test),
    coverage: results.coverage && {
      ...results.coverage,
      baselinePercent: report.coverage && percentOf(figuresOf(report.coverage).total),
    },
    baseline: { source, removed: gone.map(({ name, suite }) => ({ name, suite })) },
  }
  const matched = new Set([...legs.values()].flat())
  return { marked: compared, gone, hasAllLegs: earlierLegs.every(({ label }) => matched.has(label)) }
}

function knownOn(legs: Map<string, string[]>): IsKnown {
  const failuresOf = ({ legs: labels = [''], kinds, kind }: TestResult): [string, FailureKind | undefined][] =>
    labels.map((label, index) => [label, kinds?.[index] ?? kind])
  return (test, before) =>
    before.status === 'failed' &&
    failuresOf(test).every(([leg, kind = 'assertion']) =>
      failuresOf(before).some(([other, was]) => (legs.get(leg) ?? []).includes(other) && isSameKind(kind, was)),
    )
}

function isSameKind(kind: FailureKind, was: FailureKind | undefined): boolean {
  // A test that was cut off has shown nothing, however often that happens.
  if (kind === 'interrupted') return false
  return was ? kind === was : kind !== 'timeout'
}

interface Pair {
  before: TestResult
  known: boolean
}

/** Tests of one name are paired by file and by outcome, so that their order does not matter. */
function pairUp(
  tests: TestResult[],
  earlier: TestResult[],
  isKnown: IsKnown,
): { pairs: Map<TestResult, Pair>; unpaired: TestResult[] } {
  const pairs = new Map<TestResult, Pair>()
  const [test, before] = [tests[0] as TestResult, earlier[0]]
  if (before && tests.length === 1 && earlier.length === 1)
    return {
      pairs: pairs.set(test, { before, known: test.status === 'failed' && isKnown(test, before) }),
      unpaired: [],
    }

  // Where a namesake that may be in the same file passed, only the failure itself shows which of the two this is.
  const unfailed = new Set(earlier.filter(({ status }) => status !== 'failed').map(({ file }) => file))
  const isCertain = ({ file }: TestResult): boolean =>
    file ? !unfailed.has(file) && !unfailed.has(undefined) : unfailed.size === 0
  const rounds: [keyOf: (test: TestResult) => string, excuses: (test: TestResult) => boolean][] = [
    [(own) => `${own.file}\0${own.status}${own.kind}${evidenceOf(own)}`, () => true],
    [(own) => `${own.file}\0${own.status}${evidenceOf(own)}`, () => true],
    [(own) => `${own.file}\0${own.status}`, isCertain],
    [(own) => own.file ?? '', () => false],
    [(own) => (own.status === 'failed' ? '' : own.status), () => false],
    [() => '', () => false],
  ]
  let unpaired = earlier
  for (const [keyOf, excuses] of rounds) {
    const candidates = groupBy(unpaired, keyOf)
    for (const own of tests) {
      const match = pairs.has(own) ? undefined : candidates.get(keyOf(own))?.pop()
      if (match) pairs.set(own, { before: match, known: excuses(own) && isKnown(own, match) })
    }
    unpaired = [...candidates.values()].flat()
  }
  return { pairs, unpaired }
}

function evidenceOf(test: TestResult): string {
  return test.status === 'failed' ? `${test.message?.split('\n', 1)[0]}\0${changedLines(test)}` : ''
}

function marksOf(
  test: TestResult,
  pair: Pair | undefined,
  slowerBy: number | undefined,
): Partial<TestResult> | undefined {
  const { status, bench } = test
  if (!pair) return { change: status === 'failed' ? 'new-failure' : 'added' }
  const { before, known } = pair
  const marks: Partial<TestResult> = {}
  if (status === 'failed') marks.change = known ? 'still-failing' : 'new-failure'
  if (status === 'failed' && known && changedLines(test) !== changedLines(before)) marks.failsDifferently = true
  if (status === 'passed' && (before.status === 'failed' || before.status === 'todo')) marks.change = 'fixed'
  if (strictness(test) < strictness(before)) marks.was = before.status
  if (bench && before.bench) {
    marks.bench = { ...bench, baselineNs: before.bench.ns }
    if (isSlower(bench, before.bench, slowerBy)) marks.slower = true
  }
  return Object.keys(marks).length > 0 ? marks : undefined
}

/** How much of a test the gate looks at. */
function strictness({ status, todoPassed }: TestResult): number {
  return status === 'skipped' ? 0 : status === 'todo' || todoPassed ? 1 : 2
}

function isSlower(now: Bench, before: Bench, percent: number | undefined): boolean {
  // One measurement has no spread, and is still not exact.
  const noise = Math.max(now.deviationNs, before.deviationNs) || before.ns / 10
  return now.ns - before.ns > (percent === undefined ? noise : (before.ns * percent) / 100)
}
