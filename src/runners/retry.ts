import { afterRetry } from '../report/attempts.js'
import type { TestResult } from '../report/model.js'

/**
 * Reruns the failed items up to `retries` times, and updates their results. `rerun` gives a result for
 * each item in turn, or none where the attempt did not get that far.
 */
export async function retryFailed<Item extends { result: TestResult }>(
  items: readonly Item[],
  retries: number,
  signal: AbortSignal,
  rerun: (failed: Item[]) => Promise<(TestResult | undefined)[]>,
): Promise<void> {
  for (let left = retries; left > 0 && !signal.aborted; left--) {
    const failed = items.filter(({ result }) => result.status === 'failed')
    if (failed.length === 0) return
    const results = await rerun(failed)
    for (const [index, item] of failed.entries()) {
      const again = results[index]
      if (again) item.result = afterRetry(item.result, again)
    }
  }
}
