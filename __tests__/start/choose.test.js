import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expandGlobs } from '../../src/checkout/globs.js'
import { parseSettings } from '../../src/settings/options.js'
import { chooseRunner, notesOn } from '../../src/start/choose.js'
import { repository } from '../support/project.js'
import { problemsOf } from '../support/read.js'
import { report } from '../support/resident.js'

const script = (scripts, more = {}) => JSON.stringify({ scripts, ...more })
const SCRIPT = { 'package.json': script({ test: 'node check.js' }) }
const GO = { 'go.mod': 'module m\n', 'a_test.go': '' }
const CARGO = { 'Cargo.toml': '', 'src/lib.rs': '#[test] fn a() {}' }
const inside = (at, files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`${at}/${path}`, text]))

async function choice(files, at = '.', heard = []) {
  const root = repository(files)
  const cwd = join(root, at)
  const chosen = await chooseRunner(
    parseSettings(() => undefined),
    expandGlobs('tests', [], cwd),
    { root, cwd, env: {} },
  )
  return [chosen.name, ...notesOn(chosen.others, heard).map((note) => /runner: (\w+)/.exec(note)[1])]
}

test.each([
  [
    'the script, and not a tool that is only installed',
    { 'package.json': script({ test: 'x' }, { jest: {} }) },
    '.',
    ['script'],
  ],
  ['a tool without a script', { 'package.json': script({}, { devDependencies: { ava: '6' } }) }, '.', ['ava']],
  ['Bun by its lock file', { 'package.json': '{}', 'bun.lock': '', 'a.test.ts': '' }, '.', ['bun']],
  ['pytest by a dependency', { 'pyproject.toml': '[dependency-groups]\ndev = ["pytest"]' }, '.', ['pytest']],
  ['pytest by a requirements file', { 'requirements-dev.txt': 'pytest==9\n' }, '.', ['pytest']],
  ['pytest by a tests folder', { 'tests/unit/test_a.py': '' }, '.', ['pytest']],
  ['the script, naming Go', { ...SCRIPT, ...GO }, '.', ['script', 'go']],
  [
    'the script alone, if it runs the Go tests',
    { 'package.json': script({ test: 'go test ./...' }), ...GO },
    '.',
    ['script'],
  ],
  ['the script alone, if Go has no tests', { ...SCRIPT, 'go.mod': '' }, '.', ['script']],
  ['Go, naming Python', { ...GO, 'tests/test_a.py': '' }, '.', ['go', 'pytest']],
  ['cargo, naming the script', { ...CARGO, ...SCRIPT }, '.', ['cargo', 'script']],
  ['the script of a native addon', { ...CARGO, 'src/lib.rs': 'fn add() {}', ...SCRIPT }, '.', ['script']],
  ['a turnt.toml here, before a script above', { ...SCRIPT, 'suite/turnt.toml': '' }, 'suite', ['builtin']],
  ['a script here, before a Cargo.toml above', { ...CARGO, ...inside('web', SCRIPT) }, 'web', ['script']],
  ['a script above', { ...SCRIPT, 'src/a.js': '' }, 'src', ['script']],
  [
    "the tool above, in a package that has no script, where the root's would run all",
    { 'package.json': script({ test: 'vitest' }, { devDependencies: { vitest: '4' } }), 'cart/package.json': '{}' },
    'cart',
    ['vitest'],
  ],
])('auto picks %s', async (_, files, at, expected) => {
  expect(await choice(files, at)).toEqual(expected)
})

test('a suite that was heard in the script is not named', async () => {
  const files = { ...SCRIPT, 'tests/test_a.py': '' }
  expect([await choice(files), await choice(files, '.', ['pytest'])]).toEqual([['script', 'pytest'], ['script']])
})

describe('a refusal says what was looked for, and the one setting', () => {
  const workspace = { 'package.json': '{"workspaces": ["*"]}', 'cart/package.json': script({ test: 'x' }) }
  test.each([
    [
      { 'package.json': script({ 'test:watch': 'x', 'test:unit': 'x' }), 'pnpm-lock.yaml': '' },
      'run to "pnpm run test:unit"',
    ],
    [workspace, 'run to "npm test --workspaces --if-present"'],
    [{ ...workspace, 'pnpm-workspace.yaml': '' }, 'run to "pnpm -r test"'],
    [{ ...workspace, 'yarn.lock': '' }, 'run to "yarn workspaces run test"'],
    [{ 'pom.xml': '<project/>' }, 'run to "mvn test'],
    [{ Makefile: 'test: all\n' }, 'run to "make test"'],
    [inside('server', GO), 'working-directory to server'],
    [{ 'README.md': '' }, 'run to the command'],
  ])('%j', async (files, setting) => {
    const { message } = await choice(files).catch((error) => error)
    expect(message).toContain(`Set ${setting}`)
    expect(message).toMatch(/This folder itself has none of these: .*turnt\.toml.*test script.*go\.mod/)
  })
})

test.each([
  [{ 'yarn.lock': '' }, {}, 'Run "yarn install" before this step, or add it with "yarn add -D vitest"'],
  [
    { 'pnpm-lock.yaml': '' },
    { 'cart/package.json': '{"devDependencies": {"vitest": "4"}}' },
    'such as cart, or run to "pnpm -r test"',
  ],
])('a missing tool is explained in the words of the package manager: %j', async (lock, files, cure) => {
  const dir = repository({ 'package.json': '{}', ...lock, ...files })
  // This project's own Vitest is on PATH.
  expect(problemsOf(await report(dir, ['run', '--runner=vitest'], { env: { PATH: '/usr/bin:/bin' } }))).toContain(cure)
})

test.each([
  [script({ test: 'no-such-tool' }, { devDependencies: { jest: '30' } }), /not installed\. Run "npm ci"/],
  [script({ test: 'echo fine' }), /passed, but started none of .*Jest.*set run to "npm run test" and results/],
])('a script that gives no results is red, with the cure: %s', async (manifest, cure) => {
  const red = await report(repository({ 'package.json': manifest }), ['run'])
  expect([red.code, problemsOf(red)]).toEqual([1, expect.stringMatching(cure)])
})
