import { availableParallelism } from 'node:os'

/** `auto` is one job for each processor, and `spare` more. */
export function jobCount(jobs: number | 'auto', spare = 0): number {
  return jobs === 'auto' ? availableParallelism() + spare : jobs
}

/** Maps `items` with at most `jobs` calls under way, keeping their order. `slot` tells the jobs apart. */
export async function mapPooled<Item, Result>(
  items: readonly Item[],
  jobs: number,
  work: (item: Item, slot: number, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = []
  let next = 0
  const worker = async (slot: number): Promise<void> => {
    for (let index = next++; index < items.length; index = next++)
      results[index] = await work(items[index] as Item, slot, index)
  }
  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, (_, slot) => worker(slot)))
  return results
}
