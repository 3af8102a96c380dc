import type { Tool } from '../tool.js'

/** What is known of tools that have no runner, and are started by `run`: Mocha, Maven, CTest, cram, lit and more. */
export const others: Tool = {
  ownFrames: /node_modules[\\/]mocha[\\/]/,
  failures: {
    timeout: /timeout of \d+ ?ms exceeded|TestTimedOutException|TimeoutException: .* timed out after|^timeout$/im,
    crash: /^(?:Segmentation fault|SEGFAULT|Subprocess aborted|Exception: )/,
  },
  stops: [
    [/^\[INFO\] .{1,200}\.\.+ SKIPPED$/m, 'Maven skipped modules after a failure. Add -Dmaven.test.failure.ignore.'],
  ],
  // Verify and ApprovalTests compare Till.received.txt with Till.verified.txt or Till.approved.txt.
  snapshotNames: /\.(?:verified|approved)\.\w+$/,
  leftovers: /\.received\.\w+$|\.t\.err$|\.lit_test_times\.txt$/,
  header: { pattern: /^\/\/ Bun Snapshot v1.*\r?\n/ },
  inlineSnapshot: /\[%expect/i,
}
