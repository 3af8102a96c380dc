import { join, posix } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { InstallError } from '../../model/errors.js'
import type { Shard } from '../../model/types.js'
import { onPath } from '../../process/on-path.js'
import { writeScratch } from '../../process/scratch.js'
import { drivenBy } from '../../run/drive.js'
import type { Runner } from '../context.js'
import { onPythonPath } from '../python.js'

/** pytest has no shards of its own. Whole files are dealt out, since a file's tests often share state. */
const shardPlugin = ({ index, count }: Shard): string => `
def pytest_collection_modifyitems(config, items):
    file = lambda item: item.nodeid.split('::')[0]
    own = set(sorted({file(item) for item in items})[${index - 1}::${count}])
    config.hook.pytest_deselected(items=[item for item in items if file(item) not in own])
    items[:] = [item for item in items if file(item) in own]
`

/** Gives the flags of whichever plugins are installed. Asking --help first would cost a start of pytest. */
const UPDATE_PLUGIN = `
import pytest

@pytest.hookimpl(hookwrapper=True)
def pytest_load_initial_conftests(parser, args):
    yield
    known = lambda *flags: [flag for flag in flags if not parser.parse_known_and_unknown_args([flag])[1]]
    args += known('--snapshot-update', '--inline-snapshot=create,fix', '--regen-all') or ['--collect-only']
    # Neither syrupy nor inline-snapshot can tell what is obsolete, or edit a file, from several processes.
    args += known('--numprocesses=0')
`

export const runPytest: Runner = drivenBy({
  title: 'pytest',
  find({ root, cwd, env }) {
    const inVenv = process.platform === 'win32' ? 'Scripts/pytest.exe' : 'bin/pytest'
    const own = [cwd, root]
      .flatMap((folder) => ['.venv', 'venv'].map((name) => join(folder, name, inVenv)))
      .find(isFile)
    const program = (env.VIRTUAL_ENV ? undefined : own) ?? onPath('pytest', env) ?? own
    if (!program)
      throw new InstallError(
        'pytest is neither on PATH nor in .venv. Install the project and its tests\' dependencies before this step, as with "pip install pytest".',
      )
    // Bytecode would be the only trace of the run in the checkout.
    return { program: [program], name: ['pytest'], env: { PYTHONDONTWRITEBYTECODE: '1' } }
  },
  format: 'junit',
  emptyCode: 5,
  invocation({ targets, args, jobs, shard }, report, scratch, { env }) {
    if (shard) writeScratch(scratch, 'goldgate_shard.py', shardPlugin(shard))
    return {
      args: [
        // Only the older family names each test's file. The verbosity keeps a diff whole.
        ...[
          `--junitxml=${report}`,
          '-o',
          'junit_family=xunit1',
          '-o',
          'junit_suite_name=pytest',
          '-o',
          'verbosity_assertions=2',
        ],
        ...(jobs && jobs > 1 ? [`--numprocesses=${jobs}`] : []),
        ...(shard ? ['-p', 'goldgate_shard'] : []),
        ...args,
        ...targets,
      ],
      env: shard && onPythonPath(scratch, env),
    }
  },
  rerun({ name, suite = '' }, file) {
    const classes =
      `.${suite}.`
        .split(`.${posix.basename(file, '.py')}.`)
        .slice(1)
        .at(-1)
        ?.split('.')
        .filter(Boolean) ?? []
    return [[file, ...classes, name].join('::')]
  },
  isMendable: (failure) => /FILES DIFFER|_regression/i.test(failure),
  update({ targets, args }, scratch, { env }) {
    writeScratch(scratch, 'goldgate_update.py', UPDATE_PLUGIN)
    return { args: ['-p', 'goldgate_update', ...args, ...targets], env: onPythonPath(scratch, env) }
  },
})
