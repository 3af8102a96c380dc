import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { ListenerApi } from '../../listener/api.js'
import { expectMethods } from '../../listener/modules.js'
import { withMore, withoutFlag, withoutTargets } from '../../listener/words.js'
import { escapedPattern } from '../../text/pattern.js'
import { AddedReporter } from './reporter.js'

// A --reporter flag would take the place of the configured reporters. This variable adds one, which is this file.
const ADDED_REPORTER = 'PW_TEST_REPORTER'
const NOT_FOR_RERUNS = /^(?:-u|-g|--(?:update-snapshots|grep|project|shard|last-failed|only-changed))(?:=|$)/
/** With these it runs no test, or waits for a person. */
const NO_RUN = ['list', 'ui', 'uiHost', 'uiPort', 'debug']

/** Playwright reads its command line with Commander. */
interface Command {
  name(): string
  opts(): Record<string, unknown>
  options: { long?: string; optional: boolean; argChoices?: string[] }[]
  processedArgs: [filters: string[]]
  setOptionValue(name: string, value: unknown): void
  hook(event: 'preAction', listener: (program: Command, command: Command) => void): void
}

let startReporter: () => AddedReporter

/** Playwright calls this with `new`, and takes what it returns. */
export default function addedReporter(): AddedReporter {
  return startReporter()
}

export function listen(api: ListenerApi): void {
  if (process.argv[2] !== 'test') return
  api.afterLoad<{ program: Command }>(['playwright-core/lib/utilsBundle.js'], ({ program }) => {
    expectMethods(program, 'hook', 'setOptionValue')
    const words = process.argv.slice(3)
    // For an ES module, an older version starts itself again, with the words that it has by then.
    const isRestarted = process.env[ADDED_REPORTER] === __filename
    if (!isRestarted) process.argv.splice(3, words.length, ...withMore(words, api.instructions.args))
    const beforeTests = (_: Command, command: Command): void => prepare(command, words, api)
    program.hook('preAction', api.guarded('results', beforeTests))
    return undefined
  })
}

function prepare(command: Command, words: string[], api: ListenerApi): void {
  if (command.name() !== 'test' || NO_RUN.some((name) => command.opts()[name]) || api.isBusy()) return
  if ((process.env[ADDED_REPORTER] || __filename) !== __filename) throw new Error('the variable is taken')
  process.env[ADDED_REPORTER] = __filename
  const flags = withoutFlag(withoutTargets(words, command.processedArgs[0]), NOT_FOR_RERUNS)
  const hasOwnShard = command.opts().shard !== undefined
  const { isPassive, again, shard } = api.instructions
  api.guarded('inputs', obey)(command, api)
  if (again) api.guarded('inputs', keepFirstOutput)(command, api)
  if (!isPassive || again) api.guarded('snapshots', obeyOnSnapshots)(command, Boolean(again?.update))
  startReporter = () => {
    // A test may start Playwright too.
    delete process.env[ADDED_REPORTER]
    const hearing = api.begin({ flags })
    if (shard && hasOwnShard) hearing.refuse('shard')
    // Only at a SIGINT does it stop its web server, and say which tests had not ended.
    process.once('SIGTERM', () => process.emit('SIGINT'))
    return new AddedReporter(api, hearing)
  }
}

function obey(command: Command, { instructions, mayBeEmpty }: ListenerApi): void {
  const { jobs, shard, replaces, targets } = instructions
  if (jobs) command.setOptionValue('workers', String(jobs))
  if (shard) command.setOptionValue('shard', `${shard.index}/${shard.count}`)
  if (mayBeEmpty) command.setOptionValue('passWithNoTests', true)
  if (replaces && targets.length > 0) command.processedArgs[0] = targets.map(filterFor)
  // The HTML reporter would serve its page after a failure, and wait.
  process.env.PLAYWRIGHT_HTML_OPEN = process.env.PW_TEST_HTML_REPORT_OPEN = 'never'
}

/** A filter is a regular expression, and a folder may be called `[id]` or `(shop)`. */
const filterFor = (target: string): string => (existsSync(target) ? escapedPattern(resolve(target)) : target)

/** A run empties its output folder, and its reporters may send the results somewhere. */
function keepFirstOutput(command: Command, { scratch }: ListenerApi): void {
  command.setOptionValue('output', join(scratch, 'playwright-output'))
  command.setOptionValue('reporter', 'line')
  command.setOptionValue('addReporter', undefined)
}

/**
 * Under `none` no missing screenshot is taken, and a missing ARIA snapshot passes. So a run that is not to update gets
 * the usual mode, in which a missing snapshot is written and fails. The reporter takes it away again.
 */
function obeyOnSnapshots(command: Command, updates: boolean): void {
  const flag = command.options.find(({ long }) => long === '--update-snapshots')
  // Before 1.50 the flag takes no mode.
  if (!flag?.optional) {
    command.setOptionValue('updateSnapshots', updates)
    return
  }
  const usual = flag.argChoices?.includes('default') ? 'default' : 'missing'
  command.setOptionValue('updateSnapshots', updates ? 'changed' : usual)
  command.setOptionValue('updateSourceMethod', updates ? 'overwrite' : 'patch')
}
