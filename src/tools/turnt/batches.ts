import { groupBy } from '../../model/results.js'
import { inCommandLines } from '../../process/command-line.js'
import type { SnapshotTest } from '../builtin/test.js'

/** One Turnt process. */
export interface TurntBatch {
  /** The value of `--env`. Without one, Turnt runs each file's default environments. */
  env?: string
  paths: string[]
  /** What it must report, in order. */
  tests: SnapshotTest[]
}

// More batches than jobs, so that one slow batch does not leave the other jobs idle.
const BATCHES_PER_JOB = 4

/**
 * Splits the tests into rounds of batches that may run at once. Named environments get a round each,
 * because Turnt versions disagree on what a repeated `--env` means.
 */
export function planBatches(tests: readonly SnapshotTest[], jobs: number, byEnv: boolean): TurntBatch[][] {
  const rounds = groupBy(tests, (test) => (byEnv ? (test.env ?? 'default') : undefined))
  return [...rounds].map(([env, round]) => {
    const files = groupBy(round, (test) => test.path)
    const maxFiles = jobs > 1 ? Math.ceil(files.size / (jobs * BATCHES_PER_JOB)) : files.size
    return inCommandLines(files, ([path]) => path, maxFiles).map((batch) => ({
      env,
      paths: batch.map(([path]) => path),
      tests: batch.flatMap(([, own]) => own),
    }))
  })
}
