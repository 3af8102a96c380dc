import type { AcceptCommands } from '../accept/commands.js'
import type { Folders } from '../checkout/paths.js'
import type { WithRevisions } from '../checkout/revisions.js'
import type { Fetched } from '../formats/stored/load.js'
import type { Blobs } from '../model/blobs.js'
import type { Part, Problem } from '../model/types.js'
import type { Environment } from '../process/environment.js'
import type { Log } from '../process/log.js'
import type { Layout } from '../render/markdown/layout.js'
import type { Review } from '../review/review.js'
import type { Settings } from '../settings/options.js'
import type { WantedTest } from '../tools/context.js'
import type { FetchBaseline } from './baseline.js'
import type { Occasion } from './comment.js'
import type { StoredFiles } from './output-dir.js'

/** Reports of other jobs and runs, where the host can reach them. */
export interface Sources {
  stored?(): Promise<Fetched>
  baseline: FetchBaseline
}

export type Links = Pick<Layout, 'commit' | 'sourceUrl' | 'runUrl' | 'requestName'>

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
  /** Which job this is, where the variables of GitHub Actions do not say. */
  job?: Part
  /** Only these tests are wanted. */
  only?: readonly WantedTest[]
  /** For summary.md. */
  links?: Links
  /** How the reader of summary.md or report.html accepts, if not from `output-dir`. */
  acceptLine?(again: AcceptCommands): AcceptCommands
  /** The checkout's commit and branch, where the variables of GitHub Actions do not give them. */
  head?(root: string): Pick<Part, 'commit' | 'branch'>
  /** The repository, when it lies below the working directory. */
  nested?: string
  /** What is wrong with the checkout itself. */
  problemsOf?(folders: Folders): Problem[]
}

/** What a host is given to show. */
export interface PipelineResult {
  review: Review
  blobs: Blobs
  files: StoredFiles
  folders: Folders
  /** They accept by running the tests, or reading the results, again. */
  again: AcceptCommands
  /** Tests that the host did not want were left out. */
  isNarrowed?: boolean
  /** The `note` input, without secrets. */
  note?: string
}

/** What the CLI has from the CI service that it runs on. */
export interface Service extends Pick<Host, 'sources' | 'revisions' | 'job' | 'links'> {
  /** Keeps the report's comment up to date. It only warns if it cannot. */
  comment?(review: Review, layout: Layout, occasion: Occasion): Promise<void>
}

/** What a service is found with. */
export interface ServiceContext {
  settings: Settings
  folders: Folders
  env: Environment
  signal: AbortSignal
  log: Log
}
