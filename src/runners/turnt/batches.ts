import { groupBy } from '../../report/results.js'
import type { SnapshotTest } from '../../snapshot/test.js'

/** One Turnt process. */
export interface Batch {
  /** The value of `--env`. Without one, Turnt runs each file's default environments. */
  env?: string
  paths: string[]
  /** What it must report, in order. */
  tests: SnapshotTest[]
}

// Windows allows a command line 32,767 characters; Linux and macOS allow far more.
const MAX_PATH_BYTES = process.platform === 'win32' ? 24_000 : 100_000
// More batches than jobs, so that one slow batch does not leave the other jobs idle.
const BATCHES_PER_JOB = 4

/**
 * Splits the tests into rounds of batches that may run at once. Named environments get a round each,
 * because Turnt versions disagree on what a repeated `--env` means.
 */
export function planBatches(tests: readonly SnapshotTest[], jobs: number, byEnv: boolean): Batch[][] {
  const rounds = groupBy(tests, (test) => (byEnv ? (test.env ?? 'default') : undefined))
  return [...rounds].map(([env, round]) => {
    const files = groupBy(round, (test) => test.path)
    const maxFiles = jobs > 1 ? Math.ceil(files.size / (jobs * BATCHES_PER_JOB)) : files.size
    const batches: Batch[] = []
    let bytes = 0
    for (const [path, own] of files) {
      const size = Buffer.byteLength(path) + 9
      let batch = batches.at(-1)
      if (!batch || batch.paths.length === maxFiles || bytes + size > MAX_PATH_BYTES) {
        batch = { env, paths: [], tests: [] }
        batches.push(batch)
        bytes = 0
      }
      bytes += size
      batch.paths.push(path)
      batch.tests.push(...own)
    }
    return batches
  })
}
