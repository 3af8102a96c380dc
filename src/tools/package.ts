import { delimiter, join } from 'node:path'
import { foldersUpFrom, foldersUpToRoot, isFile } from '../checkout/paths.js'
import { InstallError } from '../model/errors.js'
import { type Environment, withOnPath } from '../process/environment.js'
import { onPath } from '../process/on-path.js'
import { at, textOf } from '../text/json.js'
import type { Context } from './context.js'
import type { Installed } from './driver.js'
import { manifestIn, namesPackage, packagesBelow } from './manifest.js'
import { type PackageManager, packageManagerIn } from './package-manager.js'

/** The project's Node, which need not be the one that runs the action. */
export const nodeOf = ({ env }: Context): string => onPath('node', env) ?? process.execPath

/** Yarn's Plug'n'Play has no node_modules, and only Yarn can start its programs. */
export const isPlugAndPlay = (context: Context): boolean =>
  foldersUpToRoot(context).some((folder) => isFile(join(folder, '.pnp.cjs')))

/** The variables under which tests find the packages' programs by name, as they do in a script. */
export function withPackagePrograms({ cwd, env }: Context): Environment {
  const folders = [...foldersUpFrom(cwd)].map((folder) => join(folder, 'node_modules', '.bin'))
  return withOnPath(env, folders.join(delimiter))
}

/** A package's program, started through Node so that it needs no shell on Windows. */
export async function installedPackage(
  name: string,
  context: Context,
  args: string[] = [],
  programName = name,
): Promise<Installed> {
  const manager = await packageManagerIn(context)
  const home = [...foldersUpFrom(context.cwd)]
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => isFile(join(folder, 'package.json')))
  const bin = home && manifestIn(home).bin
  const script = textOf(bin) ?? textOf(at(bin, programName))
  const yarn = isPlugAndPlay(context) && onPath('yarn', context.env)
  const global = onPath(programName, context.env)
  const program =
    home && script ? [nodeOf(context), join(home, script)] : yarn ? [yarn, programName] : global && [global]
  if (!program) throw new InstallError(`${name} is not installed. ${cureFor(name, manager, context)}`)
  return { command: [...program, ...args], name: manager.exec(programName), env: withPackagePrograms(context) }
}

function cureFor(name: string, manager: PackageManager, { cwd }: Context): string {
  const hasIt = (folder: string): boolean => namesPackage(name, folder)
  const inner = hasIt(cwd) ? undefined : packagesBelow(cwd).find((folder) => hasIt(join(cwd, folder)))
  if (inner)
    return `Only packages below this folder have it. Set working-directory to one, such as ${inner}, or run to "${manager.testAll}" for all.`
  return `Run "${manager.install}" before this step, or add it with "${manager.add(name)}".`
}
