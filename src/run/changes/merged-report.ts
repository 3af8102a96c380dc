import { gate } from '../../model/gate.js'
import { mergeReports } from '../../model/merge.js'
import type { Report } from '../../model/types.js'
import { withShardsSearched } from './failure-clues.js'

/** Stored reports as one, with the changes that a job which merges them shows. */
export function mergedReport(reports: readonly Report[]): Report {
  const merged = mergeReports(reports)
  return gate(merged.clues?.texts ? withShardsSearched(merged) : merged, { name: reports[0]?.name })
}
