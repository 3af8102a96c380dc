import { SESSION, type Setup } from '../../listener/protocol.js'
import { quote } from '../../text/shell.js'

// A shim stands before a program on PATH. It does nothing once goldgate has gone, since a build may remember its path.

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
