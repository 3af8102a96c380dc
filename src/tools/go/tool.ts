import { basename, dirname, join, posix } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { endOfRun, type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'
import type { EntryFormat } from '../entries.js'
import type { Tool } from '../tool.js'
import { goFlags, uncachedFlag } from './flags.js'

const GO_SNAPS_ENTRIES: EntryFormat = {
  paths: /\.snap$/,
  start: /^\r?\n\[/,
  // [TestCart/adds_tax - 1]
  // An entry follows a blank line. It ends in `---`, which go-snaps escapes within a value.
  heading: /(?<=^\r?\n|\n---\r?\n\r?\n)\[([^\n]+ - \d+)\](?=\r?\n)/g,
  frame: /^---/gm,
  testNamesIn: (key) => [key.replace(/ - \d+$/, '')],
}

/** Go has no name for a golden file, only a folder. What is under testdata/fuzz/ is the fuzzer's. */
function testdataAmong(files: readonly string[]): (path: string) => 'likely' | false {
  const modules = files
    .filter((file) => posix.basename(file) === 'go.mod')
    .map((file) => file.slice(0, -'go.mod'.length))
  return (path) =>
    /(?:^|\/)testdata\/(?!fuzz\/)/.test(path) && modules.some((folder) => path.startsWith(folder)) && 'likely'
}

// Render() mismatch (-want +got):
const CMP_HEADING = /\(-(\w{1,12}),? \+\w{1,12}\):?$/
// go-cmp picks between a space and a no-break space, so that nobody depends on its output.
const CMP_ROW = /^[-+ \u00a0][ \u00a0]/

const goCmpDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string
    const minus = CMP_HEADING.exec(line.slice(-40))?.[1]
    // With other words, nothing says which side was expected.
    if (!minus || !/^(?:got|actual|have|want|wanted|expected?|golden)$/i.test(minus)) continue
    // go test indents a message's further lines by four more spaces.
    const own = line.length - line.trimStart().length
    const indent = own > 0 ? ' '.repeat(own + 4) : ''
    const end = endOfRun(lines, index + 1, (row) => row.startsWith(indent) && CMP_ROW.test(row.slice(indent.length)))
    const rows = lines.slice(index + 1, end).map((row) => withoutGap(row.slice(indent.length)))
    const patch = patchOf(rows, /^(?:got|actual|have)$/i.test(minus))
    if (patch) found.push({ diff: { patch }, start: index + 1, end })
    index = end - 1
  }
  return found
}

const GO_TEST = /\bgo test\b/

export const go: Tool = {
  runners: { go: { unused: ['envs', 'runner-version'] } },
  sign: 'go.mod',
  claimsFolder: (folder) => (isFile(join(folder, 'go.mod')) ? 'surely' : undefined),
  suite: {
    language: 'Go',
    title: 'Go tests',
    hasTests: (files) => files.some((file) => file.endsWith('_test.go')),
    // A suite is an import path. That ends in its folder's name, except at the top of a module.
    excludes(file, suite, root) {
      const folder = dirname(file)
      return file.endsWith('_test.go') && basename(folder) !== basename(suite) && !isFile(join(root, folder, 'go.mod'))
    },
  },
  inScript: GO_TEST,
  inCommand(script, { cwd, env }) {
    if (!GO_TEST.test(script) && !isFile(join(cwd, 'go.mod'))) return { flags: env.GOFLAGS }
    const flags = goFlags(env)
    return { flags, env: { GOFLAGS: [flags, ...uncachedFlag(flags)].join(' ').trim() } }
  },
  diffs: { find: goCmpDiffs },
  failures: { timeout: /test timed out after \d/i },

  // testdata/a.golden, testdata/a.golden.json, and cupaloy's .snapshots/TestCart
  snapshotNames: /\.golden(?:\.\w+)?$|(?:^|\/)\.snapshots\//,
  snapshotsAmong: testdataAmong,
  entries: GO_SNAPS_ENTRIES,
  leftovers: /(?:^|\/)go\.sum$/,
  inlineSnapshot: /autogold\./i,
  // Those of go-snaps, cupaloy and goldie.
  blesses: (name) => ['UPDATE_SNAPS', 'UPDATE_SNAPSHOTS', 'GOLDIE_UPDATE'].includes(name),
  narrowingFlags: /(?:^| )-run[= ]/,

  manifests: ['go.mod', 'go.work'],
  foundAbove: ['go.work'],
}
