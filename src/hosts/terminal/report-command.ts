import { acceptCommand } from '../../accept/commands.js'
import { findFolders, realPathOf } from '../../checkout/paths.js'
import { causeOf, codeOf, UsageError } from '../../model/errors.js'
import { withRemarks } from '../../model/results.js'
import { cancellation } from '../../process/environment.js'
import type { Log } from '../../process/log.js'
import { wantsColor, write } from '../../process/streams.js'
import { inBlocks, REPORTERS, type ReporterName } from '../../render/reporters.js'
import { runsNothing } from '../../settings/options.js'
import { occasionFor } from '../comment.js'
import type { Host, Outcome, Service, Surroundings } from '../host.js'
import { Runs, withLastFlags } from './failed.js'
import { type Flags, settingsOf } from './flags.js'
import { headOf } from './head.js'
import { isTerminal, terminalLog } from './log.js'
import { pathAdvice, withRerunsFrom } from './reruns.js'

export type FindService = (surroundings: Surroundings) => Service | Promise<Service>

/** How these formats can spell `[`, so that what they hold stays exact though no CI service finds a command in it. */
const BRACKETS: Partial<Record<ReporterName, string>> = {
  json: '\\u005b',
  ctrf: '\\u005b',
  codequality: '\\u005b',
  junit: '&#91;',
}

/** `goldgate run`, `report` and `diff`. Returns the exit code. */
export async function runReport(given: Flags, findService: FindService): Promise<number> {
  const flags = withLastFlags(given)
  const settings = settingsOf(flags)
  if (settings.export.length > 0 && settings.outputDir === undefined)
    throw new UsageError('export needs output-dir. To print one format, use --reporter.')
  const { env } = process
  const log = terminalLog()
  const signal = cancellation()
  const folders = findFolders('.', settings.workingDirectory)
  const service = await findService({ settings, folders, env, signal, log })
  const host: Host = { ...service, start: '.', env, signal, log, head: (root) => headOf(root, env) }
  const runs = new Runs(flags, settings)
  const show = (outcome: Outcome): Promise<void> => print(outcome, flags.reporter as ReporterName, service, log)
  if (settings.watch) {
    const { Watch } = await import('./watch.js')
    return new Watch({ runs, settings, folders, host, print: show }).untilQuit()
  }
  const outcome = await (settings.failed ? runs.runFailed(host) : runs.run(host))
  await show(outcome)

  const { review, note, files, saveCommand } = outcome
  if (settings.comment !== 'never' && review.report.part?.shard) {
    log.warn("A shard does not comment. Merge the shards' reports with goldgate report --comment in a later job.")
  } else if (settings.comment !== 'never') {
    // The comment's reader does not have this job's files, so running the tests is the better way.
    const accept = runsNothing(settings) && files.results ? acceptCommand(folders.root, files.results) : saveCommand
    const layout = { ...service.links, note, accept, lacksSummary: true }
    await service.comment?.(review, layout, occasionFor(review.report, settings, signal.aborted))
  }
  return review.report.conclusion === 'success' ? 0 : 1
}

async function print(
  { review, blobs, files, folders, note, saveCommand }: Outcome,
  reporter: ReporterName,
  { links }: Service,
  log: Log,
): Promise<void> {
  const accept = files.patch && files.results ? acceptCommand(folders.root, files.results) : saveCommand
  const shown = reporter === 'terminal' ? withRerunsFrom(realPathOf(process.cwd()), folders.root, review) : review
  const namesGoldgate = reporter === 'terminal' && review.report.counts.failed > 0 && isTerminal(process.stdout)
  const notes = namesGoldgate ? pathAdvice(process.env) : []
  const advised = { ...shown, report: withRemarks(shown.report, { notes }) }
  const color = wantsColor(process.stdout, process.env)
  for (const block of inBlocks(REPORTERS[reporter](advised, { color, accept, blobs, layout: { ...links, note } }))) {
    const error = await write(process.stdout, block, BRACKETS[reporter])
    if (!error) continue
    if (codeOf(error) !== 'EPIPE') log.warn(`Could not print the report: ${causeOf(error)}.`)
    break
  }
}
