import type { EntryFormat } from '../entries.js'
import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { SNAP_FILE } from './snap.js'

// AVA compares with NAME.snap, which is binary, and writes the same values into NAME.md for people to read.

function reportsAmong(files: readonly string[]): (path: string) => boolean {
  const binaries = new Set(files.filter((file) => file.endsWith('.snap')))
  return (path) => path.endsWith('.md') && binaries.has(SNAP_FILE.pathOf(path))
}

/** Each test has a heading. A value is indented, so only a line in a code block can pass for one. */
const REPORT_ENTRIES: EntryFormat = {
  paths: /\.md$/,
  start: /^# Snapshot report for `/,
  heading: /^## (.*?)\r?$/gm,
  frame: /^> .*|␊/gm,
  testNamesIn: (key) => [key],
  twin: SNAP_FILE,
}

export const ava: Tool = {
  ...packageTool('ava', 'AVA'),
  failures: { snapshot: /^(?:Did not match snapshot|No snapshot available)/ },
  snapshotsAmong: reportsAmong,
  entries: REPORT_ENTRIES,
  // In CI, its update deletes the snapshots.
  trialEnv: { update: { AVA_FORCE_CI: 'not-ci' } },
}
