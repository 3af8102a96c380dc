import { basename, dirname, join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import type { Tool } from '../tool.js'
import { goCmpDiffs } from './failures.js'
import { goFlags, uncachedFlag } from './flags.js'
import { GO_SNAPS_ENTRIES, testdataAmong } from './snapshots.js'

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
