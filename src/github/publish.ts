import type { Environment } from '../context.js'
import type { Outcome } from '../pipeline.js'
import { annotationsOf } from '../render/annotations.js'
import { inBlocks } from '../render/reporters.js'
import { renderTerminal } from '../render/terminal.js'
import type { Settings } from '../settings.js'
import { readEvent } from './event.js'
import type { ActionLog } from './log.js'
import { keyOf } from './marker.js'
import { legOf } from './matrix.js'
import { setOutputs, writeSummary } from './step.js'

/** Shows the outcome wherever reviewers look. What needs no network goes first, and nothing here changes the verdict. */
export async function publish(
  { report: stored, files }: Outcome,
  settings: Settings,
  env: Environment,
  log: ActionLog,
): Promise<void> {
  const event = readEvent(env)
  const leg = legOf(settings.matrix)
  const report = leg ? { ...stored, name: `${stored.name} (${leg})` } : stored
  const markdown = { sourceUrl: event.sourceUrl, runUrl: event.runUrl, commit: event.commit }
  const { conclusion, counts } = report
  setOutputs({ conclusion, ...counts, 'results-file': files.results, 'summary-file': files.summary }, log)
  writeSummary(report, markdown, env.GITHUB_STEP_SUMMARY, log)
  await log.withoutCommands(async () => {
    for (const block of inBlocks(renderTerminal(report, !env.NO_COLOR))) log.output(block)
  })
  const overflow = log.annotate(annotationsOf(report, settings.failOn))

  const wantsComment = settings.comment !== 'never' && (event.pullNumber !== undefined || event.name === 'push')
  const wantsCheck = settings.check === 'always' || (settings.check === 'auto' && overflow.some(({ file }) => file))
  let url: string | undefined
  if ((wantsComment || wantsCheck) && !(settings.token && event.apiUrl)) {
    log.warn('Nothing was sent to GitHub, because the token input or GITHUB_API_URL is empty.')
  } else if (wantsComment || wantsCheck) {
    const { Api, deliver } = await import('./remote.js')
    const key = keyOf(event.workflow, event.job, stored.name, leg)
    const comment = wantsComment
      ? { key, create: settings.comment === 'always' || conclusion === 'failure' }
      : undefined
    url = await deliver(
      new Api(settings.token, event),
      { report, markdown, comment, checkAnnotations: wantsCheck ? overflow : undefined },
      log,
    )
  }
  setOutputs({ 'comment-url': url }, log)
}
