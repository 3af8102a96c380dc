import { join } from 'node:path'
import { split } from 'shlex'
import { expandGlobs } from '../checkout/globs.js'
import { type Folders, foldersUpFrom, isFile } from '../checkout/paths.js'
import { InstallError } from '../model/errors.js'
import { onPath } from '../process/on-path.js'
import type { Installed } from '../run/driver.js'
import { at, textOf } from '../text/json.js'
import type { Context } from './context.js'
import { manifestIn } from './manifest.js'

/** Options whose value is the next word, among those that a test script is likely to have. */
const TAKES_VALUE =
  /^(?:-[cr]|--(?:config|import|require|(?:experimental-)?loader|env-file|env|environment|project|projects|selectProjects|root|rootDir|dir|mode|pool|maxWorkers|testTimeout|conditions|test-(?:timeout|concurrency)))$/
/** What goldgate decides for itself. */
const DROPPED =
  /^(?:run|watch|-u|--(?:run|watch|watchAll|update|updateSnapshot|test|test-update-snapshots|(?:test-)?reporter(?:-destination)?=.*))$/

/** What the `test` script gives this tool, if it is one plain command that starts it. */
export function fromTestScript(tool: string, { cwd }: Folders): Pick<Installed, 'env' | 'args' | 'targets'> {
  const script = textOf(at(manifestIn(cwd), 'scripts', 'test')) ?? ''
  let words: string[] = []
  try {
    if (!/[&|;<>$`]/.test(script)) words = split(script).filter((word) => word !== 'cross-env' && word !== 'npx')
  } catch {
    // An open quote is for npm to complain of.
  }
  const start = words.findIndex((word) => !/^\w+=/.test(word))
  if (words[start] !== tool || (tool === 'node' && !words.includes('--test'))) return {}
  const rest = words.slice(start + 1)
  const isReporter = (word = ''): boolean => /^--(?:test-)?reporter(?:-destination)?$/.test(word)
  const kept = rest
    .map((word, index) => ({ word, isValue: TAKES_VALUE.test(rest[index - 1] ?? '') }))
    .filter(({ word }, index) => !DROPPED.test(word) && !isReporter(word) && !isReporter(rest[index - 1]))
  const targets = kept.filter(({ word, isValue }) => !isValue && !word.startsWith('-')).map(({ word }) => word)
  return {
    env: Object.fromEntries(
      words.slice(0, start).map((word) => [word.slice(0, word.indexOf('=')), word.slice(word.indexOf('=') + 1)]),
    ),
    args: kept.filter(({ word, isValue }) => isValue || word.startsWith('-')).map(({ word }) => word),
    // The shell would have expanded them.
    targets: targets.flatMap((word) => (word.includes('*') ? expandGlobs('tests', [word], cwd).paths : word)),
  }
}

/** The project's Node, which need not be the one that runs the action. */
export const nodeOf = ({ env }: Context): string => onPath('node', env) ?? process.execPath

/** A package's program, started through Node so that it needs no shell on Windows. */
export function installedPackage(name: string, context: Context): Installed {
  const home = [...foldersUpFrom(context.cwd)]
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => isFile(join(folder, 'package.json')))
  const bin = home && manifestIn(home).bin
  const script = textOf(bin) ?? textOf(at(bin, name))
  const global = onPath(name, context.env)
  const program = home && script ? [nodeOf(context), join(home, script)] : global && [global]
  if (!program)
    throw new InstallError(
      `${name} is not installed. Run "npm ci" before this step, or add it with "npm install --save-dev ${name}".`,
    )
  return { program, name: ['npx', name], ...fromTestScript(name, context) }
}
