import type { Environment } from '../context.js'
import type { Outcome } from '../pipeline.js'
import { annotationsOf } from '../render/annotations.js'
import { inBlocks } from '../render/reporters.js'
import { renderTerminal } from '../render/terminal.js'
import { planAcceptance } from '../report/acceptance.js'
import type { Settings } from '../settings.js'
import { artifactName, STORED_PREFIX } from './artifact-name.js'
import { readEvent } from './event.js'
import type { ActionLog } from './log.js'
import { keyOf } from './marker.js'
import { legOf } from './matrix.js'
import { Summary, setOutputs } from './step.js'
import { fetchAndApplyCommand, upload } from './upload.js'

/** Shows the outcome wherever reviewers look. What needs no network goes first, and nothing here changes the verdict. */
export async function publish(outcome: Outcome, settings: Settings, env: Environment, log: ActionLog): Promise<void> {
  const { report: stored, files, contents } = outcome
  const event = readEvent(env)
  const leg = legOf(settings.matrix)
  const key = keyOf(event.workflow, event.job, stored.name, leg)
  const report = leg ? { ...stored, name: `${stored.name} (${leg})` } : stored
  const { conclusion, counts } = report
  setOutputs(
    { conclusion, ...counts, 'results-file': files.results, 'summary-file': files.summary, 'patch-file': files.patch },
    log,
  )
  const overflow = log.annotate(annotationsOf(report, settings.failOn))
  const markdown = {
    sourceUrl: event.sourceUrl,
    runUrl: event.runUrl,
    commit: event.commit,
    accept: outcome.saveCommand,
  }
  const summary = new Summary(env.GITHUB_STEP_SUMMARY, log)
  summary.write(report, markdown)

  if (settings.upload && files.folder && files.results) {
    const name = artifactName(STORED_PREFIX, report.name, key, event.attempt)
    const failure = await upload(name, files.folder, files.all, env)
    const instead = files.patch && markdown.accept ? ` To accept the new output, run: ${markdown.accept}` : ''
    if (failure)
      log.warn(
        `Could not store the report as an artifact: ${failure}. Set upload to false if artifacts are not available here.${instead}`,
      )
    else if (files.patch) {
      markdown.accept = fetchAndApplyCommand(name, event)
      summary.write(report, markdown)
    }
  }
  await log.withoutCommands(async () => {
    for (const block of inBlocks(renderTerminal(report, { color: !env.NO_COLOR, accept: markdown.accept })))
      log.output(block)
  })

  const mayHavePull = event.pullNumber !== undefined || event.name === 'push'
  const changes =
    settings.suggest && mayHavePull ? planAcceptance(report.tests).changes.filter(({ before }) => before) : []
  const wantsCheck = settings.check === 'always' || (settings.check === 'auto' && overflow.some(({ file }) => file))
  const wanted = {
    comment:
      settings.comment !== 'never' && mayHavePull
        ? { key, create: settings.comment === 'always' || conclusion === 'failure' }
        : undefined,
    checkAnnotations: wantsCheck ? overflow : undefined,
    suggestions: changes.length > 0 ? { changes, contents } : undefined,
  }
  let url: string | undefined
  if (Object.values(wanted).some(Boolean)) {
    const { Api, deliver } = await import('./remote.js')
    if (settings.token && event.apiUrl)
      url = await deliver(new Api(settings.token, event), { report, markdown, ...wanted }, log)
    else log.warn('Nothing was sent to GitHub, because the token input or GITHUB_API_URL is empty.')
  }
  setOutputs({ 'comment-url': url }, log)
}
