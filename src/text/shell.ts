/** Quotes exactly as Python's shlex.quote does, because Turnt's commands depend on that spelling. */
export function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`
}

export function commandLine(words: readonly string[]): string {
  return words.map(quote).join(' ')
}

/** A path that would be taken for a flag or an exclusion starts with `./`. */
export const asArgument = (path: string): string => path.replace(/^(?=[-!])/, './')

/** For the shell that runs a snapshot test, which on Windows is cmd.exe. That expands `%` even within quotes. */
export function shellWord(word: string): string {
  if (process.platform !== 'win32') return quote(word)
  return /^[\w@+:.\\/-]+$/.test(word) ? word : `"${word.replaceAll('%', '"^%"')}"`
}
