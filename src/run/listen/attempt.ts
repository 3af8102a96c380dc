import { Locators } from '../../checkout/locate.js'
import { NO_KNOWN_FORMAT } from '../../formats/read.js'
import { withSameName } from '../../formats/same-name.js'
import type { Orders } from '../../listener/protocol.js'
import { type Findings, joinFindings } from '../../model/findings.js'
import { succeeded } from '../../process/run.js'
import type { Context, Request } from '../../tools/context.js'
import { withEnding } from '../ending.js'
import type { Logged } from '../logged.js'
import { placed, withStored } from '../resolve.js'
import type { Sinks } from '../script.js'
import { hasFailed, stepProblems, withOwnEnding } from './endings.js'
import type { Installation } from './install.js'
import { reachedEnd, type Script } from './later-steps.js'
import { Printed } from './printed.js'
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
export interface Attempt {
  logged: Logged
  runs: Ran[]
  /** What is no run's: results that were only printed, and what the command's end says. */
  rest: Findings
  /** A failed tool may have kept later steps from running. */
  mayBeCut: boolean
}

export async function attempt(command: Command, orders: Orders, request: Request, context: Context): Promise<Attempt> {
  const { subject, script } = command
  const printed = new Printed(`${subject}'s output`, context)
  const heard = await listenTo((own, standIns) => command.start(printed, own, standIns), orders, context)
  const { logged } = heard
  const shared = printed.end(logged, heard.runs)
  const locators = new Locators(context.root, context.cwd)
  const runs = shared.runs.map((ran) => ({
    run: ran.run,
    results: placed(withOwnEnding(ran, logged), locators, ran.run.cwd),
  }))
  const unheard = withSameName(shared.rest, request.sameName, `${subject.toLowerCase()}'s output`)
  const rest = withStored(placed(unheard, locators), request.allowEmpty)
  const text = orders.isPassive || runs.length === 0 ? script?.text : ''
  if (runs.length === 0) {
    // A script that failed before its tests was never going to print any, and its output is shown anyway.
    const isCut = !orders.isPassive && !succeeded(logged.exit)
    const problems = rest.problems.filter(({ message }) => !(isCut && message.includes(NO_KNOWN_FORMAT)))
    return { logged, runs, rest: withEnding({ ...rest, problems }, subject, logged, text), mayBeCut: false }
  }

  const failed = runs.filter(({ run }) => hasFailed(run))
  const failedRuns = failed.map(({ run }) => run)
  const output = printed.outside(runs)
  const codes = failedRuns.flatMap(({ end }) => (end?.exit?.kind === 'exited' ? end.exit.code : []))
  // A run that failed without a failed test has a problem of its own, which explains the code as well.
  const causes = failed
    .filter(({ run }) => run.end)
    .map(({ results }) => ({ ...results, tests: [ANY_FAILURE], failureCodes: codes }))
  const all = joinFindings([...causes, rest])
  const ending = withEnding({ ...all, problems: [], stoppedEarly: [] }, subject, { ...logged, output }, text)
  const hasFailedTool = failed.length > 0 && logged.exit.kind === 'exited' && !succeeded(logged.exit)
  const isOnlyTools = hasFailedTool && rest.tests.length === 0 && ending.problems.length === 0
  const steps = isOnlyTools ? stepProblems(heard.failedSteps, failedRuns, subject, output) : []
  const allRuns = runs.map(({ run }) => run)
  return {
    logged,
    runs,
    rest: {
      ...rest,
      problems: [...rest.problems, ...ending.problems, ...steps],
      stoppedEarly: [...(rest.stoppedEarly ?? []), ...(ending.stoppedEarly ?? [])],
    },
    mayBeCut: hasFailedTool && script !== undefined && !reachedEnd(script, allRuns, failedRuns, context),
  }
}

const ANY_FAILURE = { name: '', status: 'failed' } as const
