import { failedOutside } from '../../formats/remarks.js'
import type { FailedStep, Input, Remark } from '../../listener/protocol.js'
import type { Findings } from '../../model/findings.js'
import { withRemarks } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { describeExit, succeeded } from '../../process/run.js'
import { stripAnsi } from '../../text/ansi.js'
import { clip, lastLines } from '../../text/clip.js'
import { commandLine } from '../../text/shell.js'
import type { Heard } from '../../tools/driver.js'
import { endedBefore, withEnding } from '../ending.js'
import type { Logged } from '../logged.js'
import type { Ran } from './session.js'

export const hasFailed = ({ end }: Heard): boolean => !end || (end.exit !== undefined && !succeeded(end.exit))

/** A run's results, with whatever its own end says about them. `command` is the one around it. */
export function withOwnEnding(ran: Ran, command: Logged): Findings {
  const ended = withExit(ran, command)
  // Its own words say more of the cause.
  if (ended.stoppedEarly) return ended
  const { title } = ran.run.driver
  const unfinished = remarksOf(ran.run, 'unfinished')
  const stops = [...remarksOf(ran.run, 'stop'), ...(unfinished.length > 0 ? [endedBefore(title, unfinished)] : [])]
  return stops.length > 0 ? { ...ended, stoppedEarly: stops } : ended
}

const remarksOf = ({ remarks }: Heard, wanted: Remark['kind']): string[] =>
  remarks.flatMap(({ kind, text }) => (kind === wanted ? text : []))

function withExit({ run, results }: Ran, command: Logged): Findings {
  const { driver, end, reportFile, output, flags } = run
  const refusals = [...new Set(run.refused)].map((input) => refusalOf(input, run))
  const errors = remarksOf(run, 'error').map((text) => failedOutside(driver.title, stripAnsi(text)))
  const own = withRemarks(results, { problems: [...refusals, ...errors] })
  if (end?.exit && (reportFile || hasFailed(run)))
    return withEnding(own, driver.title, { exit: end.exit, output }, flags.join(' '), errors.length)
  // The command's own end says why.
  if ((end && reportFile) || command.exit.kind === 'stopped') return own
  const ending = lastLines(stripAnsi(output), 30)
  const what = reportFile ? 'was killed before its end' : 'wrote no report: its process ended before its tests did'
  return withRemarks(own, {
    problems: [{ message: `${driver.title} ${what}.${ending && ` Its output ends:\n${ending}`}` }],
  })
}

/** The results that were only printed, with whatever the command's end says beyond the runs that `failed` in it. */
export function withCommandEnding(
  rest: Findings,
  failed: Heard[],
  subject: string,
  logged: Logged,
  script?: string,
): Findings {
  // A run that was killed explains nothing: a failed step beside it may be the cause.
  const codes = failed.flatMap(({ end }) => (end?.exit?.kind === 'exited' ? end.exit.code : []))
  const hasOwnFailures = rest.tests.some(({ status }) => status === 'failed')
  const ownCodes = hasOwnFailures ? rest.failureCodes : []
  const failureCodes = codes.length > 0 ? ownCodes && [...ownCodes, ...codes] : rest.failureCodes
  return withEnding({ ...rest, failureCodes }, subject, logged, script, codes.length)
}

function refusalOf(input: Input, { driver }: Heard): Problem {
  const why = driver.refusals?.[input] ?? `Remove it, or set runner to ${driver.name}, which starts the tool itself.`
  return { message: `${driver.title} cannot take ${input} as it is started here. ${why}`, testsRan: true }
}

/** The steps that failed by themselves, and not because a tool or another step inside them did. */
export function stepProblems(steps: FailedStep[], failed: Heard[], subject: string, output: string): Problem[] {
  const isAround = (step: FailedStep, from: number, to = from): boolean => step.from <= from && to <= step.to
  const own = steps.filter(
    (step) =>
      !failed.some((run) => isAround(step, run.time, run.end?.time)) &&
      !steps.some((inner) => inner !== step && isAround(step, inner.from, inner.to)),
  )
  if (own.length === 0) return []
  const sentences = own.map(
    ({ words, code }) => `${clip(commandLine(words), 200)} ${describeExit({ kind: 'exited', code })}`,
  )
  const ending = lastLines(stripAnsi(output), 30)
  const message = `${subject} also failed outside its tests: ${[...new Set(sentences)].join('; ')}.`
  return [{ message: ending ? `${message} The rest of its output ends:\n${ending}` : message }]
}
