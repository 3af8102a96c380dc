import type { EntryFormat } from '../entries.js'
import type { Tool } from '../tool.js'
import { recipeFor } from './advice.js'
import { snapshotsOfReceived } from './received.js'

const APPROVED = /\.(?:verified|approved)\.\w+$/

/** The files of node-tap, in which each assertion is a test. */
const TAP_ENTRIES: EntryFormat = {
  paths: /(?:^|\/)tap-snapshots\/.*\.test\.cjs$/,
  // exports[`test/cart.js > TAP > adds tax > must match snapshot 1`] = `
  heading: /^exports\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm,
  testNamesIn: (key) => [key.replace(' > TAP > ', ' > ').replace(/ \d+$/, '')],
}

/** What is known of tools that have no runner, and are started by `run`: Maven, node-tap, CTest, cram, lit and more. */
export const others: Tool = {
  advice: recipeFor,
  failures: {
    timeout: /TestTimedOutException|TimeoutException: .* timed out after|^timeout$/im,
    crash: /^(?:Segmentation fault|SEGFAULT|Subprocess aborted|Exception: )/,
  },
  stops: [
    [/^\[INFO\] .{1,200}\.\.+ SKIPPED$/m, 'Maven skipped modules after a failure. Add -Dmaven.test.failure.ignore.'],
  ],
  // Verify and ApprovalTests compare Till.received.txt with Till.verified.txt or Till.approved.txt.
  snapshotNames: APPROVED,
  snapshotsAmong: () => (path) => TAP_ENTRIES.paths.test(path),
  entries: TAP_ENTRIES,
  blesses: (name) => name === 'TAP_SNAPSHOT',
  received: { mention: '.received.', snapshots: APPROVED, snapshotsOf: snapshotsOfReceived },
  leftovers: /\.received\.\w+$|\.t\.err$|\.lit_test_times\.txt$/,
  inlineSnapshot: /\[%expect/i,
}
