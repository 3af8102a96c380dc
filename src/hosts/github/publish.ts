import type { AcceptCommands } from '../../accept/commands.js'
import { digestOf, portable } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import { percentOf } from '../../model/coverage.js'
import { isNewFailure } from '../../model/gate.js'
import { acceptSentence } from '../../render/accept-advice.js'
import { type Annotation, annotationsOf } from '../../render/annotations.js'
import { ballotFor } from '../../render/markdown/accept.js'
import { inBlocks } from '../../render/reporters.js'
import { renderTerminal } from '../../render/terminal/document.js'
import { withTitle } from '../../render/titles.js'
import { digestOfBallot } from '../../review/ballot.js'
import { type Review, reviewOf } from '../../review/review.js'
import { asksApproval, type Settings } from '../../settings/options.js'
import { occasionFor } from '../comment.js'
import type { PipelineResult } from '../host.js'
import type { Offer } from '../marker.js'
import { asksForCheck, canBeRequired, checkNames } from './check-names.js'
import type { RunEvent } from './event.js'
import { TESTING_EVENTS, testEventOf } from './event.js'
import type { Delivery } from './remote.js'
import { send } from './send.js'
import { hasArtifacts, isGitea, noArtifacts, SHARDS_BY_HAND } from './server.js'
import { stepKey } from './sources.js'
import { type Step, Summary, setOutputs } from './step.js'
import { storeArtifacts, uploads } from './store.js'
import { acceptRunCommands } from './upload.js'

/**
 * Shows the outcome wherever reviewers look. What needs no network goes first, and nothing here changes the verdict.
 * Returns false only for a shard whose report could not be stored, since that report is its whole purpose.
 */
export async function publish(outcome: PipelineResult, step: Step): Promise<boolean> {
  const { settings, event, env, log } = step
  const { files, blobs, note } = outcome
  const review = withTitle(outcome.review, settings.shard)
  const { report } = review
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
  const lacking = unavailable(settings, event, files.patch && acceptSentence(review, outcome.again))
  if (lacking) log.warn(lacking)
  const further = annotate(review, step)

  const accept = settings.artifacts.length > 0 ? acceptRunCommands(event) : outcome.again
  const { sourceUrl, runUrl, commit } = event
  const lacksSummary = settings.summary === 'none' || isGitea(event)
  const layout = { sourceUrl, runUrl, commit, accept, note, lacksSummary }
  const summary = new Summary(step)
  summary.write(review, layout)

  const stored = await storeArtifacts(files, review, accept, step)
  const markdown = { ...layout, accept: stored?.accept ?? accept, reportUrl: stored?.reportUrl }
  if (stored) summary.write(review, markdown)
  await log.withoutCommands(async () => {
    for (const block of inBlocks(renderTerminal(review, { color: !env.NO_COLOR, accept: markdown.accept })))
      log.output(block)
  })

  const isLost = settings.shard !== undefined && uploads(step) && !stored
  // The job is about to fail, and a green check would say otherwise.
  const isMisleading = isLost && report.conclusion === 'success'
  const check =
    further && !isMisleading ? { ...further, names: checkNames(outcome.review.report, settings, event) } : undefined
  const key = stepKey(event, settings)
  // What an earlier run has set still holds, and a run that was cut short knows nothing.
  const approval = asksApproval(settings) && !step.isCancelled ? settings.approval : undefined
  const delivery = { review, markdown, key, check, approval, ...onPullRequest(review, blobs, Boolean(stored), step) }
  const url = await send(delivery, settings.token, event, log)
  setOutputs({ 'comment-url': url, 'report-url': stored?.reportUrl }, log)
  if (isLost) log.fail("This shard's report was not stored, so the final job cannot count it. Rerun this job.")
  return !isLost
}

/** For summary.md and report.html, which are written before the artifact has a name. */
export function acceptLineOf(again: AcceptCommands, settings: Settings, event: RunEvent): AcceptCommands {
  return settings.artifacts.length > 0 || uploads({ settings, event }) ? acceptRunCommands(event) : again
}

