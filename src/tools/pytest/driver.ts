import { posix } from 'node:path'
import type { Driver } from '../driver.js'
import { HIDDEN_SITECUSTOMIZE, unmeasured } from '../python.js'
import { readReport } from '../report.js'
import { UPDATE_FLAG } from '../update-flag.js'
import { findPytest, pytestProgram } from './environment.js'
import { MPL_FAILURE } from './failures.js'
import choice from './listener/goldgate_choice.py?text'
import options from './listener/goldgate_options.py?text'
import progress from './listener/goldgate_progress.py?text'
import proof from './listener/goldgate_proof.py?text'
import plugin from './listener/goldgate_pytest.py?text'
import session from './listener/goldgate_session.py?text'
import unwritten from './listener/goldgate_unwritten.py?text'
import update from './listener/goldgate_update.py?text'
import values from './listener/goldgate_values.py?text'
import sitecustomize from './listener/sitecustomize.py?text'

const FILES = {
  'sitecustomize.py': sitecustomize + HIDDEN_SITECUSTOMIZE,
  'goldgate_session.py': session,
  'goldgate_pytest.py': plugin,
  'goldgate_progress.py': progress,
  'goldgate_proof.py': proof,
  'goldgate_update.py': update,
  'plugins/goldgate_pattern.py': `UPDATE_FLAG = ${JSON.stringify(UPDATE_FLAG.source)}`,
  'plugins/goldgate_options.py': options,
  'plugins/goldgate_choice.py': choice,
  'plugins/goldgate_unwritten.py': unwritten,
  'plugins/goldgate_values.py': values,
}

export const driver: Driver = {
  name: 'pytest',
  title: 'pytest',
  listener: {
    // PYTEST_PLUGINS would stop pytest wherever a script replaces PYTHONPATH, and the module is not found.
    library: {
      variable: 'PYTHONPATH',
      files: Object.fromEntries(Object.entries(FILES).map(([path, source]) => [path, unmeasured(source)])),
    },
    shims: ['pytest', 'python', 'python3', 'uv', 'poetry'],
  },
  find: findPytest,
  read: (run) => readReport(run, 'junit'),
  announcesTests: true,
  program: pytestProgram,
  rerun({ name, suite = '', message = '' }, file) {
    // tests.test_cart.TestTax.TestEuros
    const afterModule = `.${suite}.`.split(`.${posix.basename(file, '.py')}.`).slice(1)
    const classes = afterModule.at(-1)?.split('.').filter(Boolean) ?? []
    // Without its flag pytest-mpl compares nothing, and the test would pass.
    return [[file, ...classes, name].join('::'), ...(MPL_FAILURE.test(message) ? ['--mpl'] : [])]
  },
  isMendable: (failure) => /FILES DIFFER|_regression/i.test(failure),
  refusals: { jobs: 'Install pytest-xdist, or remove jobs.' },
}
