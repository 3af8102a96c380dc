import type { Folders } from '../checkout/paths.js'
import type { Blobs } from '../model/blobs.js'
import { joinBlobs } from '../model/blobs.js'
import { joinResults } from '../model/results.js'
import type { Results } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Log } from '../process/log.js'

/** The surroundings of one run. */
export interface Context extends Folders {
  /** The environment that tests get. */
  env: Environment
  /** Aborted when the run is cancelled. */
  signal: AbortSignal
  log: Log
}

/** What a runner returns. */
export interface RunnerResults extends Results {
  /** The bytes behind the diffs that can be accepted. */
  blobs?: Blobs
  /** Under `shard`, a fingerprint of the tests that were split. */
  plan?: string
}

export function joinRuns(runs: RunnerResults[]): RunnerResults {
  return { ...joinResults(runs), blobs: joinBlobs(...runs.map(({ blobs }) => blobs)), plan: runs[0]?.plan }
}
