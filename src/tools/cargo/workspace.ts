import { entering } from '../../checkout/paths.js'
import { describedTarget, type Target } from '../../formats/rust/target.js'
import { InstallError } from '../../model/errors.js'
import { onPath } from '../../process/on-path.js'
import { runProcess } from '../../process/run.js'
import { at, objectsIn, parseJson, textOf } from '../../text/json.js'
import { commandLine } from '../../text/shell.js'
import type { Context } from '../context.js'
import type { CargoArgs } from './args.js'

export interface Workspace {
  /** Paths in panics and compiler errors start here. */
  root: string
  targets: Target[]
}

/** Without metadata the run goes ahead, and cargo itself says what is wrong. */
export async function readWorkspace(args: CargoArgs, { cwd, env, signal }: Context): Promise<Workspace> {
  if (!onPath('cargo', env)) throw new InstallError('cargo is not on PATH. Install a Rust toolchain before this step.')
  const stdout: Buffer[] = []
  await runProcess({
    command: 'cargo',
    args: [...args.toolchain, 'metadata', '--no-deps', '--format-version=1', ...args.manifest],
    cwd,
    env,
    signal,
    onStdout: (chunk) => stdout.push(chunk),
    onStderr: () => {},
  })
  const metadata = parseJson(Buffer.concat(stdout).toString())
  const targets = objectsIn(at(metadata, 'packages')).flatMap(({ name, manifest_path, targets }) =>
    objectsIn(targets).map((target) => describedTarget(String(name), String(manifest_path), target)),
  )
  return { root: textOf(at(metadata, 'workspace_root')) ?? cwd, targets }
}

/** How a rerun starts, from the repository's root. cargo finds its settings from the folder that it starts in. */
export function rerunPrefix(subcommand: string[], args: CargoArgs, { root, cwd }: Context): string {
  const command = commandLine(['cargo', ...args.toolchain, ...subcommand, ...args.options])
  return entering(root, cwd) + command
}
