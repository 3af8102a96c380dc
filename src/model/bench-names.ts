import { fullName } from './id.js'
import { nameSuffixOf } from './migrate.js'
import { groupBy } from './results.js'
import type { TestResult } from './types.js'

// The `-256` of `BenchmarkHash/sha-256`
const LAST_NUMBER = /-\d+$/

/**
 * With one processor Go adds no number to a name, so a run whose only bench is `BenchmarkHash/sha-256` reads like one
 * of `BenchmarkHash/sha` on 256 processors. Where the other run has the whole name, such a bench gets its number back.
 */
export function withSameBenchNames(
  now: TestResult[],
  before: TestResult[],
): { now: TestResult[]; before: TestResult[] } {
  const [newNames, oldNames] = [goBenchNames(now), goBenchNames(before)]
  return { now: withWholeNames(now, newNames, oldNames), before: withWholeNames(before, oldNames, newNames) }
}

function withWholeNames(tests: TestResult[], own: Set<string>, other: Set<string>): TestResult[] {
  const unmatched = [...other].filter((name) => !own.has(name))
  if (unmatched.length === 0) return tests
  const byStem = groupBy(unmatched, (name) => name.replace(LAST_NUMBER, ''))
  return tests.map((test) => {
    if (!isGoBench(test) || other.has(fullName(test))) return test
    const numbers = (byStem.get(fullName(test)) ?? []).map((name) => name.slice(name.lastIndexOf('-')))
    const lost = nameSuffixOf(test, numbers)
    if (!test.bench || !lost || !numbers.includes(lost)) return test
    return { ...test, name: test.name + lost, bench: { ...test.bench, nameSuffix: '' } }
  })
}

const isGoBench = ({ bench, name }: TestResult): boolean => bench !== undefined && name.startsWith('Benchmark')

const goBenchNames = (tests: TestResult[]): Set<string> => new Set(tests.filter(isGoBench).map(fullName))
