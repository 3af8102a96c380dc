import type { Blobs } from '../../model/blobs.js'
import { percentOf } from '../../model/coverage.js'
import { causeOf } from '../../model/errors.js'
import { isNewFailure } from '../../model/gate.js'
import { legTitle } from '../../model/part.js'
import type { Environment } from '../../process/environment.js'
import { type Annotation, annotationsOf } from '../../render/annotations.js'
import { inBlocks } from '../../render/reporters.js'
import { renderTerminal } from '../../render/terminal/document.js'
import { type Review, reviewOf } from '../../review/review.js'
import type { Settings } from '../../settings/options.js'
import type { Outcome } from '../host.js'
import { artifactName, MERGED_PREFIX, pageName, STORED_PREFIX } from './artifact-name.js'
import { type RunEvent, testRunOf } from './event.js'
import type { ActionLog } from './log.js'
import type { Delivery } from './remote.js'
import { stepKeys } from './sources.js'
import { Summary, setOutputs } from './step.js'
import { fetchAndApplyCommand, upload, uploadPage } from './upload.js'

interface Step {
  settings: Settings
  event: RunEvent
  env: Environment
  log: ActionLog
  isCancelled: boolean
}

/**
 * Shows the outcome wherever reviewers look. What needs no network goes first, and nothing here changes the verdict.
 * Returns false only for a shard whose report could not be stored, since that report is its whole purpose.
 */
export async function publish(outcome: Outcome, step: Step): Promise<boolean> {
  const { settings, event, env, log } = step
  const { files, blobs } = outcome
  const stored = outcome.review.report
  const { shard } = settings
  const leg = [legTitle(stored.part), shard && `shard ${shard.index}/${shard.count}`].filter(Boolean).join(', ')
  const report = leg ? { ...stored, name: `${stored.name} (${leg})` } : stored
  const review = { ...outcome.review, report }
  setOutputs(
    {
      conclusion: report.conclusion,
      ...report.counts,
      'new-failures': review.remarkable.filter(isNewFailure).length,
      coverage: percentOf(review.coverage?.changed),
      'results-file': files.results,
      'summary-file': files.summary,
      'patch-file': files.patch,
    },
    log,
  )
  const check = annotate(review, step)
  const accept = settings.artifacts.length > 0 ? `goldgate accept --run ${testRunOf(event)}` : outcome.saveCommand
  const links = { sourceUrl: event.sourceUrl, runUrl: event.runUrl, commit: event.commit, accept }
  const summary = new Summary(env.GITHUB_STEP_SUMMARY, log)
  summary.write(review, links)

  const uploaded = await storeArtifacts(files, report.name, accept, step)
  const markdown = { ...links, ...uploaded }
  if (uploaded) summary.write(review, markdown)
  await log.withoutCommands(async () => {
    for (const block of inBlocks(renderTerminal(review, { color: !env.NO_COLOR, accept: markdown.accept })))
      log.output(block)
  })

  const url = await send(
    { review, markdown, check, ...onPullRequest(review, blobs, uploaded !== undefined, step) },
    step,
  )
  setOutputs({ 'comment-url': url, 'report-url': uploaded?.reportUrl }, log)
  const lost = shard !== undefined && settings.upload && !uploaded
  if (lost) log.fail("This shard's report was not stored, so the final job cannot count it. Rerun this job.")
  return !lost
}

