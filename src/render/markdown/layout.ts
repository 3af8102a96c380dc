import type { AcceptCommands } from '../../accept/commands.js'
import type { Changes } from '../../model/types.js'
import type { MarkdownOptions } from './options.js'

/** The library's options, with what only goldgate's own hosts can ask for. */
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
  /** The committed snapshots, whose images are in the repository. */
  committed?: Changes
  listsPasses?: boolean
  /** There is no job summary to point to. */
  lacksSummary?: boolean
}
