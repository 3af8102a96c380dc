import { textsByKey } from '../entries.js'
import type { EntryFile } from '../tool.js'

// AVA compares with NAME.snap, which is binary, and writes the same values into NAME.md for people to read.

const REPORT_START = '# Snapshot report for `'

export function reportOf(path: string, content: Buffer): string | undefined {
  const isSnapshot = path.endsWith('.snap') && content.toString('latin1', 0, 14) === 'AVA Snapshot v'
  return isSnapshot ? path.replace(/\.snap$/, '.md') : undefined
}

export function reportsAmong(files: readonly string[]): (path: string) => boolean {
  const binaries = new Set(files.filter((file) => file.endsWith('.snap')))
  return (path) => path.endsWith('.md') && binaries.has(path.replace(/\.md$/, '.snap'))
}

/** Each test has a heading. Every line of a value is indented, so none can pass for one. */
export function reportEntries(path: string, text: string): EntryFile | undefined {
  const isReport = path.endsWith('.md') && (text === '' || text.startsWith(REPORT_START))
  const found = isReport ? textsByKey(text, /^## (.*?)\r?$/gm) : undefined
  return (
    found && {
      entries: found.entries,
      values: found.values,
      join: (texts) => found.header + texts.join('\n'),
      testNamesIn: (key) => [key],
    }
  )
}
