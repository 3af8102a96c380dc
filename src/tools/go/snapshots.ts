import { posix } from 'node:path'
import { textsByKey } from '../entries.js'
import type { EntryFile } from '../tool.js'

// [TestCart/adds_tax - 1]
// An entry follows a blank line. It ends in `---`, which go-snaps escapes within a value.
const HEADING = /(?<=^\r?\n|\n---\r?\n\r?\n)\[([^\n]+ - \d+)\](?=\r?\n)/g

/** The files of go-snaps. */
export function goSnapsEntries(path: string, text: string): EntryFile | undefined {
  const found = path.endsWith('.snap') && /^\r?\n\[/.test(text) ? textsByKey(text, HEADING) : undefined
  if (!found?.entries.size) return undefined
  return {
    entries: found.entries,
    values: found.values,
    join: (texts) => found.header + texts.join(text.includes('---\r\n') ? '\r\n' : '\n'),
    testNamesIn: (key) => [key.replace(/ - \d+$/, '')],
  }
}

/** Go has no name for a golden file, only a folder. What is under testdata/fuzz/ is the fuzzer's. */
export function testdataAmong(files: readonly string[]): (path: string) => boolean {
  const modules = files
    .filter((file) => posix.basename(file) === 'go.mod')
    .map((file) => file.slice(0, -'go.mod'.length))
  return (path) => /(?:^|\/)testdata\/(?!fuzz\/)/.test(path) && modules.some((folder) => path.startsWith(folder))
}
