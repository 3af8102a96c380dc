import { resolve } from 'node:path'
import { entering, repositoryPath } from '../../checkout/paths.js'
import { withSameName } from '../../formats/same-name.js'
import type { Instructions } from '../../listener/protocol.js'
import { afterRetry } from '../../model/attempts.js'
import { failedAmong, joinResults, withRemarks } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { jobCount } from '../../process/pool.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { type Secret, secretsIn } from '../../text/secret-values.js'
import { commandLine, quote } from '../../text/shell.js'
import type { Context, Request, RunnerResults } from '../../tools/context.js'
import type { Heard } from '../../tools/driver.js'
import { packageManagerIn } from '../../tools/package-manager.js'
import type { Logged } from '../logged.js'
import { namesakesIn } from '../retry.js'
import { targetsOf } from '../targets.js'
import { recipeOf, retried } from './again.js'
import { type Command, type CommandRun, runHeard } from './command-run.js'
import { focusedPlaces, remarksOnFocus } from './focus.js'
import { scriptAround } from './scripts.js'
import type { Ran } from './session.js'

/** How a command is to be heard. */
export interface Manner extends Pick<Instructions, 'isPassive' | 'replaces'> {
  /** The words by which a contributor would start the tool, where goldgate has started it. */
  program?: string[]
}

export interface HeardResults extends RunnerResults {
  /** The names of the tools that ran. */
  heard: string[]
  /** Absent if the command never started. */
  logged?: Logged
}

/** Runs a command, and gives one set of results and one update for all the test tools in it. */
export async function hear(
  command: Command,
  manner: Manner,
  request: Request,
  context: Context,
): Promise<HeardResults> {
  const { targets, problems } = targetsOf(request.tests, context.cwd)
  if (problems.length > 0) return { tests: [], problems, heard: [] }
  const { isPassive, replaces } = manner
  const { args, retries, timeout } = request
  const jobs = request.jobs && jobCount(request.jobs)
  // With `run`, a shard only records which part this is.
  const shard = isPassive ? undefined : request.shard
  const only = wantedIn(context)
  const instructions: Instructions = { isPassive, replaces, targets, base: context.cwd, args, jobs, shard, only }

  const last = await untilUncut(() => runHeard(command, instructions, request, context), retries, context.signal)
  const first = { instructions, context, timeout }
  const runs: Ran[] = []
  for (const ran of last.runs) {
    const tests = await retried(ran, last.mayBeCut ? 0 : retries, first)
    const hasFailures = tests.some(({ status, flaky }) => status === 'failed' || flaky)
    const program = hasFailures ? (manner.program ?? (await programOf(ran.run, context))) : []
    runs.push({ ...ran, results: { ...ran.results, tests: withRerunLines(tests, ran.run, program, context) } })
  }
  const ofRuns = joinResults(runs.map(({ results }) => results))
  const isMerged = request.sameName === 'retries'
  const all = joinResults([isMerged ? withSameName(ofRuns, 'retries', '') : ofRuns, last.rest])
  // What a listener has missed may hide behind a failure, which explains the exit code.
  const isInDoubt = runs.length > 0 && failedAmong(all.tests).length > 0
  const doubts = [...(last.mayBeCut ? [cutSentence(command)] : []), ...(isInDoubt ? last.unhooked : [])]
  const stops = [...new Set([...(all.stoppedEarly ?? []), ...doubts])]
  const results = runs.length > 0 ? { ...all, stoppedEarly: stops.length > 0 ? stops : undefined } : last.rest
  const heard = runs.map(({ run }) => run)
  const focused = focusedPlaces(heard, context.root)
  const noted = withRemarks(results, remarksOnFocus(focused, context))
  const recipe = recipeOf(runs, first)
  return {
    ...withRemarks(noted, { notes: isInDoubt ? [] : last.unhooked }),
    heard: heard.map(({ tool }) => tool),
    secrets: heard.flatMap((run) => secretsGivenTo(run, context)),
    announced: announcedBy(last),
    isNarrowed: only !== undefined && runs.length > 0,
    isUpdating: heard.some(({ remarks }) => remarks.some(({ kind }) => kind === 'updating')),
    logged: last.logged,
    recipe: recipe && { ...recipe, isNarrowed: focused.length > 0 },
    plan: isPassive
      ? undefined
      : fingerprintOf([command.subject, repositoryPath(context.root, context.cwd), targets, args]),
  }
}

