import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { heardTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { bunDiffs } from './failures.js'

const OWN_FILES = ['bun.lock', 'bun.lockb', 'bunfig.toml']

/** `bun test`. Its snapshot files are Jest's. */
export const bun: Tool = {
  ...heardTool('bun'),
  sign: "Bun's lock file",
  inScript: /\bbun (?:--\S+ )*test\b/,
  claimsFolder: (folder) => (OWN_FILES.some((name) => isFile(join(folder, name))) ? 'maybe' : undefined),
  suite: {
    language: 'JavaScript',
    title: 'Bun tests',
    hasTests: (files) => files.some((file) => /[._](?:test|spec)\.[cm]?[jt]sx?$/.test(file)),
  },
  diffs: { find: bunDiffs },
  header: { pattern: /^\/\/ Bun Snapshot v1.*\r?\n/ },
}
