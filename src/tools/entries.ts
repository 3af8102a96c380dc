/** How a tool keeps many snapshots in one file. */
export interface EntryFormat {
  /** The paths of such files. */
  paths: RegExp
  /** How each starts, where the headings alone could mislead. */
  start?: RegExp
  /** Starts an entry, and no value can hold it. Its group is the key. It has the flag `g`. */
  heading: RegExp
  /** The lines of an entry that are the same whatever its value. It has the flag `g`. */
  frame?: RegExp
  /** A backslash in a key escapes the next character. */
  escapesKeys?: true
  /** The names that the test of an entry may have, the longest first. */
  testNamesIn(key: string): string[]
  twin?: TwinFormat
}

/** The binary file that a tool really compares with, where the file of entries only says the same in words. */
export interface TwinFormat {
  pathOf(readable: string): string
  /** Its entries by their keys. Undefined if it is not in a form that goldgate knows. */
  split(content: Buffer): Map<string, unknown> | undefined
  /** A file of entries that were split from these `sources`. */
  join(entries: unknown[], sources: Buffer[]): Buffer
}

/** One snapshot in a file of many. Lines count from 0, and `end` is the first that is not its own. */
export interface Entry {
  text: string
  /** The text without its heading. */
  value: string
  start: number
  end: number
  /** Where it starts if the blank line above it is counted. */
  startOfGap: number
}

export interface EntryFile {
  /** All that is above the first entry. */
  header: string
  entries: Map<string, Entry>
  /** Of two entries with one key, only the last is among `entries`. */
  hasRepeatedKey: boolean
}

const ENDS_IN_BLANK_LINE = /(?:^|\n)\r?\n$/

export function isInFormat({ paths, start, heading }: EntryFormat, path: string, text: string): boolean {
  return paths.test(path) && (start?.test(text) ?? true) && text.search(heading) >= 0
}

/** Undefined for a text that has no entry, and is more than a header. */
export function parseEntries(text: string, format: EntryFormat): EntryFile | undefined {
  const headings = [...text.matchAll(format.heading)]
  if (headings.length === 0 && text.trim().includes('\n')) return undefined
  const header = text.slice(0, headings[0]?.index)
  const entries = new Map<string, Entry>()
  let start = lineCount(header)
  let hasGapAbove = ENDS_IN_BLANK_LINE.test(header)
  for (const [index, heading] of headings.entries()) {
    const withGap = text.slice(heading.index, headings[index + 1]?.index)
    const hasGapBelow = ENDS_IN_BLANK_LINE.test(withGap.slice(-4))
    const own = hasGapBelow ? withGap.slice(0, withGap.endsWith('\r\n') ? -2 : -1) : withGap
    const end = start + lineCount(own)
    const key = format.escapesKeys ? (heading[1] as string).replace(/\\(.)/gs, '$1') : (heading[1] as string)
    const startOfGap = hasGapAbove ? start - 1 : start
    entries.set(key, { text: own, value: own.slice(heading[0].length), start, end, startOfGap })
    start = hasGapBelow ? end + 1 : end
    hasGapAbove = hasGapBelow
  }
  return { header, entries, hasRepeatedKey: entries.size < headings.length }
}

/** A last line counts with or without its end. */
export function lineCount(text: string): number {
  let lines = 0
  for (let start = 0; start < text.length; lines++) start = text.indexOf('\n', start) + 1 || text.length
  return lines
}

/** `a: b: c`, `a: b` and `a`. */
export function prefixesOf(name: string, separator: RegExp): string[] {
  const pieces = name.split(separator)
  return pieces.map((_, index) => pieces.slice(0, pieces.length - index).join(''))
}