/** Writes the annotations that the log can carry, and returns the check run for the others. */
function annotate(review: Review, { settings, event, log, isCancelled }: Step): Delivery['check'] {
  // The job that merges the shards annotates for all of them, and none should appear twice.
  const own = settings.shard
    ? reviewOf({ ...review.report, tests: [], unowned: undefined, changes: undefined, coverage: undefined })
    : review
  const all = settings.annotations ? annotationsOf(own, settings.failOn) : []
  // Under workflow_run the log's annotations would land on the default branch.
  const onCheckOnly = ({ file }: Annotation): boolean =>
    event.trigger !== undefined && settings.check !== 'never' && file !== undefined
  const { left, doubtful } = log.annotate(all.filter((annotation) => !onCheckOnly(annotation)))
  if (settings.check === 'never' || (isCancelled && settings.check === 'auto')) return undefined
  const annotations = [...all.filter(onCheckOnly), ...doubtful, ...left]
  if (settings.check === 'always' || event.trigger || left.some(({ file }) => file))
    return { annotations, urge: 'needed' }
  if (doubtful.some(({ file }) => file)) return { annotations, urge: 'wanted' }
  return event.attempt > 1 || (event.pullNumber !== undefined && settings.comment !== 'never')
    ? { annotations, urge: 'replacing' }
    : undefined
}

/** Undefined when the report was not stored. */
async function storeArtifacts(
  { folder, results, patch, page, all }: Outcome['files'],
  title: string,
  accept: string | undefined,
  { settings, event, env, log }: Step,
): Promise<{ accept?: string; reportUrl?: string } | undefined> {
  if (!settings.upload || !folder || !results) return undefined
  const { retentionDays } = settings
  const prefix = settings.artifacts.length > 0 ? MERGED_PREFIX : STORED_PREFIX
  const name = artifactName(prefix, title, stepKeys(event, settings)[0], event.attempt)
  const stored = await upload({ name, folder, files: all, retentionDays }, env)
  if (typeof stored === 'string') {
    const instead = patch && accept ? ` To accept the new output, run: ${accept}` : ''
    log.warn(
      `Could not store the report as an artifact: ${stored}. Set upload to false if artifacts are not available here.${instead}`,
    )
    return undefined
  }
  // A shard's page would show only a part.
  const id = page && !settings.shard ? await uploadPage(page, pageName(title), retentionDays, env) : undefined
  if (typeof id === 'string') log.warn(`Could not upload report.html by itself: ${id}. It is in the artifact ${name}.`)
  return {
    accept: patch ? fetchAndApplyCommand(name, event) : accept,
    reportUrl: typeof id === 'number' && event.runUrl ? `${event.runUrl}/artifacts/${id}` : undefined,
  }
}

function onPullRequest(
  { report, plan }: Review,
  blobs: Blobs,
  isStored: boolean,
  { settings, event, isCancelled }: Step,
): Pick<Delivery, 'comment' | 'suggestions'> {
  if (settings.shard || (event.pullNumber === undefined && event.name !== 'push' && !event.trigger)) return {}
  const changes =
    settings.suggest && !isCancelled ? plan.changes.filter(({ before, removes }) => before && !removes) : []
  const hasNothingToSay = report.reviewOnly && report.changes?.files.length === 0
  const isRed = report.conclusion === 'failure' && !isCancelled
  const comment = {
    keys: stepKeys(event, settings),
    create: (settings.comment === 'always' && !hasNothingToSay) || isRed,
    // A newer commit cancels a run, and so does a time limit. Only the second is news.
    headOnly: isCancelled,
    offer: settings.accept === 'offer' && (isStored || settings.artifacts.length > 0),
  }
  return {
    comment: settings.comment === 'never' ? undefined : comment,
    suggestions: changes.length > 0 ? { changes, blobs } : undefined,
  }
}

/** Returns the comment's address. */
async function send(delivery: Delivery, { settings, event, log }: Step): Promise<string | undefined> {
  const { comment, check, suggestions } = delivery
  if (!comment && !check && !suggestions) return undefined
  try {
    if (!settings.token || !event.apiUrl) throw new Error('the token input or GITHUB_API_URL is empty')
    // Loading the client can fail too, as it reads the proxy settings.
    const { Api, deliver } = await import('./remote.js')
    return await deliver(new Api(settings.token, event), delivery, log)
  } catch (error) {
    if (comment || suggestions || check?.urge === 'needed') log.warn(`Nothing was sent to GitHub: ${causeOf(error)}.`)
    return undefined
  }
}
