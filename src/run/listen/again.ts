import { resolve } from 'node:path'
import { Locators } from '../../checkout/locate.js'
import { isInside, repositoryPath } from '../../checkout/paths.js'
import type { Instructions, Start } from '../../listener/protocol.js'
import { isComplete } from '../../model/gate.js'
import { joinResults, noResults } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { type Context, joinEnds, type Recipe, type Repeater, type Trial, type TrialEnd } from '../../tools/context.js'
import type { Driver, Heard } from '../../tools/driver.js'
import { loadDriver } from '../../tools/drivers.js'
import { anyTool } from '../../tools/table.js'
import { withEnding } from '../ending.js'
import { runLogged } from '../logged.js'
import { placed } from '../resolve.js'
import { namesakesIn, withRetries } from '../retry.js'
import { withOwnEnding } from './endings.js'
import { type CommandRecord, type CommandStarter, listenTo, type Ran } from './session.js'

// A retry, an update or its check starts just the tool's process again, without the builds and linters around it.

/** In the tools' own words. */
const UNUSED_SNAPSHOTS = /\d+ snapshots? unused|obsolete snapshot/i
const MAX_FILE_BYTES = 20_000
const isSnapshotFailure = anyTool(({ failures }) => failures?.snapshot)

/** The command's instructions, and the surroundings in which it ran. */
export interface CommandSetup {
  instructions: Instructions
  context: Context
  timeout: number | undefined
}

export async function retried({ run, results }: Ran, retries: number, first: CommandSetup): Promise<TestResult[]> {
  const { context } = first
  return withRetries(results.tests, isComplete(results) ? retries : 0, context.signal, async (failed) => {
    const again = { tool: run.tool, files: filesOf(failed, context.root) }
    const heard = await context.log.group(`Retry with ${run.driver.title}`, () =>
      startAgain(run, { ...first.instructions, again }, variablesOf(run, context.env), context, first.timeout),
    )
    const { tests, problems } = resultsOf(heard, run, run.driver, context)
    return namesakesIn(problems.length === 0 ? tests : [], failed)
  })
}

interface HeardRecipe extends Recipe {
  instructions: Instructions
  /** The user's checkout, and the variables that the command was given there. */
  root: string
  env: Environment
  /** The runs whose failures an update may mend. Without `files`, it takes all of a run's. */
  runs: { start: Start; files?: string[] }[]
}

/** Undefined if no run has a failure that looks like a snapshot's. */
export function recipeOf(all: Ran[], { instructions, context: { root, env } }: CommandSetup): HeardRecipe | undefined {
  const runs = all.flatMap(({ run, results }) => {
    const mendable = results.tests.filter((test) => isMendable(test, run, root))
    const hasUnused = results.problems.some(
      ({ code, message }) => code === 'unexplained' || UNUSED_SNAPSHOTS.test(message),
    )
    // A comparison that its test does not wait for may be in any file.
    const hasLate = results.problems.some(({ message }) => isSnapshotFailure(message))
    // Outside the checkout it would not be in the sandbox.
    const isWanted = (mendable.length > 0 || hasUnused || hasLate) && isInside(root, run.cwd)
    const { tool, time, command, cwd, flags } = run
    const start = { tool, time, command, cwd, flags, env: run.env }
    return isWanted ? { start, files: hasLate ? undefined : filesOf(mendable, root) } : []
  })
  const words = [...runs.flatMap(({ start }) => start.flags), ...instructions.args]
  return runs.length > 0 ? { runner: 'heard', words, instructions, root, env, runs } : undefined
}

export const repeater: Repeater = {
  async repeat(recipe: HeardRecipe, trial, place, timeout) {
    const wanted =
      trial.tests === 'all' ? undefined : new Set(trial.tests.map(({ file = '' }) => resolve(recipe.root, file)))
    const ends: TrialEnd[] = []
    for (const { start, files: own } of recipe.runs) {
      // An update has no business with the files that passed.
      const files = wanted ? own?.filter((file) => wanted.has(file)) : trial.updates ? own : undefined
      if (files?.length !== 0) ends.push(await startIn(place, start, files, trial, recipe, timeout))
    }
    return joinEnds(ends)
  },
}

