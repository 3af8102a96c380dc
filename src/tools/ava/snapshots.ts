import type { EntryFormat } from '../entries.js'

// AVA compares with NAME.snap, which is binary, and writes the same values into NAME.md for people to read.

export function reportsAmong(files: readonly string[]): (path: string) => boolean {
  const binaries = new Set(files.filter((file) => file.endsWith('.snap')))
  return (path) => path.endsWith('.md') && binaries.has(path.replace(/\.md$/, '.snap'))
}

/** Each test has a heading. Every line of a value is indented, so none can pass for one. */
export const REPORT_ENTRIES: EntryFormat = {
  paths: /\.md$/,
  start: /^# Snapshot report for `/,
  heading: /^## (.*?)\r?$/gm,
  testNamesIn: (key) => [key],
  twinOf: (path) => path.replace(/\.md$/, '.snap'),
}
