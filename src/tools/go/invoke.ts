import { ResultStream } from '../../formats/read.js'
import type { Findings } from '../../model/findings.js'
import { isComplete } from '../../model/gate.js'
import type { TestResult } from '../../model/types.js'
import { onPath } from '../../process/on-path.js'
import { jobCount } from '../../process/pool.js'
import { endedBefore, withEnding } from '../../run/ending.js'
import { endingOf, type Logged, runLogged, type Sinks } from '../../run/logged.js'
import { resolveFindings } from '../../run/resolve.js'
import { clip } from '../../text/clip.js'
import { at, parseJson, textOf } from '../../text/json.js'
import { LineSplitter } from '../../text/lines.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request } from '../context.js'
import { goFlags, uncachedFlag } from './flags.js'
import { goProgress } from './progress.js'
import { unstartedTests } from './unstarted.js'

/** Runs `go test -json`, and logs what plain `go test -v` would print. */
export function goTest(
  words: string[],
  timeout: number | undefined,
  context: Context,
  sinks: Sinks = { onStdout: () => {} },
): Promise<Logged> {
  const args = ['test', '-json', ...uncachedFlag([goFlags(context.env), ...words].join(' ')), ...words]
  const tell = context.log.progress && goProgress(context.log)
  const lines = new LineSplitter((line) => {
    tell?.(line)
    context.log.output(plainOf(line))
  })
  const spec = { command: onPath('go', context.env) ?? 'go', args, timeout, ...sinks }
  return context.log.group(`Run ${clip(commandLine(['go', ...args]), 200)}`, () =>
    runLogged({ ...spec, show: (text) => lines.write(text) }, context),
  )
}

export async function goResults(
  packages: string[],
  { args, jobs, timeout }: Request,
  context: Context,
  more: string[] = [],
): Promise<Findings> {
  const stream = new ResultStream({ name: "go test's report" }, 'go')
  const words = [...(jobs ? [`-p=${jobCount(jobs)}`] : []), ...packages, ...args, ...more]
  const logged = await goTest(words, timeout, context, {
    onStdout: (chunk) => stream.write(chunk),
    isPastLimit: () => stream.stopped,
  })
  const located = resolveFindings(stream.end(endingOf(logged)), context)
  const hasFailures = located.tests.some(({ status }) => status === 'failed')
  const flags = hasFailures ? [goFlags(context.env), ...args, ...more].join(' ') : ''
  const ended = withEnding({ ...located, failureCodes: [1] }, 'go test', { ...logged, output: logged.stderr }, flags)
  const unstarted = isComplete(ended) ? unstartedTests(ended.tests, flags, context) : []
  return unstarted.length > 0 ? { ...ended, stoppedEarly: [endedBefore('go test', unstarted)] } : ended
}

export const plainOf = (line: string): string =>
  line.startsWith('{') ? (textOf(at(parseJson(line), 'Output')) ?? '') : `${line}\n`

/** The flag that runs these tests, each with all its subtests. */
export function onlyThese(tests: readonly Pick<TestResult, 'name'>[]): string {
  return `-run=^(${[...new Set(tests.map(({ name }) => name.split('/')[0]))].join('|')})$`
}

/** For a later run: some of the tests would overwrite the coverage of all. */
export function noProfileFlag(args: string[], { env }: Context): string[] {
  return [...args, env.GOFLAGS ?? ''].some((words) => words.includes('-coverprofile')) ? ['-coverprofile='] : []
}

/** The build tags among the user's arguments, which decide what files a package has. */
export function tagsIn(args: string[]): string[] {
  return args.flatMap((word, index) =>
    word === '-tags' ? `-tags=${args[index + 1]}` : word.startsWith('-tags=') ? word : [],
  )
}