/** A tool can be told only of tests whose files are known. */
function wantedIn({ only, root }: Context): Instructions['only'] {
  if (!only?.every(({ file }) => file)) return undefined
  const files = new Set(only.map(({ file = '' }) => resolve(root, file)))
  return { files: [...files], names: only.map(({ name }) => name) }
}

/** A wrapper may fetch secrets for the tool. What package.json spells out is none. */
function secretsGivenTo(run: Heard, { env }: Context): Secret[] {
  const given = Object.entries(run.env).flatMap(([name, value]) => (value === true ? [] : [[name, value]]))
  const script = scriptAround(run, env)?.text ?? ''
  return secretsIn(Object.fromEntries(given)).filter(({ value }) => !script.includes(value))
}

function announcedBy({ runs, rest }: CommandRun): RunnerResults['announced'] {
  if (runs.length === 0 || rest.tests.length > 0) return undefined
  return runs.every(({ run }) => run.driver.announcesTests) ? 'tests' : 'files'
}

const cutSentence = ({ subject }: Command): string =>
  `${subject} may have stopped at its failed tests, before its later steps. To always run those, give each a step of its own in the workflow.`

/** A test that passes on a retry of its own says nothing of the steps after it. So the whole command runs again. */
async function untilUncut(start: () => Promise<CommandRun>, retries: number, signal: AbortSignal): Promise<CommandRun> {
  let last = await start()
  for (let left = retries; left > 0 && last.mayBeCut && !signal.aborted; left--) {
    const before = last.runs.flatMap(({ results }) => results.tests)
    if (!before.some(({ status }) => status === 'failed')) break
    const next = await start()
    const runs = next.runs.map(({ run, results }) => ({
      run,
      results: { ...results, tests: afterEarlier(results.tests, before) },
    }))
    last = { ...next, runs }
  }
  return last
}

function afterEarlier(tests: TestResult[], before: TestResult[]): TestResult[] {
  const troubled = before.filter(({ status, flaky }) => status === 'failed' || flaky)
  return namesakesIn(troubled, tests).map((earlier, index) => {
    const test = tests[index] as TestResult
    return earlier ? afterRetry({ ...earlier, status: 'failed', flaky: undefined }, test) : test
  })
}

async function programOf(run: Heard, context: Context): Promise<string[]> {
  const { driver, cwd } = run
  return driver.program?.(run, context) ?? (await packageManagerIn({ root: context.root, cwd })).exec(driver.name)
}

/** Gives each failure the command that reruns it alone. `program` starts the tool, unless a wrapper did. */
function withRerunLines(tests: TestResult[], run: Heard, program: string[], context: Context): TestResult[] {
  const { root } = context
  const where = entering(root, run.cwd)
  // Only what the script spells out: any other value may be a secret.
  const script = scriptAround(run, context.env)?.text ?? ''
  const variables = Object.entries(run.env)
    .filter(([name, value]) => value !== true && script.includes(`${name}=`) && script.includes(value))
    .map(([name, value]) => `${name}=${quote(String(value))} `)
  return tests.map((test) => {
    if (!test.file || (test.status !== 'failed' && !test.flaky)) return test
    const file = repositoryPath(run.cwd, resolve(root, test.file))
    const words = [...(run.program ?? program), ...run.driver.rerun(test, file, run.flags)]
    return { ...test, reproduce: where + variables.join('') + commandLine(words) }
  })
}
