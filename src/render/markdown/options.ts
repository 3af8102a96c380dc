import type { AcceptCommands } from '../../accept/commands.js'

export interface MarkdownOptions {
  /** The most UTF-8 bytes to produce; at least 16,384. Default: 1 MiB, the limit of a job summary. */
  maxBytes?: number
  /** Links go to `${sourceUrl}/${file}#L${line}`. */
  sourceUrl?: string
  /** The CI run's page, where what did not fit can be found. */
  runUrl?: string
  /** Where report.html opens. */
  reportUrl?: string
  /** The commit that was tested. */
  commit?: string
  /** The command that accepts the new snapshots. Default: `goldgate accept results.json`. */
  accept?: string
  /** For a comment: folds the tables, and keeps a green report to a line or two. */
  compact?: boolean
}

/** With what only goldgate's own hosts can ask for. */
export interface Layout extends Omit<MarkdownOptions, 'accept'> {
  accept?: AcceptCommands
  /** The user's own Markdown. */
  note?: string
  /** Adds checkboxes that accept: one for `each` change, or one for `all`. */
  boxes?: 'each' | 'all'
  /** The section on approval, as Markdown. */
  approval?: string
  /** What the host calls a pull request. */
  requestName?: string
  listsPasses?: boolean
  /** There is no job summary to point to. */
  lacksSummary?: boolean
}
