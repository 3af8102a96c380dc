import type { AcceptCommands } from '../../accept/commands.js'
import { acceptSentence } from '../../render/accept-advice.js'
import type { Review } from '../../review/review.js'
import type { StoredFiles } from '../output-dir.js'
import { artifactName, MERGED_PREFIX, pageName, STORED_PREFIX } from './artifact-name.js'
import { hasArtifacts } from './server.js'
import { stepKey } from './sources.js'
import type { Step } from './step.js'
import { acceptRunCommands, fetchAndApplyCommand, upload, uploadPage } from './upload.js'

export interface Stored {
  /** Absent if the artifact has nothing to accept. */
  accept?: AcceptCommands
  reportUrl?: string
}

export function uploads({ settings, event }: Pick<Step, 'settings' | 'event'>): boolean {
  return settings.upload !== 'false' && hasArtifacts(event)
}

/** Stores output-dir as an artifact. Undefined when it was not stored. */
export async function storeArtifacts(
  { folder, results, patch, page, all }: StoredFiles,
  review: Review,
  fallback: AcceptCommands,
  step: Step,
): Promise<Stored | undefined> {
  const { settings, event, env, log } = step
  if (!uploads(step) || !folder || !results) return undefined
  const { retentionDays } = settings
  const title = review.report.name
  const prefix = settings.artifacts.length > 0 ? MERGED_PREFIX : STORED_PREFIX
  const name = artifactName(prefix, title, stepKey(event, settings), event.attempt)
  const zip = await upload({ name, folder, files: all, retentionDays }, env)
  if (typeof zip === 'string') {
    const instead = patch ? ` ${acceptSentence(review, fallback)}` : ''
    log.warn(
      `Could not store the report as an artifact: ${zip}. Set upload to false if artifacts are not available here.${instead}`,
    )
    return undefined
  }
  // A shard's page would show only a part. And an artifact that is no zip breaks some steps that download them all.
  const wantsPage = settings.upload === 'true' && !settings.shard && isWorthOpening(review)
  const alone = page && wantsPage ? await uploadPage(page, pageName(title), retentionDays, env) : undefined
  if (typeof alone === 'string')
    log.warn(`Could not upload report.html by itself: ${alone}. It is in the artifact ${name}.`)
  const id = typeof alone === 'number' ? alone : zip
  // No patch can hold a file that git stores through a filter.
  const hasFiltered = review.plan.writes.some(({ filter }) => filter)
  const fromRun = acceptRunCommands(event)
  const byPatch = patch ? { ...fromRun, all: fetchAndApplyCommand(name, event) } : undefined
  return {
    accept: hasFiltered ? fromRun : byPatch,
    reportUrl: event.runUrl && `${event.runUrl}/artifacts/${id}`,
  }
}

function isWorthOpening({ report, switchedOff }: Review): boolean {
  const { conclusion, counts, problems, changes } = report
  return (
    conclusion === 'failure' || counts.failed + problems.length + switchedOff.length + (changes?.files.length ?? 0) > 0
  )
}
