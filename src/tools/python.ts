import { delimiter } from 'node:path'
import type { Environment } from '../process/environment.js'

/** The end of a sitecustomize.py. It leaves the path, and loads the module of that name which it hides, if any. */
export const HIDDEN_SITECUSTOMIZE = `
sys.path[:] = [part for part in sys.path if os.path.abspath(part) != os.path.dirname(os.path.abspath(__file__))]
this = sys.modules.pop('sitecustomize', None)
try:
    import sitecustomize
except ImportError:
    sys.modules['sitecustomize'] = this
`

export function onPythonPath(folder: string, env: Environment): Environment {
  return { PYTHONPATH: [folder, env.PYTHONPATH].filter(Boolean).join(delimiter) }
}

/** The same code, under a name that is no file's. coverage.py would count it among the project's own. */
export const unmeasured = (source: string): string => `exec(compile(${JSON.stringify(source)}, "<goldgate>", "exec"))\n`
