import { join } from 'node:path'
import { contentOf, foldersUpToRoot, isFile, isInside, repositoryPath, textIn } from '../../checkout/paths.js'
import type { Start } from '../../listener/protocol.js'
import { InstallError } from '../../model/errors.js'
import { withOnPath } from '../../process/environment.js'
import { onPath } from '../../process/on-path.js'
import { outputOf } from '../../process/output.js'
import { at, isObject, textsIn } from '../../text/json.js'
import { parseToml } from '../../text/toml.js'
import type { Context } from '../context.js'
import type { Installed } from '../driver.js'

const PROGRAMS = process.platform === 'win32' ? 'Scripts' : 'bin'
const LAUNCHER = join(PROGRAMS, process.platform === 'win32' ? 'pytest.exe' : 'pytest')

// Bytecode would be the only trace of the run in the checkout.
const QUIET = { PYTHONDONTWRITEBYTECODE: '1' }
const PIP_CURE = 'Install the project and its tests\' dependencies before this step, as with "pip install pytest".'

/** pytest in the project's own environment: the active one, a .venv, Poetry's or uv's. Failing those, the one on PATH. */
export function findPytest(context: Context): Installed {
  const manager = managerOf(foldersUpToRoot(context))
  return inEnvironment(manager, context) ?? underUv(manager, context) ?? fromPath(manager, context)
}

/** For a run inside the user's own command, whose shell may not have pytest on PATH. */
export function pytestProgram({ command: [python = ''], cwd }: Start, { root, env }: Context): string[] {
  if (isInside(root, python)) return [repositoryPath(cwd, python), '-m', 'pytest']
  return onPath('pytest', env) ? ['pytest'] : [python, '-m', 'pytest']
}

function inEnvironment(manager: Manager | undefined, context: Context): Installed | undefined {
  const { cwd, env } = context
  const hasPytest = (venv: string | undefined): venv is string => venv !== undefined && isFile(join(venv, LAUNCHER))
  const inProject = foldersUpToRoot(context).flatMap((folder) => [join(folder, '.venv'), join(folder, 'venv')])
  let venv = [env.VIRTUAL_ENV, ...inProject].find(hasPytest)
  if (!venv && manager?.name === 'poetry') venv = poetrysOwn(context)
  if (!hasPytest(venv)) return undefined
  const launcher = join(venv, LAUNCHER)
  const byHand = venv === env.VIRTUAL_ENV ? 'pytest' : repositoryPath(cwd, launcher)
  return {
    command: launching(launcher),
    name: manager ? [manager.name, 'run', 'pytest'] : [byHand],
    env: { ...withOnPath(env, join(venv, PROGRAMS)), ...QUIET, VIRTUAL_ENV: venv },
  }
}

function underUv(manager: Manager | undefined, { env }: Context): Installed | undefined {
  const uv = onPath('uv', env)
  if (manager?.name !== 'uv' || !uv) return undefined
  const words = [...flagsThatInstallPytest(manager.folder), 'pytest']
  // With --frozen it leaves the lock file alone.
  return { command: [uv, 'run', '--frozen', ...words], name: ['uv', 'run', ...words], env: QUIET }
}

function fromPath(manager: Manager | undefined, { env }: Context): Installed {
  const launcher = onPath('pytest', env)
  const cure = manager ? `Run "${manager.install}" before this step.` : PIP_CURE
  if (!launcher) throw new InstallError(`pytest is neither on PATH nor in the project's environment. ${cure}`)
  const notes = manager && [`${manager.title} has no environment with pytest here, so the one on PATH ran. ${cure}`]
  return { command: launching(launcher), name: ['pytest'], env: QUIET, notes }
}

interface Manager {
  name: 'uv' | 'poetry'
  title: string
  install: string
  folder: string
}

function managerOf(folders: string[]): Manager | undefined {
  for (const folder of folders) {
    if (isFile(join(folder, 'uv.lock'))) return { name: 'uv', title: 'uv', install: 'uv sync', folder }
    if (isFile(join(folder, 'poetry.lock')) || /^\[tool\.poetry\b/m.test(textIn(join(folder, 'pyproject.toml'))))
      return { name: 'poetry', title: 'Poetry', install: 'poetry install', folder }
  }
  return undefined
}

/** Poetry keeps its environments outside the project. */
function poetrysOwn({ cwd, env }: Context): string | undefined {
  const poetry = onPath('poetry', env)
  return poetry && outputOf(poetry, ['env', 'info', '--path'], { cwd, env, timeout: 60_000 })
}

/** `uv run` installs only the dev group, and a project may list pytest in another group or in an extra. */
function flagsThatInstallPytest(folder: string): string[] {
  const project = parseToml(textIn(join(folder, 'pyproject.toml')))
  const listing = (...path: string[]): string[] => {
    const lists = at(project, ...path)
    const hasPytest = (list: unknown): boolean => textsIn(list).some((line) => /^pytest\b/.test(line))
    return Object.entries(isObject(lists) ? lists : {}).flatMap(([name, list]) => (hasPytest(list) ? name : []))
  }
  const [groups, extras] = [listing('dependency-groups'), listing('project', 'optional-dependencies')]
  if (groups.includes('dev')) return []
  return groups[0] ? [`--group=${groups[0]}`] : extras.slice(0, 1).map((extra) => `--extra=${extra}`)
}

/** pipx starts Python with -E, under which no listener is loaded. */
function launching(launcher: string): string[] {
  const python = /^#!(\S+python[\d.]*) -E\n/.exec(contentOf(launcher)?.toString('latin1', 0, 1024) ?? '')?.[1]
  return python ? [python, launcher] : [launcher]
}
