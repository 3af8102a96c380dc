import type { Tool } from '../tool.js'

/** node:test. Its diffs and its snapshot files are like Jest's. */
export const node: Tool = {
  runners: { node: { load: async () => (await import('./runner.js')).runNode, unused: ['envs', 'runner-version'] } },
  sign: 'node --test in package.json',
  inScript: /\bnode\b.* --test\b/,
  ownFrames: /node:(?:internal\/(?:test_runner|process|modules)|async_hooks)|^ +at new Promise \(<anonymous>\)/,
  failures: { timeout: /test timed out after \d/i },
  snapshotNames: /\.snapshot$/,
  narrowingFlags: /--test-(?:name|skip)-pattern|--test-only/,
}
