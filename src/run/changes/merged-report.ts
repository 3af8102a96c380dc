import { withImages } from '../../diff/with-images.js'
import type { Blobs } from '../../model/blobs.js'
import { gate } from '../../model/gate.js'
import { mergeReports } from '../../model/merge.js'
import type { Report } from '../../model/types.js'
import { withShardsSearched } from './failure-clues.js'

/** Stored reports as one, with the changes that a job which merges them shows. */
export async function mergedReport(reports: readonly Report[], blobs: Blobs): Promise<Report> {
  const merged = await withImages(mergeReports(reports), blobs, (text) => text)
  return gate(merged.clues?.texts ? withShardsSearched(merged) : merged, { name: reports[0]?.name })
}
