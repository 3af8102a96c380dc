import { type EntryFormat, prefixesOf } from '../entries.js'
import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { jestDiffs, jestValues } from './failures.js'

/** Other JavaScript tools have taken over this format. */
const ENTRIES: EntryFormat = {
  paths: /\.snap(?:shot)?$/,
  // insta's files have the same name, and start with `---`.
  start: /^(?!---)/,
  // exports[`cart adds tax 1`] = `, which Deno starts with `snapshot`. Every backtick within a value is escaped.
  heading: /^(?:exports|snapshot)\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm,
  escapesKeys: true,
  // A key ends in a counter, and maybe in a hint: `adds tax: in euros 1`. It spells a line end as `\n`.
  testNamesIn: (key) =>
    [...new Set([key, key.replace(/\\[rn]/g, '\n')])].flatMap((own) =>
      prefixesOf(own.replace(/ \d+$/, ''), /(?=: | > )/),
    ),
}

export const jest: Tool = {
  ...packageTool('jest', 'Jest'),

  diffs: { find: jestDiffs, distinct: true },
  comparedValues: jestValues,
  ownFrames: /node_modules[\\/]jest-(?:circus|runner)[\\/]/,
  // expect(received).toMatchInlineSnapshot(snapshot)
  failures: { timeout: /Exceeded timeout of \d/i, snapshot: /\.to(?:Match|ThrowErrorMatching)\w*Snapshot\(/ },
  // Jest: "global" coverage threshold for lines (90%) not met: 50%
  errors: /^Jest: .*(?:threshold|Coverage data for).*/m,

  snapshotNames: /(?:^|\/)__(?:image_)?snapshots__\/|\.snap$/,
  leftovers: /\/__(?:diff|received)_output__\//,
  header: { pattern: /^\/\/ Jest Snapshot v1.*\r?\n/ },
  entries: ENTRIES,
  inlineSnapshot: /InlineSnapshot/i,

  // Yarn's Plug'n'Play keeps its packages in a cache outside the checkout.
  manifests: ['.pnp.cjs', '.pnp.data.json'],
  foundAbove: ['node_modules'],
}
