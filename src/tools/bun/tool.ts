import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'
import { heardTool } from '../heard-tool.js'
import type { Tool } from '../tool.js'

/** Bun's diffs are Jest's, but with their two headings below them. */
const bunDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const isFooter = /^- Expected +- \d+$/.test(lines[index] as string) && lines[index + 1]?.startsWith('+ Received')
    if (!isFooter) continue
    const opening = lines.slice(0, index).findLastIndex((line) => line.includes('expect(received).'))
    const start = Math.max(opening + 1, found.at(-1)?.end ?? 0)
    const patch = opening < 0 ? undefined : patchOf(lines.slice(start, index).map(withoutGap))
    if (patch) found.push({ diff: { patch }, start, end: index + 2 })
  }
  return found
}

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
