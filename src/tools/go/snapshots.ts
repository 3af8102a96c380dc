import { posix } from 'node:path'
import type { EntryFormat } from '../entries.js'

export const GO_SNAPS_ENTRIES: EntryFormat = {
  paths: /\.snap$/,
  start: /^\r?\n\[/,
  // [TestCart/adds_tax - 1]
  // An entry follows a blank line. It ends in `---`, which go-snaps escapes within a value.
  heading: /(?<=^\r?\n|\n---\r?\n\r?\n)\[([^\n]+ - \d+)\](?=\r?\n)/g,
  testNamesIn: (key) => [key.replace(/ - \d+$/, '')],
}

/** Go has no name for a golden file, only a folder. What is under testdata/fuzz/ is the fuzzer's. */
export function testdataAmong(files: readonly string[]): (path: string) => 'likely' | false {
  const modules = files
    .filter((file) => posix.basename(file) === 'go.mod')
    .map((file) => file.slice(0, -'go.mod'.length))
  return (path) =>
    /(?:^|\/)testdata\/(?!fuzz\/)/.test(path) && modules.some((folder) => path.startsWith(folder)) && 'likely'
}