/** Starts a run's tool in the sandbox. It writes no snapshot there unless the trial `updates`. */
async function startIn(
  place: Context,
  start: Start,
  files: string[] | undefined,
  { updates }: Trial,
  { instructions, root, env: inherited }: HeardRecipe,
  timeout: number,
): Promise<TrialEnd> {
  const driver = await loadDriver(start.tool)
  const inward = (text: string): string => place.sandbox?.inward(text) ?? text
  const own: Instructions = {
    ...instructions,
    isPassive: false,
    base: inward(instructions.base),
    targets: instructions.targets.map(inward),
    args: instructions.args.map(inward),
    only: instructions.only && { ...instructions.only, files: instructions.only.files.map(inward) },
    again: { tool: start.tool, files: files?.map(inward), update: updates },
  }
  const variables = variablesOf(start, inherited)
  const env = {
    ...(place.sandbox?.variables(variables) ?? variables),
    PWD: inward(start.cwd),
    ...(updates && driver.updateEnv),
  }
  const title = `${updates ? 'Update' : 'Check the new snapshots'} with ${driver.title} in ${repositoryPath(root, start.cwd)}`
  const heard = await place.log.group(title, () => startAgain(start, own, env, place, timeout))
  return { ...endingOf(heard), results: resultsOf(heard, start, driver, place) }
}

function resultsOf(
  { runs, logged }: CommandRecord,
  first: Start,
  { title }: Driver,
  { root, cwd, sandbox }: Context,
): Results {
  if (runs.length === 0) return withEnding(noResults(), title, logged)
  const locators = new Locators(root, cwd)
  const near = sandbox?.inward(first.cwd) ?? first.cwd
  return joinResults(runs.map((own) => placed(withOwnEnding(own, logged), locators, near)))
}

/** Some tools exit with their number of failures. With a report that ended, that is an ordinary failure. */
function endingOf({ logged: { exit, output }, runs }: CommandRecord): TrialEnd {
  const isCount = exit.kind === 'exited' && runs.some(({ results }) => results.failureCodes?.includes(exit.code))
  return { exit: isCount && exit.code > 0 ? { kind: 'exited', code: 1 } : exit, output }
}

function isMendable({ status, kind, message, output, file = '' }: TestResult, run: Heard, root: string): boolean {
  if (status !== 'failed') return false
  if (run.remarks.some((remark) => remark.kind === 'updatable')) return true
  const failure = `${message} ${output}`
  return (
    kind === 'snapshot' || /snapshot/i.test(failure) || Boolean(run.driver.isMendable?.(failure, resolve(root, file)))
  )
}

/** Undefined for all of the run's files. */
function filesOf(tests: TestResult[], root: string): string[] | undefined {
  const files = [...new Set(tests.map(({ file }) => file && resolve(root, file)))]
  const areKnown = files.length > 0 && files.every(Boolean) && files.join().length < MAX_FILE_BYTES
  return areKnown ? (files as string[]) : undefined
}

function variablesOf({ env }: Start, inherited: Environment): Environment {
  return Object.fromEntries(
    Object.entries(env).map(([name, value]) => [name, value === true ? inherited[name] : value]),
  )
}

function startAgain(
  run: Start,
  instructions: Instructions,
  env: Environment,
  context: Context,
  timeout: number | undefined,
): Promise<CommandRecord> {
  const [command = '', ...args] = run.command
  const start: CommandStarter = (listening) => runLogged({ command, args, timeout, onStdout: () => {} }, listening)
  return listenTo(start, instructions, { ...context, cwd: context.sandbox?.inward(run.cwd) ?? run.cwd, env })
}
