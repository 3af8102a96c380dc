import { packageTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { REPORT_ENTRIES, reportOf, reportsAmong } from './snapshots.js'

export const ava: Tool = {
  ...packageTool('ava', 'AVA', () => import('./driver.js')),
  failures: { snapshot: /^(?:Did not match snapshot|No snapshot available)/ },
  snapshotsAmong: reportsAmong,
  entries: REPORT_ENTRIES,
  readableTwin: reportOf,
  // In CI, its update deletes the snapshots.
  updateEnv: { AVA_FORCE_CI: 'not-ci' },
}
