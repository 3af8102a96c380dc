import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'

/** Its snapshots come from plugins, most of which write Jest's files. */
export const mocha: Tool = {
  ...packageTool('mocha', 'Mocha'),
  ownFrames: /node_modules[\\/]mocha[\\/]/,
  failures: { timeout: /timeout of \d+ ?ms exceeded/i, snapshot: /^(?:AssertionError: )?Snapshot name: / },
  blesses: (name) => name === 'CHAI_JEST_SNAPSHOT_UPDATE_ALL' || name === 'SNAPSHOT_UPDATE',
  narrowingFlags: /(?:^| )(?:-[gf]|--f?grep)\b/,
}
