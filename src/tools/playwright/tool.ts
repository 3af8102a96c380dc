import { readdirSync } from 'node:fs'
import { heardTool } from '../heard-tool.js'
import { namesPackage } from '../manifest.js'
import type { Tool } from '../tool.js'
import { templatedAmong } from './templates.js'

// Error: expect(locator).toHaveText(expected) failed, and some lines below it Expected: "jam" and Received: "tea"
const VALUES =
  /expect\((?:locator|page)\)\.toHave\w+\(expected\)[\s\S]{0,2000}?^Expected(?: string)?: (.*)\nReceived(?: string)?: (.*)/m

/** The package `playwright` alone is the library, with which other tools drive a browser. */
const isIn = (folder: string): boolean =>
  namesPackage('@playwright/test', folder) || readdirSync(folder).some((file) => file.startsWith('playwright.config.'))

export const playwright: Tool = {
  ...heardTool('playwright'),
  sign: 'Playwright Test in package.json',
  inScript: /(?:^|[\s/"'(])playwright test(?![\w.:/-])/,
  claimsFolder: (folder) => (isIn(folder) ? 'surely' : undefined),
  suite: { language: 'JavaScript', title: 'Playwright tests' },

  comparedValues(text) {
    const [, expected, actual] = VALUES.exec(text) ?? []
    return expected !== undefined && actual !== undefined ? [expected, actual] : undefined
  },
  ownFrames: /node_modules[\\/]@?playwright(?:-core)?[\\/]/,
  failures: {
    timeout: /Test timeout of \d+ms exceeded/,
    snapshot:
      /\.to(?:HaveScreenshot|MatchAriaSnapshot)\(|A snapshot (?:doesn't exist|is not provided)|(?:Screenshot|Snapshot) comparison failed/,
  },

  // home.spec.ts-snapshots/banner-1-chromium-linux.png
  snapshotNames: /\.[cm]?[jt]sx?-snapshots\/|\.aria\.yml$/,
  snapshotsAmong: templatedAmong,
  leftovers:
    /(?:^|\/)(?:playwright-report\/|test-results\/.*(?:-(?:actual|expected|previous|diff)\.\w+|\.last-run\.json)$)/,
  inlineSnapshot: /toMatchAriaSnapshot/i,
  inlineSyntax: { paths: /\.[cm]?[jt]sx?$/, load: () => import('../jest/inline-values.js') },
}
