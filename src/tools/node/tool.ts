import { heardTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'

/** node:test. Its diffs and its snapshot files are like Jest's. */
export const node: Tool = {
  ...heardTool('node', () => import('./driver.js')),
  inScript: /\b(?:node|tsx)\b.* --test(?![\w-])/,
  ownFrames: /node:(?:internal\/(?:test_runner|process|modules)|async_hooks)|^ +at new Promise \(<anonymous>\)/,
  failures: { timeout: /test timed out after \d/i },
  snapshotNames: /\.snapshot$/,
  narrowingFlags: /--test-(?:name|skip)-pattern|--test-only/,
}
