// Projects with the real Playwright Test, which drives the Chromium on PATH.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { chromiumOptions } from './browser.js'
import { commitAll, exec, folder, write } from './project.js'
import { modulesOf } from './releases.js'
import { pathWith } from './tools.js'

export const spec = (...lines) =>
  [
    "const { test, expect } = require('@playwright/test')",
    "const word = require('fs').readFileSync(__dirname + '/../word.txt', 'utf8')",
    "const show = (page) => page.setContent('<h1>' + word + '</h1><p>the same</p>')",
    ...lines,
  ].join('\n')

/** A committed project whose word is `old`. `config` is more of its configuration. */
export function playwrightProject(files, { config = '', script = 'playwright test', release = 'newest' } = {}) {
  const use = { viewport: { width: 200, height: 120 }, launchOptions: chromiumOptions() }
  const dir = folder({
    '.gitignore': 'node_modules\ntest-results\n',
    'package.json': JSON.stringify({ scripts: { test: script } }),
    'playwright.config.js': `module.exports = { testDir: 'e2e', timeout: 120000, workers: 1, use: ${JSON.stringify(use)}, ${config} }`,
    'word.txt': 'old',
    ...files,
  })
  const modules = modulesOf('@playwright/test', release)
  symlinkSync(modules, join(dir, 'node_modules'))
  const env = { PATH: pathWith(join(modules, '.bin')), npm_config_offline: 'true' }
  return { dir: commitAll(dir), options: { cwd: dir, env } }
}

/** The same with its snapshots recorded, after which its word becomes `new`. */
export async function staleProject(files, more) {
  const { dir, options } = playwrightProject(files, more)
  await exec('playwright', ['test', '-u'], options)
  return { dir: write(commitAll(dir), { 'word.txt': 'new' }), options }
}