/** Writes the annotations that the log can carry, and returns the check run for the others. */
function annotate(
  review: Review,
  { settings, event, log, isCancelled }: Step,
): Omit<NonNullable<Delivery['check']>, 'names'> | undefined {
  // The job that merges the shards annotates for all of them, and none should appear twice.
  const own = settings.shard
    ? reviewOf({ ...review.report, tests: [], unowned: undefined, changes: undefined, coverage: undefined })
    : review
  const all = settings.annotations ? annotationsOf(own, settings.failOn) : []
  const mayCheck = settings.check !== 'never' && !isGitea(event)
  // Under workflow_run the log's annotations would land on the default branch.
  const onCheckOnly = ({ file }: Annotation): boolean => event.trigger !== undefined && mayCheck && file !== undefined
  const { left, doubtful } = log.annotate(all.filter((annotation) => !onCheckOnly(annotation)))
  if (!mayCheck || (isCancelled && !asksForCheck(settings))) return undefined
  const annotations = [...all.filter(onCheckOnly), ...doubtful, ...left]
  if (canBeRequired(settings, event) || left.some(({ file }) => file)) return { annotations, urge: 'needed' }
  if (doubtful.some(({ file }) => file)) return { annotations, urge: 'wanted' }
  return event.attempt > 1 || (event.pullNumber !== undefined && settings.comment !== 'never')
    ? { annotations, urge: 'replacing' }
    : undefined
}

function onPullRequest(
  review: Review,
  blobs: Blobs,
  isStored: boolean,
  step: Step,
): Pick<Delivery, 'comment' | 'suggestions'> {
  const { settings, event, isCancelled } = step
  if (settings.shard || (event.pullNumber === undefined && event.name !== 'push' && !event.trigger)) return {}
  const suggests = settings.suggest && !isCancelled && !isGitea(event)
  const changes = suggests
    ? review.plan.writes.filter(({ before, removes, filter }) => before && !removes && !filter)
    : []
  const comment = { ...occasionFor(review.report, settings, isCancelled), offer: offerOf(review, isStored, step) }
  return {
    comment: settings.comment === 'never' ? undefined : comment,
    suggestions: changes.length > 0 ? { changes, blobs } : undefined,
  }
}

/** Undefined where a tick could only be refused. */
function offerOf(review: Review, isStored: boolean, { settings, event, log }: Step): Offer | undefined {
  const { plan, remarkable } = review
  const { trigger, owner, repo } = event
  const isFork = trigger ? trigger.repository !== `${owner}/${repo}` : event.fromFork
  const hasReports = isStored || (settings.artifacts.length > 0 && !isGitea(event))
  if (settings.accept !== 'offer' || isFork || !hasReports || portable(plan).length === 0) return undefined
  if (!TESTING_EVENTS.includes(testEventOf(event)) || event.isElsewhere) {
    log.warn("The comment has no checkbox, since only a run of the pull request's own head can be accepted from.")
    return undefined
  }
  // Known failures are grouped by themselves, and only this job's own report says which those are.
  const canFindChanges = (isStored && !trigger) || remarkable.every(({ change }) => change !== 'still-failing')
  const changes = canFindChanges ? digestOfBallot(ballotFor(review)) : undefined
  return { digest: digestOf(plan), changes, patterns: settings.artifacts }
}

/** What the inputs ask for and this server cannot do, as one warning. Empty if there is nothing. `advice` needs no artifact. */
function unavailable(settings: Settings, event: RunEvent, advice: string | undefined): string {
  const { upload, shard, accept, suggest, approval } = settings
  const lacksUpload = !hasArtifacts(event) && upload !== 'false'
  const sentences = [
    lacksUpload && `The report was not stored: ${noArtifacts(event)}.`,
    lacksUpload &&
      accept === 'offer' &&
      settings.artifacts.length === 0 &&
      'So the comment has no checkbox: remove accept.',
    lacksUpload && (shard ? SHARDS_BY_HAND : 'Set upload to false.'),
    isGitea(event) &&
      asksForCheck(settings) &&
      `${event.server} has no check runs: require the job's own status instead.`,
    isGitea(event) && suggest && `${event.server} has no review suggestions: remove suggest.`,
    lacksUpload && advice,
    shard && approval !== 'none' && 'A shard sets no status: move approval to the job that merges the reports.',
  ]
  return sentences.filter(Boolean).join(' ')
}
