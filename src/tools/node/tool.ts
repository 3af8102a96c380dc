import { heardTool } from '../heard-tool.js'
import { scriptIn } from '../manifest.js'
import type { Tool } from '../tool.js'

// node --import tsx --test, but not node --test-only
const STARTS_IT = /\b(?:node|tsx)\b.* --test(?![\w-])/

/** node:test. Its diffs and its snapshot files are like Jest's. */
export const node: Tool = {
  ...heardTool('node'),
  inScript: STARTS_IT,
  // For a package below the one that has the script.
  claimsFolder: (folder) => (STARTS_IT.test(scriptIn(folder, 'test') ?? '') ? 'maybe' : undefined),
  suite: { language: 'JavaScript', title: 'node:test tests' },
  ownFrames: /node:(?:internal\/(?:test_runner|process|modules)|async_hooks)|^ +at new Promise \(<anonymous>\)/,
  failures: { timeout: /test timed out after \d/i },
  errors: /Error: [\d.]+% \w+ coverage does not meet threshold.*/,
  snapshotNames: /\.snapshot$/,
  fileSnapshotCalls: ['.fileSnapshot('],
  narrowingFlags: /--test-(?:name|skip)-pattern|--test-only/,
}
