import { createReadStream } from 'node:fs'
import { join, resolve } from 'node:path'
import { expandGlobs } from '../checkout/globs.js'
import { repositoryPath, statOf } from '../checkout/paths.js'
import { ResultStream, readStream } from '../formats/read.js'
import { UsageError } from '../model/errors.js'
import { isComplete } from '../model/gate.js'
import { fullName } from '../model/id.js'
import { groupBy, noResults, onlyProblem } from '../model/results.js'
import type { Problem, TestResult } from '../model/types.js'
import { jobCount } from '../process/pool.js'
import { succeeded } from '../process/run.js'
import { withScratch } from '../process/scratch.js'
import { clip } from '../text/clip.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { LineSplitter } from '../text/lines.js'
import { commandLine, quote } from '../text/shell.js'
import type { Context, Request, Runner, RunnerResults, Updater } from '../tools/context.js'
import type { Driver, Installed, Selection } from './driver.js'
import { withEnding } from './ending.js'
import { endingOf, type Logged, runLogged } from './logged.js'
import { resolveFindings } from './resolve.js'
import { withRetries } from './retry.js'

const UNUSED_SNAPSHOTS = /\d+ snapshots? unused|obsolete snapshot/i
const MAX_TARGET_BYTES = 20_000

interface Session {
  tool: Driver
  installed: Installed
  timeout: number | undefined
}

/** What the runners of a project's own tool share: running, retries, shards, rerun lines and the update. */
export function drivenBy(tool: Driver): Runner {
  return (request, context) => drive(tool, request, context)
}

async function drive(tool: Driver, request: Request, context: Context): Promise<RunnerResults> {
  const installed = tool.find(context)
  const session: Session = { tool, installed, timeout: request.timeout }
  const { targets, problems } = targetsOf(request.tests, context.cwd)
  if (problems.length > 0) return { tests: [], problems }
  const all: Selection = {
    targets: targets.length > 0 ? targets : (installed.targets ?? []),
    args: [...(installed.args ?? []), ...request.args],
    jobs: request.jobs && jobCount(request.jobs),
    shard: request.shard,
  }
  const targetOf = (test: TestResult): string | undefined => {
    const file = test.file && repositoryPath(context.cwd, resolve(context.root, test.file))
    return tool.targetOf ? tool.targetOf(test, file) : file
  }
  const narrowedTo = (failed: TestResult[]): Selection => {
    const own = [...new Set(failed.map(targetOf))]
    const isKnown = own.length > 0 && own.every(Boolean) && own.join().length < MAX_TARGET_BYTES
    return isKnown ? { ...all, targets: own as string[], shard: undefined, failed } : all
  }
  const where = context.cwd === context.root ? '' : `cd ${quote(repositoryPath(context.root, context.cwd))} && `
  const withRerun = (test: TestResult): TestResult => {
    const target = test.status === 'failed' || test.flaky ? targetOf(test) : undefined
    return target
      ? {
          ...test,
          reproduce: where + commandLine([...installed.name, ...tool.rerun(test, target, installed.args ?? [])]),
        }
      : test
  }

  const first = await once(all, session, context)
  const retries = isComplete(first) ? request.retries : 0
  const tests = await withRetries(first.tests, retries, context.signal, async (failed) => {
    const again = await once(narrowedTo(failed), session, context)
    const byName = groupBy(again.problems.length === 0 ? again.tests : [], fullName)
    return failed.map((test) => {
      const namesakes = byName.get(fullName(test))?.filter(({ file }) => !file || !test.file || file === test.file)
      return namesakes?.find(({ status }) => status === 'failed') ?? namesakes?.[0]
    })
  })
  const mendable = tests.filter(({ status, kind, message, output, file = '' }) => {
    if (status !== 'failed') return false
    const failure = `${message} ${output}`
    return kind === 'snapshot' || /snapshot/i.test(failure) || tool.isMendable?.(failure, resolve(context.root, file))
  })
  const needsUpdate = mendable.length > 0 || first.problems.some(({ message }) => UNUSED_SNAPSHOTS.test(message))
  return {
    ...first,
    tests: tests.map(withRerun),
    updater: needsUpdate ? updaterOf(narrowedTo(mendable), session) : undefined,
    plan: fingerprintOf([tool.title, repositoryPath(context.root, context.cwd), all.targets, all.args]),
  }
}

/** A glob is expanded here. Anything else is the tool's own way to name tests. */
function targetsOf(patterns: readonly string[], cwd: string): { targets: string[]; problems: Problem[] } {
  const isGlob = (pattern: string): boolean =>
    pattern.startsWith('!') || (/[*?{]/.test(pattern) && !pattern.includes('::'))
  const globs = patterns.filter(isGlob)
  if (globs.length > 0 && globs.every((pattern) => pattern.startsWith('!')))
    throw new UsageError(
      "tests: ! only narrows a glob here. Add one, as in 'test/**/*.test.js', or use the tool's own flag in args.",
    )
  const { paths, problems } = expandGlobs('tests', globs, cwd)
  if (globs.length > 0 && paths.length + problems.length === 0)
    problems.push({ message: 'tests: every file that matches is excluded.' })
  return { targets: [...patterns.filter((pattern) => !isGlob(pattern)), ...paths], problems }
}

function start(
  { installed, tool }: Session,
  args: string[],
  timeout: number | undefined,
  context: Context,
  onStdout: (chunk: Buffer) => void = () => {},
): Promise<Logged> {
  const [command = '', ...lead] = installed.program
  const { logged } = tool
  const lines = logged && new LineSplitter((line) => context.log.output(logged(line)))
  const spec = {
    command,
    args: [...lead, ...args],
    timeout,
    onStdout,
    show: lines && ((text: string) => lines.write(text)),
  }
  return context.log.group(`Run ${clip(commandLine([...installed.name, ...args]), 200)}`, () =>
    runLogged(spec, { ...context, env: { ...context.env, ...installed.env } }),
  )
}

function once(selection: Selection, session: Session, context: Context): Promise<RunnerResults> {
  const { tool, timeout } = session
  const { title } = tool
  return withScratch(async (scratch) => {
    const report = join(scratch, 'report')
    const { args, env } = tool.invocation(selection, report, scratch, context)
    if (!args) return noResults()
    const source = { name: `${title}'s report` }
    const stream = tool.logged && new ResultStream(source, tool.format)
    const logged = await start(session, args, timeout, { ...context, env: { ...context.env, ...env } }, (chunk) =>
      stream?.write(chunk),
    )
    if (logged.exit.kind === 'exited' && logged.exit.code === tool.emptyCode) return noResults()
    const isWritten = Boolean(statOf(report)?.size)
    const read = stream
      ? stream.end(endingOf(logged))
      : isWritten
        ? await readStream(createReadStream(report), source, tool.format)
        : noResults()
    if (!stream && !isWritten && succeeded(logged.exit))
      return onlyProblem(`${title} wrote no report. Check args for a flag that keeps it from running tests.`)
    const located = resolveFindings((await tool.refine?.(read, scratch)) ?? read, context)
    const output = tool.logged ? logged.stderr : logged.output
    return withEnding({ ...located, failureCodes: [1] }, title, { ...logged, output }, selection.args.join(' '))
  })
}

function updaterOf(selection: Selection, session: Session): Updater | undefined {
  const { update } = session.tool
  if (!update) return undefined
  return {
    words: selection.args,
    run: (place, timeout) =>
      withScratch((scratch) => {
        const { args = [], env } = update(selection, scratch, place)
        return start(session, args, timeout, { ...place, env: { ...place.env, ...env } })
      }),
  }
}
