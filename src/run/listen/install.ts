import { chmodSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { basename, delimiter, dirname, join } from 'node:path'
import { isInside, realPathOf, withSlashes } from '../../checkout/paths.js'
import preload from '../../listener/preload.ts?listener'
import type { Setup } from '../../listener/protocol.js'
import { cacheFolder, writeScratch } from '../../process/scratch.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import type { Context } from '../../tools/context.js'
import type { Driver } from '../../tools/driver.js'
import { BASH_START, bashStart, divertingShim, restoringPythonShim, restoringShim } from './shims.js'

/** Node leaves what is under node_modules out of the project's coverage. */
const LISTENERS = 'listeners/node_modules'

/** The listeners as they lie in one folder. */
export interface Installation {
  setup: Setup
  /** The variable that a program's shim puts back, by the program's name. */
  restores: Record<string, string>
  /** The words that start Node in the place of a program, by the program's name. */
  standIns: Record<string, string[]>
  /** By their paths from the folder. */
  files: Record<string, string>
}

/**
 * Puts the listeners in the cache, or failing that in `scratch`. They must outlast the run: a daemon that the
 * command starts keeps its variables, and Node will not start if a preload is missing.
 */
export function installListeners(drivers: Driver[], scratch: string, { root, env }: Context): Installation {
  const version = fingerprintOf(Object.entries(installationIn('', drivers).files).flat())
  const cached = join(cacheFolder(env), LISTENERS, version)
  const isUsable = !isInside(root, realPathOf(cached)) && !cached.slice(2).includes(delimiter)
  try {
    if (isUsable) return installIn(cached, drivers)
  } catch {
    // The cache cannot be written.
  }
  return installIn(join(scratch, LISTENERS), drivers)
}

function installIn(home: string, drivers: Driver[]): Installation {
  const installation = installationIn(home, drivers)
  const isWhole = (): boolean => Object.keys(installation.files).every((path) => existsSync(join(home, path)))
  if (isWhole()) return installation
  mkdirSync(dirname(home), { recursive: true })
  // Another goldgate may be installing them too, and must see all or none.
  const staged = mkdtempSync(`${home}-`)
  try {
    for (const [path, text] of Object.entries(installation.files))
      chmodSync(writeScratch(join(staged, dirname(path)), basename(path), text), text.startsWith('#!') ? 0o755 : 0o644)
    // The command may run a step as another user.
    chmodSync(staged, 0o755)
    renameSync(staged, home)
  } catch (error) {
    rmSync(staged, { recursive: true, force: true })
    if (!isWhole()) throw error
  }
  return installation
}

function installationIn(home: string, drivers: Driver[]): Installation {
  const nodeOptions = {
    name: 'NODE_OPTIONS',
    value: `--require ${JSON.stringify(withSlashes(join(home, 'preload.cjs')))}`,
    separator: ' ',
  }
  const own: Installation = { setup: { variables: [nodeOptions], shims: {} }, restores: {}, standIns: {}, files: {} }
  const addShim = (program: string, textFor: (folder: string) => string): void => {
    if (process.platform === 'win32') return
    own.setup.shims[program] = join(home, 'shims', program)
    own.files[`shims/${program}/${program}`] = textFor(join(home, 'shims', program))
  }
  own.files['preload.cjs'] = preload
  // A package.json above the cache must not decide what these files are.
  own.files['package.json'] = '{}'
  addShim('node', (folder) => restoringShim('node', folder, nodeOptions))
  own.restores.node = nodeOptions.name
  for (const { name, listener } of drivers) {
    const { node, library, shims = [], standIn } = listener
    if (node) own.files[`tools/${name}.cjs`] = node
    if (library) {
      const variable = { name: library.variable, value: join(home, name), separator: delimiter }
      own.setup.variables.push(variable)
      for (const [path, text] of Object.entries(library.files)) own.files[`${name}/${path}`] = text
      for (const program of shims) {
        addShim(program, (folder) => restoringPythonShim(program, folder, variable))
        own.restores[program] = variable.name
      }
    }
    if (standIn) {
      const { program, subcommand } = standIn
      const words = [process.execPath, '--require', join(home, 'preload.cjs'), join(home, 'stand-ins', program)]
      own.files[`stand-ins/${program}`] = ''
      own.files[`shims/${program}/${BASH_START}`] = bashStart(join(home, 'shims', program))
      own.standIns[program] = words
      addShim(program, (folder) => divertingShim(program, folder, subcommand, words))
    }
  }
  return own
}
