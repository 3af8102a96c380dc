import { git } from '../../checkout/git.js'
import { SESSION, type Setup } from '../../listener/protocol.js'
import { quote } from '../../text/shell.js'
import { unmeasured } from '../../tools/python.js'

// A shim stands before a program on PATH. It does nothing once goldgate has gone, since a build may remember its path.

const ASKS_WHERE = 'which|command -v|type -[pP]'
const SCRIPT_FILES = [
  ...['*[Mm]akefile', '*[Jj]ustfile', '*package.json', '*.env*', 'bin/*', 'script/*', 'scripts/*'],
  ...['*.mk', '*.sh', '*.bash', '*.toml', '*.ini', '*.cfg', '*Taskfile*'],
]

/** Sets `rest` to PATH without the shim's own folder. */
const otherFolders = (folder: string): string => `#!/bin/sh
own=${quote(folder)} rest=:$PATH:
while case $rest in *:"$own":*) ;; *) false ;; esac; do rest=\${rest%%:"$own":*}:\${rest#*:"$own":}; done
rest=\${rest#:} rest=\${rest%:}
listening() { case $PATH: in */${SESSION}:*) ;; *) false ;; esac; }
`

/** For a script such as `NODE_OPTIONS=--no-warnings tool`, which replaces the variable that loads the listeners. */
export function restoringShim(program: string, folder: string, variable: Setup['variables'][number]): string {
  const { name, value, separator } = variable
  // It leaves PATH, or a version manager's own shim could lead back to it.
  return `${otherFolders(folder)}case $${name} in
  *${quote(value)}*) ;;
  *) if listening; then ${name}=${quote(value)}\${${name}:+${quote(separator)}$${name}}; export ${name}; fi ;;
esac
PATH=$rest
exec ${quote(program)} "$@"
`
}

/**
 * The same for a Python program, which may also be given to Python by its path: `coverage run $(which tool)`. The
 * shell's part is then a string, and the rest runs the real program, with the listeners from the variable's folder.
 */
export function restoringPythonShim(program: string, folder: string, variable: Setup['variables'][number]): string {
  const [shebang, ...script] = restoringShim(program, folder, variable).split('\n')
  const python = `import os, runpy, shutil, sys
listeners = ${JSON.stringify(variable.value)}
if listeners not in os.environ.get(${JSON.stringify(variable.name)}, ""):
    with open(os.path.join(listeners, "sitecustomize.py"), encoding="utf-8") as file:
        exec(file.read(), {"__file__": file.name, "__name__": "sitecustomize"})
folders = [own for own in os.get_exec_path() if own != ${JSON.stringify(folder)}]
sys.argv[0] = shutil.which(${JSON.stringify(program)}, path=os.pathsep.join(folders))
runpy.run_path(sys.argv[0], run_name="__main__")
`
  return `${shebang}\n""":"\n${script.join('\n')}"""\n${unmeasured(python)}`
}

/**
 * Without the shims that would do more harm than good. A script that asks where a program is may go on to its folder,
 * as in `$(dirname $(which python))/pip`. It can have the true answer, unless some script also names the variable that
 * the program's shim `restores`.
 */
export function withoutUnwantedShims(
  setup: Setup,
  restores: Record<string, string>,
  script: string,
  root: string,
): Setup {
  const variables = setup.variables.map(({ name }) => name)
  const found = git(root, ['grep', '-hIE', [ASKS_WHERE, ...variables].join('|'), '--', ...SCRIPT_FILES])
  const lines = `${script}\n${found ?? ''}`
  const isUnwanted = (program: string): boolean => {
    const variable = restores[program]
    return (
      variable !== undefined && !lines.includes(variable) && new RegExp(`(${ASKS_WHERE}) +${program}\\b`).test(lines)
    )
  }
  return {
    ...setup,
    shims: Object.fromEntries(Object.entries(setup.shims).filter(([program]) => !isUnwanted(program))),
  }
}

/** Starts `standIn` if the first word that is no flag is `subcommand`, and otherwise the program. */
export function divertingShim(program: string, folder: string, subcommand: string, standIn: string[]): string {
  return `${otherFolders(folder)}for word; do
  case $word in
    -*) ;;
    ${quote(subcommand)}) if listening; then exec ${standIn.map(quote).join(' ')} "$@"; fi; break ;;
    *) break ;;
  esac
done
BASH_ENV=\${BASH_ENV:-$own/${BASH_START}}; export BASH_ENV
exec "$(PATH=$rest; command -v ${quote(program)})" "$@"
`
}

/** The program may run a script under bash, with its own copy first on PATH. This file puts the shim first again. */
export const BASH_START = 'start.bash'
export const bashStart = (folder: string): string =>
  `case $PATH: in */${SESSION}:*) PATH=${quote(folder)}:$PATH ;; esac\n`
