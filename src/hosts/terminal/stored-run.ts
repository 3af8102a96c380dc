import { readFileSync } from 'node:fs'
import {
  besideFile,
  type Fetched,
  loadBlobs,
  nothingFetched,
  parseStored,
  reportFile,
} from '../../formats/stored/load.js'
import type { Blobs } from '../../model/blobs.js'
import { causeOf } from '../../model/errors.js'
import { groupBy } from '../../model/results.js'
import type { Report } from '../../model/types.js'
import { choicesOf } from '../../review/choices.js'
import { type Review, reviewOf } from '../../review/review.js'
import { mergedReport } from '../../run/changes/merged-report.js'
import { visibleLine } from '../../text/visible.js'

/** Fetches the reports that a workflow run stored. */
export type FetchRun = (runId: number, root: string) => Promise<Fetched>

export const isRunId = (text: string): boolean => /^\d{1,15}$/.test(text)

/** The review of a file's report, or of a workflow run's. */
export async function storedReview(
  source: string | number,
  root: string,
  fetchRun: FetchRun,
): Promise<{ review: Review; blobs: Blobs }> {
  const {
    blobs,
    merged = [],
    ...fetched
  } = typeof source === 'number' ? await fetchRun(source, root) : readLocal(source)
  const refusal = [...fetched.reports, ...merged].find((report) => typeof report === 'string')
  if (refusal) throw new Error(visibleLine(refusal))
  const reports = fetched.reports as Report[]
  const [only] = reports
  // A merge forgets which failures a baseline has, and those are reviewed by themselves.
  if (only && reports.length + merged.length === 1) return { review: reviewOf(only), blobs }

  // All reports together decide what may be written. The changes are those that each job has shown.
  const whole = reviewOf(await mergedReport(reports, blobs))
  const byKind = groupBy(reports, ({ part }) => part?.shard !== undefined)
  const shards = merged.length === 0 ? byKind.get(true) : undefined
  // Merging compares every image, so it is not done twice for the same reports.
  const ofShards = shards && (shards.length === reports.length ? whole.report : await mergedReport(shards, blobs))
  const shown = ofShards ? [ofShards] : (merged as Report[])
  const changes = [...shown, ...(byKind.get(false) ?? [])].flatMap((own) =>
    reviewOf(own).choices.map(({ change }) => change),
  )
  return { review: { ...whole, choices: choicesOf(changes, whole.plan) }, blobs }
}

function readLocal(given: string): Fetched {
  const file = reportFile(given)
  try {
    const report = parseStored(readFileSync(file), file)
    return { reports: [report], blobs: typeof report === 'string' ? new Map() : loadBlobs(report, besideFile(file)) }
  } catch (error) {
    return nothingFetched(`${file} could not be read: ${causeOf(error)}.`)
  }
}
