import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { jestEntries } from './entries.js'
import { jestDiffs, jestValues } from './failures.js'

export const jest: Tool = {
  ...packageTool('jest', 'Jest', () => import('./driver.js')),

  diffs: jestDiffs,
  comparedValues: jestValues,
  ownFrames: /node_modules[\\/]jest-(?:circus|runner)[\\/]/,
  // expect(received).toMatchInlineSnapshot(snapshot)
  failures: { timeout: /Exceeded timeout of \d/i, snapshot: /\.to(?:Match|ThrowErrorMatching)\w*Snapshot\(/ },
  // Jest: "global" coverage threshold for lines (90%) not met: 50%
  errors: /^Jest: .*(?:threshold|Coverage data for).*/m,

  snapshotNames: /(?:^|\/)__(?:image_)?snapshots__\/|\.snap$/,
  leftovers: /\/__(?:diff|received)_output__\//,
  header: { pattern: /^\/\/ Jest Snapshot v1.*\r?\n/ },
  entriesOf: jestEntries,
  inlineSnapshot: /InlineSnapshot/i,

  // Yarn's Plug'n'Play keeps its packages in a cache outside the checkout.
  manifests: ['.pnp.cjs', '.pnp.data.json'],
  foundAbove: ['node_modules'],
}
