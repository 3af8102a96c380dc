import { afterRetry } from '../model/attempts.js'
import { fullName } from '../model/id.js'
import { groupBy } from '../model/results.js'
import type { TestResult } from '../model/types.js'

/**
 * The tests after up to `retries` reruns of those that failed. `rerun` is told their indices too, and gives a
 * result for each in turn, or none where the attempt did not get that far.
 */
export async function withRetries(
  tests: TestResult[],
  retries: number,
  signal: AbortSignal,
  rerun: (failed: TestResult[], indices: number[]) => Promise<(TestResult | undefined)[]>,
): Promise<TestResult[]> {
  const isFailed = ({ status }: TestResult): boolean => status === 'failed'
  if (retries === 0 || signal.aborted || !tests.some(isFailed)) return tests
  const indices = tests.flatMap((test, index) => (isFailed(test) ? index : []))
  const again = await rerun(tests.filter(isFailed), indices)
  const next = [...tests]
  for (const [position, index] of indices.entries())
    if (again[position]) next[index] = afterRetry(tests[index] as TestResult, again[position])
  return withRetries(next, retries - 1, signal, rerun)
}

/** For each of the `wanted` tests, the same test among `tests`. Of several, one that failed. */
export function namesakesIn(tests: TestResult[], wanted: TestResult[]): (TestResult | undefined)[] {
  const byName = groupBy(tests, fullName)
  return wanted.map((test) => {
    const namesakes = byName.get(fullName(test))?.filter(({ file }) => !file || !test.file || file === test.file)
    return namesakes?.find(({ status }) => status === 'failed') ?? namesakes?.[0]
  })
}
