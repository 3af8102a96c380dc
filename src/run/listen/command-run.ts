import { Locators } from '../../checkout/locate.js'
import { withSameName } from '../../formats/same-name.js'
import type { Instructions } from '../../listener/protocol.js'
import type { Findings } from '../../model/findings.js'
import { withRemarks } from '../../model/results.js'
import { succeeded } from '../../process/run.js'
import type { Context, Request } from '../../tools/context.js'
import { withEnding, withInheritedFlags } from '../ending.js'
import type { Logged, Sinks } from '../logged.js'
import { placed, withStored } from '../resolve.js'
import { hasFailed, stepProblems, withCommandEnding, withOwnEnding } from './endings.js'
import type { Installation } from './install.js'
import { reachedEnd } from './later-steps.js'
import { Printed } from './printed.js'
import type { Script } from './scripts.js'
import { listenTo, type Ran } from './session.js'

/** A command in which test tools may run. */
export interface Command {
  /** The subject of a sentence about it. */
  subject: string
  /** Absent for a tool that goldgate starts by itself. */
  script?: Script
  start(sinks: Sinks, context: Context, standIns: Installation['standIns']): Promise<Logged>
}

/** One run of the whole command. */
export interface CommandRun {
  logged: Logged
  runs: Ran[]
  /** What is no run's: results that were only printed, and what the command's end says. */
  rest: Findings
  /** A failed tool may have kept later steps from running. */
  mayBeCut: boolean
  unhooked: string[]
}

export async function runHeard(
  command: Command,
  instructions: Instructions,
  request: Request,
  context: Context,
): Promise<CommandRun> {
  const { subject, script } = command
  const printed = new Printed(`${subject}'s output`, context)
  const heard = await listenTo(
    (own, standIns) => command.start(printed, own, standIns),
    instructions,
    context,
    script?.text,
  )
  const { logged, unhooked } = heard
  const shared = printed.end(logged, heard.runs)
  const locators = new Locators(context.root, context.cwd)
  const runs = shared.runs.map((ran) => ({
    run: ran.run,
    results: placed(withOwnEnding(ran, logged), locators, ran.run.cwd),
  }))
  // Every shard runs the steps that are not heard, and their passes must count once.
  const isRepeat = runs.length > 0 && (instructions.shard?.index ?? 1) > 1
  const tests = isRepeat ? shared.rest.tests.filter(({ status }) => status === 'failed') : shared.rest.tests
  const unheard = withSameName({ ...shared.rest, tests }, request.sameName, `${subject.toLowerCase()}'s output`)
  const rest = withStored(placed(unheard, locators), request.allowEmpty)
  if (runs.length === 0)
    return {
      logged,
      runs,
      rest: withUnheardEnding(rest, command, instructions, logged, context),
      mayBeCut: false,
      unhooked,
    }

  const all = runs.map(({ run }) => run)
  const failed = all.filter(hasFailed)
  const output = printed.outside(runs)
  // Only a passive listener leaves a flag such as --bail in force.
  const ended = withCommandEnding(
    rest,
    failed,
    subject,
    { ...logged, output },
    instructions.isPassive ? script?.text : '',
  )
  const hasFailedTool = failed.length > 0 && logged.exit.kind === 'exited' && !succeeded(logged.exit)
  // A harness may start programs that are meant to fail.
  const mayHideStep = hasFailedTool && ended.tests.length + ended.problems.length === 0
  const problems = mayHideStep ? stepProblems(heard.failedSteps, failed, subject, output) : []
  const mayBeCut = hasFailedTool && script !== undefined && !reachedEnd(script, all, failed, context.env)
  return { logged, runs, rest: withRemarks(ended, { problems }), mayBeCut, unhooked }
}

function withUnheardEnding(
  read: Findings,
  { subject, script }: Command,
  instructions: Instructions,
  logged: Logged,
  context: Context,
): Findings {
  // A script that failed before its tests was never going to print any, and its output is shown anyway.
  const isCut = !instructions.isPassive && !succeeded(logged.exit)
  const problems = read.problems.filter(({ code }) => !(isCut && code === 'unknown-format'))
  return withEnding({ ...read, problems }, subject, logged, withInheritedFlags(script?.text ?? '', read, context))
}
