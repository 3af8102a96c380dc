import { groupBy } from '../../model/results.js'
import { code, link } from '../../render/markdown/escape.js'
import { count } from '../../text/words.js'
import type { Api } from './api.js'
import type { CheckName } from './check-names.js'
import { type CheckRequest, type CheckRun, checkRunsOn, createCheckRun, verdictIn } from './check-run.js'

// GitHub shows only the latest check run of a name. Where jobs share a name, a green one could hide a red one.

const MAX_WRITES = 3

/** Creates a check run that is red if this job or any other that shares its name is. */
export async function createSharedCheck(api: Api, name: CheckName, check: CheckRequest): Promise<void> {
  if (check.conclusion === 'failure') return createCheckRun(api, name.name, check)
  let written: boolean | undefined
  // Another job may write between this one's reading and writing. Whoever writes last reads last, and so has seen all.
  for (let writes = 0; writes < MAX_WRITES; writes++) {
    const failed = await failedOthers(api, name, check.key)
    const isGreen = failed.length === 0
    if (isGreen === written) return
    await createCheckRun(
      api,
      name.name,
      isGreen ? check : { ...check, ...speakingFor(failed) },
      isGreen ? 'success' : 'failure',
    )
    written = isGreen
  }
}

/** The latest check run of each other job that this name speaks for, if that job failed. */
async function failedOthers(api: Api, { name, covers }: CheckName, ownKey: string): Promise<CheckRun[]> {
  const all = await checkRunsOn(api, covers ? undefined : name)
  const isCovered = (run: CheckRun): boolean => !covers || run.name === name || run.name?.startsWith(covers) === true
  const newestFirst = all.filter(isCovered).sort((a, b) => b.id - a.id)
  const byJob = groupBy(newestFirst, (run) => verdictIn(run)?.key)
  const latest = Array.from(byJob.values(), ([run]) => run as CheckRun)
  return latest.filter((run) => {
    const verdict = verdictIn(run)
    return verdict?.conclusion === 'failure' && verdict.key !== ownKey
  })
}

function speakingFor(failed: CheckRun[]): Pick<CheckRequest, 'title' | 'summary'> & { detailsUrl?: string } {
  const title = `${count(failed.length, 'other job')} of this name failed`
  const items = failed.slice(0, 20).map(({ name = '', html_url: url, output }) => {
    const label = code([name, output?.title].filter(Boolean).join(': '))
    return `<li>${link(label, url ?? undefined)}</li>`
  })
  const summary = `<p>This job's tests passed. The check stays red until these pass too:</p>\n<ul>${items.join('')}</ul>\n`
  return { title, summary, detailsUrl: failed[0]?.details_url ?? undefined }
}
