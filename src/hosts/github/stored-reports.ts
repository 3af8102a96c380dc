import picomatch from 'picomatch'
import { type Fetched, nothingFetched } from '../../formats/stored/load.js'
import { type Api, explain } from './api.js'
import { isPageName, latestAttempts, MERGED_PREFIX } from './artifact-name.js'
import { type Artifact, downloadReports, listArtifacts } from './download.js'
import { testRunOf } from './event.js'
import { missingReports } from './owed-reports.js'

/** A merged report counts only for a pattern that asks for one, or its tests would be counted twice. */
export function matching(artifacts: Artifact[], patterns: readonly string[]): Artifact[] {
  const wanted = (name: string): boolean =>
    !isPageName(name) &&
    patterns.some(
      (pattern) => picomatch.isMatch(name, pattern) && name.startsWith(MERGED_PREFIX) === pattern.startsWith('merged-'),
    )
  return latestAttempts(artifacts.filter(({ name }) => wanted(name)))
}

/** The reports that the `artifacts` input names. Here the API is the evidence, so its failure is a problem. */
export async function fetchStored(api: Api, patterns: readonly string[]): Promise<Fetched> {
  const runId = testRunOf(api.event)
  try {
    const all = await listArtifacts(api, runId)
    const unmatched = patterns.filter((pattern) => matching(all, [pattern]).length === 0)
    const { reports, blobs } = await downloadReports(api, matching(all, patterns), true)
    const messages = [
      ...unmatched.map(
        (pattern) =>
          `artifacts: nothing in run ${runId} matches ${pattern}. Did the jobs that run the tests get as far as storing their reports?`,
      ),
      ...reports.filter((report) => typeof report === 'string'),
    ]
    const stored = reports.filter((report) => typeof report !== 'string')
    // A job that died before storing anything leaves no other trace.
    const hasFailed = (api.event.trigger?.conclusion || 'success') !== 'success'
    if (hasFailed && messages.length === 0) messages.push(...(await missingReports(api, stored)))
    return { reports: [...messages, ...stored], blobs }
  } catch (error) {
    return nothingFetched(explain(error, `list the artifacts of run ${runId}`, 'actions: read', api.event))
  }
}
