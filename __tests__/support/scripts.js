// Small JavaScript projects. Each piece of one fails while the file `broken` holds its name.
import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { commitAll, folder, write } from './project.js'
import { javascriptTools, node24, npmBin, pathWith } from './tools.js'

const check = (name) =>
  `if (readFileSync(process.env.BROKEN, 'utf8') === '${name}') throw new Error('${name} is broken')`
const REQUIRING = "const { readFileSync } = require('node:fs')"
const IMPORTING = "import { readFileSync } from 'node:fs'"

/** The text of a file with one test, or for `step` of a program such as a linter. */
export const piece = {
  jest: (name, more = '') => `${REQUIRING}\ntest('${name}', () => { ${check(name)}; ${more} })\n`,
  jestModule: (name) => `${IMPORTING}\ntest('${name}', () => { ${check(name)} })\n`,
  mocha: (name, more = '') => `${REQUIRING}\nit('${name}', function () { this.timeout(0); ${check(name)}; ${more} })\n`,
  node: (name, more = '') => `${REQUIRING}\nrequire('node:test')('${name}', () => { ${check(name)}; ${more} })\n`,
  vitest: (name) => `${IMPORTING}\nimport { test } from 'vitest'\ntest('${name}', () => { ${check(name)} })\n`,
  ava: (name) => `${REQUIRING}\nrequire('ava')('${name}', (t) => { ${check(name)}; t.pass() })\n`,
  bun: (name) => `${IMPORTING}\nimport { test } from 'bun:test'\ntest('${name}', () => { ${check(name)} })\n`,
  step: (name) => `${REQUIRING}\nconsole.log('${name} speaks')\n${check(name)}\n`,
}

export const MANAGERS = {
  npm: { lock: { 'package-lock.json': '{}' }, bin: () => [] },
  pnpm: {
    lock: { 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n", 'pnpm-workspace.yaml': 'packages: [packages/*]\n' },
    bin: () => [npmBin('pnpm', '10.28.0')],
  },
  yarn: { lock: { 'yarn.lock': '# yarn lockfile v1\n' }, bin: () => [npmBin('yarn', '1.22.22')] },
}

const BUN = { lock: { 'bun.lock': '' }, bin: () => [npmBin('bun', '1.3.5')] }

export const manifest = (scripts, more = {}) =>
  JSON.stringify({ version: '1.0.0', scripts: typeof scripts === 'string' ? { test: scripts } : scripts, ...more })

/** A repository with these files and all the tools. `options` start a process in it. */
export function scripted(files, manager = 'npm') {
  const { lock, bin } = MANAGERS[manager] ?? BUN
  const dir = folder({ '.gitignore': 'node_modules\ncoverage\nbuilt.js\n', ...lock, ...files })
  symlinkSync(javascriptTools(), join(dir, 'node_modules'))
  for (const file of Object.keys(files).filter((own) => /^packages\/\w+\/package\.json$/.test(own))) {
    mkdirSync(join(dir, dirname(file), 'node_modules'))
    symlinkSync(join(javascriptTools(), '.bin'), join(dir, dirname(file), 'node_modules/.bin'))
  }
  const outside = folder({ broken: '' })
  const env = {
    PATH: pathWith(dirname(node24()), ...bin()),
    BROKEN: join(outside, 'broken'),
    npm_config_offline: 'true',
  }
  return {
    dir: commitAll(dir),
    options: { cwd: dir, env },
    outside,
    breaks: (name) => write(outside, { broken: name }),
  }
}
