import type { Folders } from '../checkout/paths.js'
import type { WithRevisions } from '../checkout/revisions.js'
import type { Fetched } from '../formats/stored/load.js'
import type { Blobs } from '../model/blobs.js'
import type { Problem } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Log } from '../process/log.js'
import type { Review } from '../review/review.js'
import type { FetchBaseline } from './baseline.js'
import type { StoredFiles } from './output-dir.js'

/** Reports of other jobs and runs, which only the action can reach. */
export interface Sources {
  stored(): Promise<Fetched>
  baseline: FetchBaseline
}

/** What differs between the action, the CLI and the library. */
export interface Host {
  /** The workspace, or the shell's folder. */
  start: string
  env: Environment
  signal: AbortSignal
  log: Log
  sources?: Sources
  /** Unset when the run is not of a pull request. */
  revisions?: WithRevisions
  /** The repository, when it lies below the working directory. */
  nested?: string
  /** What is wrong with the checkout itself. */
  problemsOf?(folders: Folders): Problem[]
}

/** What a host is given to show. */
export interface Outcome {
  review: Review
  blobs: Blobs
  files: StoredFiles
  folders: Folders
  /** Accepts the changes by running the tests again. */
  saveCommand?: string
}
