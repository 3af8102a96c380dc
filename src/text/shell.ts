/** Quotes exactly as Python's shlex.quote does, because Turnt's commands depend on that spelling. */
export function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`
}

export function commandLine(words: readonly string[]): string {
  return words.map(quote).join(' ')
}

/** As a regular expression that matches just this text. */
export const escapedPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
