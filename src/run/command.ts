import { ResultStream } from '../formats/read.js'
import { withSameName } from '../formats/same-name.js'
import type { Findings } from '../model/findings.js'
import { isHeard, type Settings } from '../settings/options.js'
import { firstLine } from '../text/clip.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { withEnding, withInheritedFlags } from './ending.js'
import type { Command } from './listen/command-run.js'
import { hear } from './listen/hear.js'
import { endingOf, exitCodeOf, type Logged, runTitle, type Sinks } from './logged.js'
import { resultTeller } from './progress.js'
import { resolveFindings } from './resolve.js'
import { modifiedTimes, readResultFiles } from './result-files.js'
import { needsOneOutput, runScript } from './script.js'

const SUBJECT = 'The command'

/** Runs the `run` input. It hears the tools in there and reads its output, or else reads what `results` names. */
export async function runCommand(script: string, settings: Settings, context: Context): Promise<RunnerResults> {
  const { timeout, format } = settings
  const start = (sinks: Sinks, own: Context): Promise<Logged> =>
    own.log.group(runTitle(own, firstLine(script)), () =>
      runScript(script, { ...sinks, timeout, oneOutput: needsOneOutput(script, format, own) }, own),
    )
  if (isHeard(settings)) {
    const command: Command = { subject: SUBJECT, script: { folder: context.cwd, text: script }, start }
    const { logged, ...results } = await hear(command, { isPassive: true, replaces: false }, settings, context)
    return { ...results, exitCode: exitCodeOf(logged) }
  }

  const before = modifiedTimes(settings.results, context.cwd)
  const stream = settings.results.length > 0 ? undefined : new ResultStream({ name: `${SUBJECT}'s output` }, format)
  const tell = resultTeller(context.log)
  const onStdout = (chunk: Buffer): void => {
    stream?.write(chunk)
    if (stream) tell(stream.findings.tests)
  }
  const logged = await start({ onStdout, isPastLimit: () => stream?.stopped ?? false }, context)
  const results: Findings & RunnerResults = stream
    ? resolveFindings(
        withSameName(stream.end(endingOf(logged)), settings.sameName, "the command's output"),
        context,
        settings.allowEmpty,
      )
    : await readResultFiles(settings, context, before)
  return {
    ...withEnding(results, SUBJECT, logged, withInheritedFlags(script, results, context)),
    exitCode: exitCodeOf(logged),
  }
}
