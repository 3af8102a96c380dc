import { resolve } from 'node:path'
import { Locators } from '../../checkout/locate.js'
import { isInside, repositoryPath } from '../../checkout/paths.js'
import type { Again, Orders } from '../../listener/protocol.js'
import { isComplete } from '../../model/gate.js'
import { joinResults, noResults } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { type Context, type Sandboxed, type Updated, type Updater, worstOf } from '../../tools/context.js'
import type { Heard } from '../../tools/driver.js'
import { withEnding } from '../ending.js'
import { runLogged } from '../logged.js'
import { placed } from '../resolve.js'
import { namesakesIn, withRetries } from '../retry.js'
import { withOwnEnding } from './endings.js'
import { listenTo, type Overheard, type Ran, type Starter } from './session.js'

// A retry, an update or its check starts just the tool's process again, without the builds and linters around it.

const UNUSED_SNAPSHOTS = /\d+ snapshots? unused|obsolete snapshot/i
const MAX_FILE_BYTES = 20_000

/** The command's orders, and the surroundings in which it ran. */
export interface FirstRun {
  orders: Orders
  context: Context
  timeout: number | undefined
}

export async function retried({ run, results }: Ran, retries: number, first: FirstRun): Promise<TestResult[]> {
  const { context } = first
  return withRetries(results.tests, isComplete(results) ? retries : 0, context.signal, async (failed) => {
    const again = { tool: run.tool, files: filesOf(failed, context.root) }
    const heard = await context.log.group(`Retry with ${run.driver.title}`, () =>
      startAgain(run, { ...first.orders, again }, variablesOf(run, context.env), context, first.timeout),
    )
    const { tests, problems } = resultsOf(heard, run, context)
    return namesakesIn(problems.length === 0 ? tests : [], failed)
  })
}

/** Undefined if no run has a failure that looks like a snapshot's. */
export function updaterOf(all: Ran[], { orders, context }: FirstRun): Updater | undefined {
  const updates = all.flatMap(({ run, results }) => {
    const mendable = results.tests.filter((test) => isMendable(test, run, context.root))
    const hasUnused = results.problems.some(({ message }) => UNUSED_SNAPSHOTS.test(message))
    // Outside the checkout it would not be in the sandbox.
    const isWanted = (mendable.length > 0 || hasUnused) && isInside(context.root, run.cwd)
    return isWanted ? { run, files: filesOf(mendable, context.root) } : []
  })
  if (updates.length === 0) return undefined
  /** Starts a run's tool in the sandbox. It writes no snapshot there unless it is to `update`. */
  const startIn = (place: Sandboxed, run: Heard, again: Omit<Again, 'tool'>, timeout: number): Promise<Overheard> => {
    const { inward, variables } = place.sandbox
    const own: Orders = {
      ...orders,
      isPassive: false,
      base: inward(orders.base),
      targets: orders.targets.map(inward),
      args: orders.args.map(inward),
      only: orders.only && { ...orders.only, files: orders.only.files.map(inward) },
      again: { tool: run.tool, files: again.files?.map(inward), update: again.update },
    }
    const env = {
      ...variables(variablesOf(run, context.env)),
      PWD: inward(run.cwd),
      ...(again.update && run.driver.updateEnv),
    }
    const action = again.update ? 'Update' : 'Check the new snapshots'
    const title = `${action} with ${run.driver.title} in ${repositoryPath(context.root, run.cwd)}`
    return place.log.group(title, () => startAgain(run, own, env, place, timeout))
  }
  return {
    words: [...updates.flatMap(({ run }) => run.flags), ...orders.args],
    async run(place, timeout) {
      const endings: Updated[] = []
      for (const { run, files } of updates)
        endings.push(endingOf(await startIn(place, run, { files, update: true }, timeout)))
      return worstOf(endings)
    },
    async check(place, timeout, all) {
      const parts: Results[] = []
      for (const { run, files } of updates) {
        const heard = await startIn(place, run, { files: all ? undefined : files }, timeout)
        parts.push(resultsOf(heard, run, place))
      }
      return joinResults(parts)
    },
  }
}

function resultsOf({ runs, logged }: Overheard, first: Heard, { root, cwd, sandbox }: Context): Results {
  if (runs.length === 0) return withEnding(noResults(), first.driver.title, logged)
  const locators = new Locators(root, cwd)
  const near = sandbox?.inward(first.cwd) ?? first.cwd
  return joinResults(runs.map((own) => placed(withOwnEnding(own, logged), locators, near)))
}

/** Some tools exit with their number of failures. With a report that ended, that is an ordinary failure. */
function endingOf({ logged: { exit, output }, runs }: Overheard): Updated {
  const isCount = exit.kind === 'exited' && runs.some(({ results }) => results.failureCodes?.includes(exit.code))
  return { exit: isCount && exit.code > 0 ? { kind: 'exited', code: 1 } : exit, output }
}

function isMendable({ status, kind, message, output, file = '' }: TestResult, run: Heard, root: string): boolean {
  if (status !== 'failed') return false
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

function variablesOf({ env }: Heard, inherited: Environment): Environment {
  return Object.fromEntries(
    Object.entries(env).map(([name, value]) => [name, value === true ? inherited[name] : value]),
  )
}

function startAgain(
  run: Heard,
  orders: Orders,
  env: Environment,
  context: Context,
  timeout: number | undefined,
): Promise<Overheard> {
  const [command = '', ...args] = run.command
  const start: Starter = (listening) => runLogged({ command, args, timeout, onStdout: () => {} }, listening)
  return listenTo(start, orders, { ...context, cwd: context.sandbox?.inward(run.cwd) ?? run.cwd, env })
}
