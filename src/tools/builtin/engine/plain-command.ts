import { constants } from 'node:fs'
import { resolve } from 'node:path'
import { allows, isFile } from '../../../checkout/paths.js'

/** A word that needs no expansion, made of safe characters, single quotes and the `"'"` of Python's quoting. */
const WORD = String.raw`(?:[\w@%+=:,./-]|'[^'\n]*'|"'")+`
/** A pipe, a redirection that cannot fail, a file for stdin, or a word. */
const TOKEN = new RegExp(
  String.raw`[ \t]*(?:(\|)(?!\|)|(?:2>&1|2?> ?/dev/null)(?![^ \t|])|< ?([\w./+-]+)(?![^ \t|])|(${WORD})(?![^ \t|]))`,
  'y',
)
const MAX_LENGTH = 4096

/** What POSIX shells and bash run themselves, though a program of the same name may be on PATH. */
const BUILTINS = new Set(
  `. alias bg bind break builtin caller case cd chdir command compgen complete compopt continue coproc declare dirs disown
  do done echo elif else enable esac eval exec exit export false fc fg fi for function getopts hash help history if in
  jobs kill let local logout mapfile popd printf pushd pwd read readarray readonly return select set shift shopt source
  suspend test then time times trap true type typeset ulimit umask unalias unset until wait while`.split(/\s+/),
)

/**
 * Tells the commands that only start programs, which need no shell of their own: they can neither change
 * the shell that runs them nor make it print an error.
 */
export class PlainCommands {
  private readonly found = new Map<string, boolean>()

  constructor(private readonly path: string | undefined) {}

  /** How many programs the command starts, or 0 if it is not plain. */
  programsIn(whole: string, directory: string): number {
    const command = whole.trimEnd()
    let programs = 0
    let expectsProgram = true
    for (TOKEN.lastIndex = 0; TOKEN.lastIndex < command.length; ) {
      const token = command.length < MAX_LENGTH ? TOKEN.exec(command) : null
      if (!token) return 0
      const [, pipe, input, word] = token
      if (expectsProgram && !this.isProgram(word ?? '', directory)) return 0
      if (input && !isFileThatAllows(resolve(directory, input), constants.R_OK)) return 0
      if (expectsProgram) programs++
      expectsProgram = pipe !== undefined
    }
    return expectsProgram || /[^ \t]/.test(whole.slice(command.length)) ? 0 : programs
  }

  private isProgram(word: string, directory: string): boolean {
    if (!/^[\w./][\w./+-]*$/.test(word) || BUILTINS.has(word)) return false
    if (word.includes('/')) return isFileThatAllows(resolve(directory, word), constants.X_OK)
    const key = `${directory}\0${word}`
    if (!this.found.has(key)) {
      this.found.set(
        key,
        this.path?.split(':').some((folder) => isFileThatAllows(resolve(directory, folder, word), constants.X_OK)) ??
          false,
      )
    }
    return this.found.get(key) as boolean
  }
}

const isFileThatAllows = (file: string, mode: number): boolean => isFile(file) && allows(file, mode)
