import type { Folders } from '../checkout/paths.js'
import { type Blobs, joinBlobs } from '../model/blobs.js'
import { joinResults } from '../model/results.js'
import type { Place, Results } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Log } from '../process/log.js'
import type { Exit } from '../process/run.js'

/** The surroundings of one run. */
export interface Context extends Folders {
  /** The environment that tests get. */
  env: Environment
  /** Aborted when the run is cancelled. */
  signal: AbortSignal
  log: Log
  /** Milliseconds by test name, from the baseline. It is fetched only when asked for. */
  durations?(): Promise<Map<string, number>>
  /** Set while the checkout is held: whatever is started must not outlive goldgate. */
  leash?: string
}

/** What a runner returns. */
export interface RunnerResults extends Results {
  /** The bytes behind the diffs that can be accepted. */
  blobs?: Blobs
  /** Under `shard`, a fingerprint of the tests that were split. */
  plan?: string
  /** The runner's own way to rewrite the snapshots of these failures, if it has one and they look like such. */
  updater?: Updater
}

/** How an update ended. */
export interface Updated {
  exit: Exit
  output: string
  /** The assertion behind each snapshot, by its path from the root, where the tool says. */
  assertions?: Map<string, Place>
}

export interface Updater {
  /** Whether it runs only some of a file's tests, so that an entry which it drops need not be obsolete. */
  isNarrowed?: boolean
  run(context: Context, timeout: number, original: (path: string) => Buffer | undefined): Promise<Updated>
}

export function joinRuns(runs: RunnerResults[]): RunnerResults {
  return {
    ...joinResults(runs),
    blobs: joinBlobs(...runs.map(({ blobs }) => blobs)),
    plan: runs[0]?.plan,
    updater: runs[0]?.updater,
  }
}
