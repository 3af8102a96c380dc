import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { ResultStream } from '../../formats/read.js'
import type { Findings } from '../../model/findings.js'
import { isComplete } from '../../model/gate.js'
import { fullName } from '../../model/id.js'
import type { TestResult } from '../../model/types.js'
import type { Log } from '../../process/log.js'
import { onPath } from '../../process/on-path.js'
import { outputOf } from '../../process/output.js'
import { jobCount } from '../../process/pool.js'
import { endedBefore, withEnding } from '../../run/ending.js'
import { endingOf, type Logged, runLogged, runTitle, type Sinks } from '../../run/logged.js'
import { resolveFindings } from '../../run/resolve.js'
import { at, parseJson, textOf } from '../../text/json.js'
import { languageOf } from '../../text/languages.js'
import { LineSplitter } from '../../text/lines.js'
import { bareCode } from '../../text/outline.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request } from '../context.js'
import { goFlags, uncachedFlag } from './flags.js'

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
  return context.log.group(runTitle(context, commandLine(['go', ...args])), () =>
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

/** Takes the lines of `go test -json`. A test with subtests does not count, since they do. */
function goProgress(log: Log): (line: string) => void {
  const parents = new Set<string>()
  return (line) => {
    const event = parseJson(line)
    const [action, test, path = ''] = ['Action', 'Test', 'Package'].map((key) => textOf(at(event, key)))
    if (!test) return
    const name = `${path.split('/').at(-1)}.${test}`
    if (action === 'run' && test.includes('/')) {
      const parent = name.slice(0, name.lastIndexOf('/'))
      parents.add(parent)
      log.progress?.({ kind: 'left', name: parent })
    }
    if (parents.has(name)) return
    if (action === 'run' || action === 'cont') log.progress?.({ kind: 'began', name })
    else if (action === 'pause') log.progress?.({ kind: 'left', name })
    else if (action === 'pass' || action === 'fail' || action === 'skip')
      log.progress?.({ kind: 'ended', name, hasFailed: action === 'fail' })
  }
}

// go test announces no tests, but a package's sources say which it has. `go test -list` would run TestMain again.

/** -run=Adds, --skip Slow, -test.run Adds */
const FILTER = /(?:^|\s)--?(?:test\.)?(?:run|skip|list|fuzz)\b/
/** func TestAdds(t *testing.T) {, but not TestMain(m *testing.M) or Testify(t *testing.T) */
const TEST_FUNCTION = /^func (Test(?!\p{Ll})[\p{L}\p{N}_]*)\((?:\w+ )?\*(?:\w+\.)?T\)/gmu
const LISTING = '{{.ImportPath}}\t{{.Dir}}\t{{join .TestGoFiles "\\t"}}\t{{join .XTestGoFiles "\\t"}}'
/** The flags that decide which files a package has. */
const BUILD_FLAG = /^--?(?:tags=|mod=|modfile=|overlay=|race$|msan$|asan$)/

/** The tests of the failed packages that never started. */
function unstartedTests(tests: TestResult[], flags: string, { cwd, env }: Context): string[] {
  const failed = new Set(tests.flatMap(({ status, suite }) => (status === 'failed' && suite) || []))
  if (failed.size === 0 || FILTER.test(flags)) return []
  const started = new Set(tests.map(({ name, suite }) => fullName({ name: name.split('/')[0] as string, suite })))
  const words = flags.replace(/(-tags) /g, '$1=').split(' ')
  const args = ['list', '-e', '-f', LISTING, ...words.filter((word) => BUILD_FLAG.test(word)), ...failed]
  const listing = outputOf('go', args, { cwd, env }) ?? ''
  return listing.split('\n').flatMap((line) => {
    const [suite, folder = '', ...files] = line.split('\t')
    const code = files.filter(Boolean).map((file) => bareCode(textIn(join(folder, file)), languageOf(file)))
    const declared = [...code.join('\n').matchAll(TEST_FUNCTION)].map(([, name]) => name as string)
    return declared.filter((name) => !started.has(fullName({ name, suite })))
  })
}
