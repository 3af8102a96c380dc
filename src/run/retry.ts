import { afterRetry } from '../model/attempts.js'
import type { TestResult } from '../model/types.js'

/**
 * The items after up to `retries` reruns of those that failed. `rerun` gives a result for each item in turn,
 * or none where the attempt did not get that far.
 */
export async function withRetries<Item extends { result: TestResult }>(
  items: readonly Item[],
  retries: number,
  signal: AbortSignal,
  rerun: (failed: Item[]) => Promise<(TestResult | undefined)[]>,
): Promise<readonly Item[]> {
  const failed = retries > 0 && !signal.aborted ? items.filter(({ result }) => result.status === 'failed') : []
  if (failed.length === 0) return items
  const results = await rerun(failed)
  const again = new Map(failed.map((item, index) => [item, results[index]]))
  const next = items.map((item) => {
    const result = again.get(item)
    return result ? { ...item, result: afterRetry(item.result, result) } : item
  })
  return withRetries(next, retries - 1, signal, rerun)
}
