import { endOfRun, type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'
import { type EntryFormat, prefixesOf } from '../entries.js'
import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'

// `- Expected  - 1`, or from node:assert `+ actual - expected`
const HEADING = /^( {0,16})(?:- (?:Expected|Snapshot)(?: +- \d+)?|\+ actual - expected.{0,40})$/
const STACK_FRAME = /^\s{1,16}(?:at .{0,2000}(?::\d+:\d+\)?|\)|\{)|❯ .*)$/

const jestDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let start = 0; start < lines.length; start++) {
    const indent = HEADING.exec(lines[start] as string)?.[1]?.length
    if (indent === undefined) continue
    const hasSecond = lines[start + 1]?.startsWith('+ Received', indent)
    // Alone, such a line may be an item of a list.
    if (!hasSecond && lines[start]?.[indent] === '-') continue
    const first = start + (hasSecond ? 2 : 1)
    const end = endOfRun(
      lines,
      first,
      (line) => /^(?:[-+ ](?: |$)|@@ |\.\.\.$|$)/.test(line.slice(indent)) && !STACK_FRAME.test(line),
    )
    const patch = patchOf(lines.slice(first, end).map((line) => withoutGap(line.slice(indent))))
    // node repeats its error's message as the cause.
    const isRepeat = !hasSecond && found.at(-1)?.diff.patch === patch
    if (patch && !isRepeat) found.push({ diff: { patch }, start, end })
    start = end - 1
  }
  return found
}

function jestValues(text: string): [expected: string, actual: string] | undefined {
  if (!/expect\(received\)\.to(?:Be|Equal|StrictEqual|Match(?:Inline)?Snapshot)\(/.test(text)) return undefined
  const [, expected, actual] = /^ {0,16}(?:Expected|Snapshot): (.*)\n {0,16}Received: (.*)/m.exec(text) ?? []
  return expected !== undefined && actual !== undefined ? [expected, actual] : undefined
}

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
  inlineSyntax: { paths: /\.[cm]?[jt]sx?$/, load: () => import('./inline-values.js') },

  // Yarn's Plug'n'Play keeps its packages in a cache outside the checkout.
  manifests: ['.pnp.cjs', '.pnp.data.json'],
  foundAbove: ['node_modules'],
}
