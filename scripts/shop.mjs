// A made-up shop with a Playwright suite, for the picture of report.html. Its new version has another button, and a bug.
import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { chromiumOptions } from '../__tests__/support/browser.js'
import { npmPackages } from '../__tests__/support/tools.js'

const PAGES = ['jam', 'tea', 'honey', 'bread', 'cheese', 'cart', 'apples', 'coffee']

const suite = (isNew) => `const { test, expect } = require('@playwright/test')
for (const [index, name] of ${JSON.stringify(PAGES)}.entries())
  test(name, async ({ page }) => {
    const rows = ['Plum jam', 'Green tea', 'Rye bread', 'Goat cheese'].slice(0, 2 + (index % 3))
    const total = ${isNew} && name === 'cart' ? 'NaN' : (4.5 * rows.length).toFixed(2)
    await page.setContent(\`<body style="margin:0;font:15px sans-serif;background:#faf8f3">
      <header style="padding:14px 24px;background:#2b2b2b;color:white"><b>Corner shop</b> / \${name}</header>
      <main style="padding:8px 24px">
        \${rows.map((row) => \`<p style="display:flex;justify-content:space-between"><span>\${row}</span>4.50 EUR</p>\`).join('')}
        <p style="text-align:right"><b>Total: \${total} EUR</b></p>
        <button style="padding:10px 24px;border:0;border-radius:8px;font:inherit;color:white;background:${isNew ? '#8250df' : '#1a7f37'}">Buy now</button>
      </main>\`)
    await expect(page).toHaveScreenshot()
  })`

/** Runs both versions in a folder below `parent`, and gives the path of report.html. */
export function shopReport(parent) {
  const cwd = join(parent, 'shop')
  mkdirSync(cwd)
  symlinkSync(npmPackages('@playwright/test@1.66.1'), join(cwd, 'node_modules'))
  const use = { viewport: { width: 500, height: 320 }, launchOptions: chromiumOptions() }
  writeFileSync(join(cwd, 'playwright.config.js'), `module.exports = ${JSON.stringify({ use })}`)
  writeFileSync(join(cwd, '.gitignore'), 'node_modules\ntest-results\nout\n')
  const run = (isNew, ...flags) => {
    writeFileSync(join(cwd, 'shop.spec.js'), suite(isNew))
    spawnSync(process.execPath, [resolve('dist/cli.js'), 'run', ...flags], { cwd })
  }
  spawnSync('git', ['init'], { cwd })
  run(false, '--save')
  run(true, '--output-dir=out')
  return join(cwd, 'out/report.html')
}
