import { homedir } from 'node:os'
import { resolve } from 'node:path'
import type { Environment } from '../process/environment.js'

// How a command or a script spells a path that does not depend on the working directory.

const START = String.raw`(?<=^|[\s"'\x60=:;,([<>!|&@])`
// ~, $HOME, ${HOME} or $(dirname "$0")
const BASE = String.raw`~|\$\w+|\$\{[^}\s]+\}|\$\(dirname [^\n]*?\)+`
// /usr/bin/tool, ~/bin/tool or "$HOME"/bin/tool
const MENTION = new RegExp(String.raw`${START}(?:("?)(${BASE})\1)?(/[\p{L}\p{N}_.@+-][\p{L}\p{M}\p{N}_.@+~/-]*)`, 'gu')

// PATH=~/bin:$PATH
export const SEARCH_PATH_SET = /\b(?:LD_LIBRARY_)?PATH=\S+/g

/**
 * Replaces each path in a text, if `replace` gives another. In a script from `ownFolder`, a variable that is not set
 * is taken for that folder, as `$basedir` is in a package manager's shim.
 */
export function replacePaths(
  text: string,
  { env, ownFolder }: { env: Environment; ownFolder?: string },
  replace: (path: string, spelling: string, isGuess: boolean) => string | undefined,
): string {
  return text.replace(MENTION, (spelling: string, _quote: string, base: string | undefined, rest: string) => {
    const name = base?.replace(/^\$\{?|\}$/g, '')
    // A script may change its folder.
    if (name === 'PWD' || name === 'OLDPWD') return spelling
    const known = name === undefined ? '' : name === '~' ? (env.HOME ?? homedir()) : env[name]
    const start = known ?? ownFolder
    if (start === undefined || !(start + rest).startsWith('/')) return spelling
    const other = replace(resolve(start + rest), spelling, known === undefined)
    return other === undefined ? spelling : other + (rest.endsWith('/') ? '/' : '')
  })
}
