import { ResultStream } from '../formats/read.js'
import { withSameName } from '../formats/same-name.js'
import type { Findings } from '../model/findings.js'
import type { Settings } from '../settings/options.js'
import { clip, firstLine } from '../text/clip.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { TOOLS } from '../tools/table.js'
import { withEnding } from './ending.js'
import { endingOf } from './logged.js'
import { resolveFindings } from './resolve.js'
import { modifiedTimes, readResultFiles } from './result-files.js'
import { runScript } from './script.js'

/** Runs the `run` input, and reads its output or the files that `results` names. */
export async function runCommand(script: string, settings: Settings, context: Context): Promise<RunnerResults> {
  const before = modifiedTimes(settings.results, context.cwd)
  const stream =
    settings.results.length > 0 ? undefined : new ResultStream({ name: "The command's output" }, settings.format)
  const onStdout = (chunk: Buffer): void => {
    stream?.write(chunk)
    if (stream?.findings.tests.length) context.log.progress(stream.findings.tests.length, undefined, '')
  }
  // Where it can, stderr stays apart, so that it cannot pass for results.
  const oneOutput = TOOLS.some((tool) => tool.needsStderr?.(script, settings.format))
  const logged = await context.log.group(`Run ${clip(firstLine(script), 200)}`, () =>
    runScript(script, { timeout: settings.timeout, onStdout, oneOutput }, context),
  )
  const results: Findings & RunnerResults = stream
    ? resolveFindings(
        withSameName(stream.end(endingOf(logged)), settings.sameName, "the command's output"),
        context,
        settings.allowEmpty,
      )
    : await readResultFiles(settings, context, before)
  const exitCode = logged.exit.kind === 'exited' ? logged.exit.code : undefined
  return { ...withEnding(results, 'The command', logged, script), exitCode }
}
