import { posix } from 'node:path'
import { escapedPattern } from '../../text/pattern.js'

// A configuration is a program, and reviewing a branch runs none. So its templates are read from its text.

// playwright.config.ts, playwright-ct.config.js, playwright.visual.config.mjs
const CONFIG = /(?:^|\/)playwright[\w.-]*\.config\.[cm]?[jt]s$/
// snapshotPathTemplate: '{testDir}/__screenshots__/{testFilePath}/{arg}{ext}'
const TEMPLATE = /\b(?:snapshotPathTemplate|pathTemplate)\s*:\s*(['"`])([^'"`\n]{1,500})\1/g
/** With more, its pattern would be slow. */
const MAX_TOKENS = 12
const IMAGE = /\.(?:png|jpe?g|webp)$/
const SOURCE = /\.[cm]?[jt]sx?$/

/** Tells the files that lie where a configuration's template puts snapshots. */
export function templatedAmong(
  files: readonly string[],
  read: (path: string) => string | undefined,
): (path: string) => boolean | 'likely' {
  const matchers = files
    .filter((file) => CONFIG.test(file))
    .flatMap((config) =>
      Array.from((read(config) ?? '').matchAll(TEMPLATE), ([, , template = '']) => matcherOf(template, config)),
    )
  return (path) => (!SOURCE.test(path) && matchers.some((matches) => matches(path)) ? 'likely' : false)
}

function matcherOf(template: string, config: string): (path: string) => boolean {
  const path = posix.join(posix.dirname(config), template.replaceAll('${', '{'))
  // {testFilePath}, or {-projectName}, which is nothing or a dash and the name
  const parts = path.split(/\{[^\w{}]?(\w+)\}(\/?)/)
  if (parts.length > 3 * MAX_TOKENS) return () => false
  const source = parts.map((part, index) => {
    if (index % 3 === 0) return escapedPattern(part)
    return index % 3 === 1 ? patternOf(part, parts[index + 1] === '/') : ''
  })
  const pattern = new RegExp(`^${source.join('').replace(/(?:\.\*)+/g, '.*')}$`)
  // With no folder of their own, snapshots lie among the tests and their data.
  const hasOwnFolder = /\{testFile(?:Path|Name)\}|snap|shot|golden|baseline|expected/i.test(
    template.replace('{snapshotDir}', ''),
  )
  return (file) => (hasOwnFolder || IMAGE.test(file)) && pattern.test(file)
}

function patternOf(token: string, endsFolder: boolean): string {
  if (token === 'testFilePath' || token === 'testFileName') return `.*\\.[cm]?[jt]sx?${endsFolder ? '/' : ''}`
  // A folder such as {testFileDir} may be empty.
  return '.*'
}
