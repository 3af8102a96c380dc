import type { EntryFile } from './tool.js'

/** Cuts a file at each match of `heading`, whose group is a key. Undefined for a file that is one snapshot. */
export function textsByKey(
  text: string,
  heading: RegExp,
  unescaped = (key: string): string => key,
): (Pick<EntryFile, 'entries' | 'values'> & { header: string }) | undefined {
  const starts = [...text.matchAll(heading)]
  if (starts.length === 0 && text.trim().includes('\n')) return undefined
  const entries = new Map<string, string>()
  const values = new Map<string, string>()
  for (const [index, start] of starts.entries()) {
    const withGap = text.slice(start.index, starts[index + 1]?.index)
    const [key, entry] = [unescaped(start[1] as string), withGap.replace(/(\r?\n)\r?\n$/, '$1')]
    entries.set(key, entry)
    values.set(key, entry.slice(start[0].length))
  }
  return { header: text.slice(0, starts[0]?.index), entries, values }
}

/** `a: b: c`, `a: b` and `a`. */
export function prefixesOf(name: string, separator: RegExp): string[] {
  const pieces = name.split(separator)
  return pieces.map((_, index) => pieces.slice(0, pieces.length - index).join(''))
}

/** How many lines come before each entry. */
export function linesBefore({ entries }: EntryFile, text: string): Map<string, number> {
  const starts = new Map<string, number>()
  let position = 0
  let lines = 0
  for (const [key, entry] of entries) {
    for (const start = text.indexOf(entry, position); position < start; position++) if (text[position] === '\n') lines++
    starts.set(key, lines)
  }
  return starts
}
