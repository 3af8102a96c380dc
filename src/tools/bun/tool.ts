import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { heardTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'
import { bunDiffs } from './failures.js'

/** `bun test`. Its snapshot files are Jest's. */
export const bun: Tool = {
  ...heardTool('bun', () => import('./driver.js')),
  sign: "Bun's lock file",
  inScript: /\bbun (?:--\S+ )*test\b/,
  mayOwnFolder: (folder) => ['bun.lock', 'bun.lockb', 'bunfig.toml'].some((name) => isFile(join(folder, name))),
  suite: {
    language: 'JavaScript',
    title: 'Bun tests',
    hasTests: (files) => files.some((file) => /[._](?:test|spec)\.[cm]?[jt]sx?$/.test(file)),
  },
  looseDiffs: bunDiffs,
  header: { pattern: /^\/\/ Bun Snapshot v1.*\r?\n/ },
}
