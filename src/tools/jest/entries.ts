/** One named snapshot in a file of many. */
export interface Entry {
  key: string
  text: string
}

export interface EntryFile {
  header: string
  entries: Entry[]
  /** The file's text with these entries. */
  join(entries: Entry[]): string
}

// Jest, Vitest and node:test escape every backtick within a value, so no value can hold such a line.
const EXPORT = /^exports\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm
// syrupy indents every line of a value.
const AMBER = /^# name: (.*?)\r?$/gm

/** Undefined for a file that is one snapshot. */
export function entriesOf(path: string, text: string): EntryFile | undefined {
  const isAmber = path.endsWith('.ambr')
  if (!isAmber && !/\.snap(?:shot)?$/.test(path)) return undefined
  const starts = [...text.matchAll(isAmber ? AMBER : EXPORT)]
  if (text.startsWith('---') || (starts.length === 0 && text.trim().includes('\n'))) return undefined
  const entries = starts.map((found, index) => ({
    key: isAmber ? (found[1] as string) : (found[1] as string).replace(/\\(.)/gs, '$1'),
    text: text.slice(found.index, starts[index + 1]?.index).replace(/(\r?\n)\r?\n$/, '$1'),
  }))
  const header = text.slice(0, starts[0]?.index)
  const gap = isAmber ? '' : text.includes('`;\r\n') ? '\r\n' : '\n'
  return { header, entries, join: (some) => header + some.map((entry) => entry.text).join(gap) }
}

/** The names that a test with this entry may have, the longest first. A key ends in a counter, and maybe in a hint. */
export function testNamesIn(path: string, key: string): string[] {
  const [bare, separator] = path.endsWith('.ambr')
    ? [key.replace(/\.\d+$/, ''), /(?=\[)/]
    : [key.replace(/ \d+$/, ''), /(?=: | > )/]
  const pieces = bare.split(separator)
  return pieces.map((_, index) => pieces.slice(0, pieces.length - index).join(''))
}
