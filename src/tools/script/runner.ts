import { join } from 'node:path'
import { foldersUpFrom, repositoryPath, statOf } from '../../checkout/paths.js'
import { UsageError } from '../../model/errors.js'
import { withRemarks } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { succeeded } from '../../process/run.js'
import type { Command } from '../../run/listen/command-run.js'
import { type HeardResults, hear } from '../../run/listen/hear.js'
import { exitCodeOf, runTitle } from '../../run/logged.js'
import { needsOneOutput, runScript } from '../../run/script.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request, Runner, RunnerResults } from '../context.js'
import { loadDrivers } from '../drivers.js'
import {
  isOneCommand,
  manifestFaultIn,
  manifestIn,
  nearestPackage,
  ownTestScript,
  RUNNING_SCRIPT,
} from '../manifest.js'
import { isPlugAndPlay } from '../package.js'
import { packageManagerIn } from '../package-manager.js'
import { namesHeardTool } from '../table.js'
import { usable } from './manager.js'

export const runTestScript: Runner = async (request, outer) => {
  const folder = nearestPackage(outer)
  const fault = folder && manifestFaultIn(folder)
  if (fault) {
    const file = repositoryPath(outer.root, join(folder, 'package.json'))
    return {
      tests: [],
      problems: [{ message: `${file} is not valid JSON: ${fault}. Correct it, or set runner.`, file }],
    }
  }
  const text = folder && ownTestScript(folder, outer.env)
  if (!folder || !text)
    throw new UsageError('runner: script needs a test script in package.json. Add one, or set run to your command.')
  const own = await packageManagerIn({ ...outer, cwd: folder })
  const { manager, env, notes } = await usable(own, folder, outer)
  const line = commandLine(manager.run('test'))
  const context = { ...outer, env: { ...env, [RUNNING_SCRIPT]: folder } }
  const command: Command = {
    subject: 'The test script',
    script: { folder, name: 'test', text },
    start: (sinks, listening) =>
      listening.log.group(runTitle(listening, line), () => {
        const spec = { ...sinks, timeout: request.timeout, oneOutput: needsOneOutput(text, 'auto', listening) }
        return runScript(line, spec, { ...listening, cwd: folder })
      }),
  }
  const isOneTool = isOneCommand(text) && namesHeardTool(text)
  const whole = await hear(command, { isPassive: false, replaces: isOneTool }, request, context)

  const { logged, ...results } = { ...whole, commandLine: line }
  if (whole.heard.length === 0 && logged) {
    const isMissing = !succeeded(logged.exit) && lacksPackages(folder, context)
    const missing = isMissing
      ? [{ message: `The packages are not installed. Run "${own.install}" before this step.` }]
      : []
    const problems = [...missing, ...(await unheardProblems(whole, request, line))]
    return withRemarks({ ...results, problems, exitCode: exitCodeOf(logged) }, { notes })
  }
  // With it, a suite of the baseline that has vanished is a problem.
  const mayGiveUp = !isOneTool && request.tests.length + request.args.length === 0
  return withRemarks<RunnerResults>({ ...results, exitCode: mayGiveUp ? exitCodeOf(logged) : undefined }, { notes })
}

function lacksPackages(folder: string, context: Context): boolean {
  const { dependencies, devDependencies, workspaces } = manifestIn(folder)
  const areInstalled = [...foldersUpFrom(folder)].some((own) => statOf(join(own, 'node_modules')))
  return Boolean(dependencies ?? devDependencies ?? workspaces) && !areInstalled && !isPlugAndPlay(context)
}

/** The problems of a script that was only read, as `run` is. */
async function unheardProblems(results: HeardResults, request: Request, line: string): Promise<Problem[]> {
  const { tests, problems, logged } = results
  const titles = (await loadDrivers()).map(({ title }) => title).join(', ')
  const hasPassed = logged !== undefined && succeeded(logged.exit)
  if (tests.length === 0) {
    if (!hasPassed || !problems.some(({ code }) => code === 'unknown-format')) return problems
    const cure = `Have it print TAP, or set run to "${line}" and results to the report that it writes.`
    return [{ message: `The test script passed, but started none of ${titles}, and printed no results. ${cure}` }]
  }
  const given = {
    tests: request.tests.length > 0,
    args: request.args.length > 0,
    jobs: request.jobs !== undefined,
    shard: request.shard !== undefined,
    retries: request.retries > 0,
  }
  const unused = Object.entries(given).flatMap(([name, isGiven]) => (isGiven ? name : []))
  if (unused.length === 0) return problems
  const cure = `Remove that, and set run to a command with the tool's own flags, as in "${line} -- FLAGS".`
  const message = `The test script cannot take ${unused.join(' or ')}, since it starts none of ${titles}. ${cure}`
  return [...problems, { message, testsRan: true }]
}
