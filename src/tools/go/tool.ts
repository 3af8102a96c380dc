import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import type { Tool } from '../tool.js'
import { goCmpDiffs } from './failures.js'
import { goSnapsEntries, testdataAmong } from './snapshots.js'

export const go: Tool = {
  runners: { go: { load: async () => (await import('./runner.js')).runGo, unused: ['envs', 'runner-version'] } },
  sign: 'go.mod',
  ownsFolder: (folder) => isFile(join(folder, 'go.mod')),
  looseDiffs: goCmpDiffs,
  failures: { timeout: /test timed out after \d/i },

  // testdata/a.golden, testdata/a.golden.json
  snapshotNames: /\.golden(?:\.\w+)?$/,
  likelySnapshotsAmong: testdataAmong,
  entriesOf: goSnapsEntries,
  leftovers: /(?:^|\/)go\.sum$/,
  inlineSnapshot: /autogold\./i,
  // Those of go-snaps and cupaloy.
  blesses: (name) => name === 'UPDATE_SNAPS' || name === 'UPDATE_SNAPSHOTS',

  manifests: ['go.mod', 'go.work'],
  foundAbove: ['go.work'],
}
