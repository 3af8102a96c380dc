import { failedOutside } from '../formats/remarks.js'
import type { Findings } from '../model/findings.js'
import { withRemarks } from '../model/results.js'
import type { Problem } from '../model/types.js'
import { describeExit, succeeded } from '../process/run.js'
import { stripAnsi } from '../text/ansi.js'
import { lastLines } from '../text/clip.js'
import { count, some } from '../text/words.js'
import type { Context } from '../tools/context.js'
import { fromTools } from '../tools/table.js'
import type { Logged } from './logged.js'

const STOPS = fromTools(({ stops }) => stops).flat()
const ERRORS = fromTools(({ errors }) => errors)
// A tool that is heard proves that its tests ended. These signs are for the others, where no baseline may show it.
const FAIL_FAST =
  /(?:^|[\s="'])(--bail|--?(?:test\.)?failfast|--fail-fast|--stop-on-(?:failure|error|defect)|--gtest_fail_fast|--max-failures)(?![\w-]|[= ](?:0|false)\b)/
/** make exits with 2, and says what its recipe's code was. */
const MAKE_ERROR = /^\S*make(?:\[\d+\])?: \*\*\* \[.*\] Error (\d+)$/m
/** Programs that run a test tool and exit with a code of their own. */
const WRAPPERS = /\b(?:bazel|ctest|xargs|make|meson|tox|nox|task|gradlew?|mvnw?)\b/
/** From here on, the codes are those of `timeout`, of the shell, and of a child that a signal killed. */
const FIRST_UNUSUAL_CODE = 124

export const NO_STOPPING = 'Remove any setting that stops at a failure, and any call that ends the process.'

export const endedBefore = (tool: string, tests: string[]): string =>
  `${tool} ended before ${count(tests.length, 'test')} did: ${some(tests)}. ${NO_STOPPING}`

/** A command with the flags that its tools take from elsewhere. Asking may start a tool, and only a failure needs them. */
export function withInheritedFlags(script: string, { tests }: Findings, context: Context): string {
  if (!tests.some(({ status }) => status === 'failed')) return script
  return [script, ...fromTools((tool) => tool.inCommand?.(script, context)?.flags)].join(' ')
}

/**
 * The results, with whatever the way that their process ended says about them. `script` is the command, if a user's.
 * `failedTools` ran inside it and have results of their own, or are errors that explain its code.
 */
export function withEnding<Own extends Findings>(
  results: Own,
  subject: string,
  { exit, output }: Pick<Logged, 'exit' | 'output'>,
  script = '',
  failedTools = 0,
): Own {
  const plain = stripAnsi(output)
  const failures = results.tests.reduce((sum, { status }) => sum + Number(status === 'failed'), failedTools)
  const flag = failures > 0 ? FAIL_FAST.exec(script)?.[1] : undefined
  const stoppedEarly = [
    ...(results.stoppedEarly ?? []),
    // A passing suite may print these signs too, when it tests such a tool.
    ...(failures > 0 ? STOPS.filter(([sign]) => sign.test(plain)).map(([, sentence]) => sentence) : []),
    ...(flag ? [`${flag} stops at a failure, so some tests may not have run. Remove it.`] : []),
  ]
  const ended = { ...results, stoppedEarly: stoppedEarly.length > 0 ? stoppedEarly : undefined }
  if (succeeded(exit)) return ended

  const recipe = exit.kind === 'exited' && exit.code === 2 ? MAKE_ERROR.exec(plain)?.[1] : undefined
  const code = exit.kind === 'exited' ? Number(recipe ?? exit.code) : undefined
  const known = recipe || !WRAPPERS.test(script) ? results.failureCodes : undefined
  // Some harnesses exit with their number of failures, and a script that wraps one often with 1.
  const isForFailures =
    code !== undefined &&
    (known ? code === 1 || known.includes(code) : code < FIRST_UNUSUAL_CODE || code === Math.min(failures, 254))
  if ((failures > 0 || results.explainsExit) && isForFailures)
    return withRemarks(ended, { problems: printedErrors(plain, results, subject) })

  const ending = lastLines(plain, 30)
  const though =
    code === undefined ? '' : failures === 0 ? ', though no test failed' : ', which is not its code for failed tests'
  const sentence = `${subject} ${describeExit(exit)}${though}.`
  // A problem that is already there may be all that the code means.
  const testsRan = (isForFailures && results.problems.length > 0) || undefined
  return withRemarks(ended, {
    problems: [{ message: ending ? `${sentence} Its output ends:\n${ending}` : sentence, testsRan }],
  })
}

/** Failed tests explain the exit code, and would hide these. */
function printedErrors(output: string, { problems }: Findings, subject: string): Problem[] {
  const lines = ERRORS.flatMap((sign) => sign.exec(output)?.[0] ?? [])
  const isKnown = problems.some(({ code }) => code === 'outside-tests')
  return lines.length === 0 || isKnown ? [] : [failedOutside(subject, lines.join('\n'))]
}
