import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { at, isObject } from '../../text/json.js'
import { commandLine } from '../../text/shell.js'
import { manifestIn, ownTestScript, packagesBelow } from '../manifest.js'
import { packageManagerIn } from '../package-manager.js'
import type { Project } from '../tool.js'

// test:unit, unit, spec, but not test:watch or pretest
const RUNS_TESTS = /^(?:tests?|specs?|unit)(?:$|[:_-])/
const NOT_FOR_CI = /watch|dev|debug|update|ui\b/

/** The setting for a package that has tests, but no `test` script. */
export async function scriptAdvice({ root, cwd, env }: Project): Promise<string | undefined> {
  if (!isFile(join(cwd, 'package.json'))) return undefined
  const manager = await packageManagerIn({ root, cwd })
  const manifest = manifestIn(cwd)
  const scripts = at(manifest, 'scripts')
  const names = Object.keys(isObject(scripts) ? scripts : {})
  const other = names.find((name) => name !== 'test' && RUNS_TESTS.test(name) && !NOT_FOR_CI.test(name))
  if (other) return `Set run to "${commandLine(manager.run(other))}".`
  const isWorkspace = manifest.workspaces !== undefined || isFile(join(cwd, 'pnpm-workspace.yaml'))
  const packages = isWorkspace ? packagesBelow(cwd) : []
  const hasTests = packages.some((folder) => ownTestScript(join(cwd, folder), env))
  return hasTests ? `Set run to "${manager.testAll}".` : undefined
}
