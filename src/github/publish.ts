import { causeOf } from '../model/errors.js'
import { isNewFailure } from '../model/gate.js'
import type { Outcome } from '../pipeline.js'
import type { Environment } from '../process/environment.js'
import { type Annotation, annotationsOf } from '../render/annotations.js'
import { inBlocks } from '../render/reporters.js'
import { renderTerminal } from '../render/terminal.js'
import { reviewOf } from '../review/review.js'
import type { Settings } from '../settings/options.js'
import { artifactName, MERGED_PREFIX, STORED_PREFIX } from './artifact-name.js'
import { type RunEvent, testRunOf } from './event.js'
import type { ActionLog } from './log.js'
import { stepKey } from './sources.js'
import { Summary, setOutputs } from './step.js'
import { fetchAndApplyCommand, upload } from './upload.js'

/**
 * Shows the outcome wherever reviewers look. What needs no network goes first, and nothing here changes the verdict.
 * Returns false only for a shard whose report could not be stored, since that report is its whole purpose.
 */
export async function publish(
  outcome: Outcome,
  settings: Settings,
  event: RunEvent,
  env: Environment,
  log: ActionLog,
): Promise<boolean> {
  const { files, blobs } = outcome
  const stored = outcome.review.report
  const { shard } = settings
  const leg = [stored.part?.leg, shard && `shard ${shard.index}/${shard.count}`].filter(Boolean).join(', ')
  const key = stepKey(event, settings)
  const report = leg ? { ...stored, name: `${stored.name} (${leg})` } : stored
  const review = { ...outcome.review, report }
  const { conclusion, counts } = report
  setOutputs(
    {
      conclusion,
      ...counts,
      'new-failures': review.remarkable.filter(isNewFailure).length,
      'results-file': files.results,
      'summary-file': files.summary,
      'patch-file': files.patch,
    },
    log,
  )
  // The job that merges the shards annotates for all of them, and none should appear twice.
  const annotations = annotationsOf(
    shard ? reviewOf({ ...report, tests: [], unowned: undefined, changes: undefined }) : review,
    settings.failOn,
  )
  // Under workflow_run the log's annotations would land on the default branch.
  const onCheckOnly = (annotation: Annotation): boolean =>
    event.trigger !== undefined && settings.check !== 'never' && annotation.file !== undefined
  const overflow = [
    ...annotations.filter(onCheckOnly),
    ...log.annotate(annotations.filter((annotation) => !onCheckOnly(annotation))),
  ]
  const accept = settings.artifacts.length > 0 ? `goldgate accept --run ${testRunOf(event)}` : outcome.saveCommand
  const markdown = {
    sourceUrl: event.sourceUrl,
    runUrl: event.runUrl,
    commit: event.commit,
    accept,
  }
  const summary = new Summary(env.GITHUB_STEP_SUMMARY, log)
  summary.write(review, markdown)

  let isStored = false
  if (settings.upload && files.folder && files.results) {
    const name = artifactName(
      settings.artifacts.length > 0 ? MERGED_PREFIX : STORED_PREFIX,
      report.name,
      key,
      event.attempt,
    )
    const failure = await upload(name, files.folder, files.all, env)
    isStored = !failure
    const instead = files.patch && markdown.accept ? ` To accept the new output, run: ${markdown.accept}` : ''
    if (failure)
      log.warn(
        `Could not store the report as an artifact: ${failure}. Set upload to false if artifacts are not available here.${instead}`,
      )
    else if (files.patch) {
      markdown.accept = fetchAndApplyCommand(name, event)
      summary.write(review, markdown)
    }
  }
  await log.withoutCommands(async () => {
    for (const block of inBlocks(renderTerminal(review, { color: !env.NO_COLOR, accept: markdown.accept })))
      log.output(block)
  })

  const mayHavePull = !shard && (event.pullNumber !== undefined || event.name === 'push' || event.trigger !== undefined)
  const changes =
    settings.suggest && mayHavePull ? review.plan.changes.filter(({ before, removes }) => before && !removes) : []
  const wantsCheck =
    settings.check === 'always' ||
    (settings.check === 'auto' && (event.trigger !== undefined || overflow.some(({ file }) => file)))
  const hasNothingToSay = report.reviewOnly && report.changes?.files.length === 0
  const wanted = {
    comment:
      settings.comment !== 'never' && mayHavePull
        ? { key, create: (settings.comment === 'always' && !hasNothingToSay) || conclusion === 'failure' }
        : undefined,
    checkAnnotations: wantsCheck ? overflow : undefined,
    suggestions: changes.length > 0 ? { changes, blobs } : undefined,
  }
  let url: string | undefined
  if (Object.values(wanted).some(Boolean)) {
    try {
      if (!settings.token || !event.apiUrl) throw new Error('the token input or GITHUB_API_URL is empty')
      // Loading the client can fail too, as it reads the proxy settings.
      const { Api, deliver } = await import('./remote.js')
      url = await deliver(new Api(settings.token, event), { review, markdown, ...wanted }, log)
    } catch (error) {
      log.warn(`Nothing was sent to GitHub: ${causeOf(error)}.`)
    }
  }
  setOutputs({ 'comment-url': url }, log)
  const lost = shard !== undefined && settings.upload && !isStored
  if (lost) log.fail("This shard's report was not stored, so the final job cannot count it. Rerun this job.")
  return !lost
}
