import { withRemarks } from '../../model/results.js'
import { succeeded } from '../../process/run.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Runner } from '../../tools/context.js'
import type { Driver } from '../../tools/driver.js'
import { isOneCommand, ownTestScript } from '../../tools/manifest.js'
import { withPackagePrograms } from '../../tools/package.js'
import { namesHeardTool } from '../../tools/table.js'
import { withEnding } from '../ending.js'
import { runLogged, runTitle } from '../logged.js'
import { runScript } from '../script.js'
import type { Command } from './command-run.js'
import { hear } from './hear.js'

/** The runner that starts this tool alone. */
export function startingDirectly(driver: Driver): Runner {
  return async (request, outer) => {
    const { command: words, name, env, notes } = await driver.find(outer)
    const context = { ...outer, env: { ...outer.env, ...env } }
    const { timeout } = request
    const script = plainScriptOf(driver, context)
    const title = runTitle(context, script ?? commandLine([...name, ...request.args, ...request.tests]))
    const command: Command = {
      subject: driver.title,
      start: (sinks, own, standIns) =>
        own.log.group(title, () => {
          if (script) return runScript(script, { ...sinks, timeout }, own)
          const [first = '', ...args] = words
          const [command = '', ...lead] = standIns[first] ?? [first]
          return runLogged({ ...sinks, command, args: [...lead, ...args], timeout }, own)
        }),
    }
    const surroundings = script ? { ...context, env: withPackagePrograms(context) } : context
    const results = await hear(command, { isPassive: false, replaces: true, program: name }, request, surroundings)
    const { heard, logged } = results
    if (heard.length > 0 || !logged) return withRemarks(results, { notes })
    const empty = withRemarks({ tests: [], problems: [], notes }, { notes: results.notes })
    if (!succeeded(logged.exit)) return withEnding(empty, driver.title, logged)
    const message = `${driver.title} wrote no report. Check args for a flag that keeps it from running tests.`
    return withRemarks(empty, { problems: [{ message }] })
  }
}

/** A `test` script that does nothing but start this tool has the flags and variables that the tests need. */
function plainScriptOf({ name }: Driver, context: Context): string | undefined {
  const script = ownTestScript(context.cwd, context.env)
  return script && namesHeardTool(script, name) && isOneCommand(script) ? script : undefined
}
