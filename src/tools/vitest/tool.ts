import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'

// AssertionError: expected 41 to be 42 // Object.is equality
const COMPARISON =
  /^(?:AssertionError: )?expected (.{1,2000}?) to (?:be|equal|deeply equal|strictly equal) (.{1,2000}?)(?: \/\/ Object.is equality)?$/m
// Snapshot `total 1` mismatched, and below it Expected: "41" and Received: "42". The quotes are not the snapshot's.
const ONE_LINE_SNAPSHOT = /Snapshot `.*` mismatched\n+Expected: "(.*)"\nReceived: "(.*)"$/m
const VALUE = /^(?:[-\d'"[{]|true$|false$|null$|undefined$|NaN$)/

/** Its diffs and its snapshot files are Jest's. */
export const vitest: Tool = {
  ...packageTool('vitest', 'Vitest'),

  comparedValues(text) {
    const [, snapshot, received] = ONE_LINE_SNAPSHOT.exec(text) ?? []
    if (snapshot !== undefined && received !== undefined) return [snapshot, received]
    // Its JSON has no diff, only this sentence, in which long values are cut.
    const [, actual = '', expected = ''] = COMPARISON.exec(text) ?? []
    const areWhole = [actual, expected].every((value) => VALUE.test(value) && !value.includes('…'))
    return areWhole ? [expected, actual] : undefined
  },
  ownFrames: /node_modules[\\/](?:@?vitest|chai)[\\/]/,
  failures: { timeout: /Test timed out in \d/i, snapshot: /Snapshot `.*` mismatched|\.toMatchScreenshot\(/ },
  // c8 and nyc word it alike.
  errors: /^ERROR: (?:Coverage for \w+ \(.*\) does not meet .*threshold|Uncovered \w+ \(.*\) exceed .*threshold).*/m,
  stops: [
    [
      /^Vitest caught \d+ unhandled errors? during the test run/m,
      'Vitest caught an error outside its tests, which can cut them short.',
    ],
  ],

  // The picture that it takes of any failed test lies in __screenshots__ too, with no platform in its name.
  snapshotNames: /(?:^|\/)(?:__file_snapshots__\/|__screenshots__\/.*-(?:linux|darwin|win32)\.png$)/,
  leftovers: /(?:^|\/)\.vitest(?:-attachments)?\//,
  fileSnapshotCalls: ['toMatchFileSnapshot('],
  header: { pattern: /^\/\/ Vitest Snapshot v1.*\r?\n/ },
  blesses: (name) => name === 'UPDATE_SNAPSHOT',
}
