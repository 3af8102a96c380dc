import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { REPORT_ENTRIES, reportsAmong } from './snapshots.js'

export const ava: Tool = {
  ...packageTool('ava', 'AVA'),
  failures: { snapshot: /^(?:Did not match snapshot|No snapshot available)/ },
  snapshotsAmong: reportsAmong,
  entries: REPORT_ENTRIES,
  // In CI, its update deletes the snapshots.
  trialEnv: { update: { AVA_FORCE_CI: 'not-ci' } },
}
