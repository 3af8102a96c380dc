import { describe, expect, test } from 'vitest'
import { exec, report } from '../../support/project.js'
import { problemsOf } from '../../support/read.js'
import { MANAGERS, manifest, piece, scripted } from '../../support/scripts.js'

const JEST = { 'a.test.js': piece.jest('a') }
const NODE = { 'unit/a.js': piece.node('a') }
const MOCHA = { 'test/a.js': piece.mocha('a') }
const LINT = { 'lint.js': piece.step('lint') }
const PACKAGES = {
  'packages/api/package.json': manifest('mocha', { name: 'api' }),
  'packages/api/test/a.js': piece.mocha('a'),
  'packages/web/package.json': manifest('vitest run', { name: 'web', type: 'module' }),
  'packages/web/b.test.js': piece.vitest('b'),
}
const IN_ALL_PACKAGES = { npm: 'npm test --workspaces', pnpm: 'pnpm -r test', yarn: 'yarn workspaces run test' }

// [its scripts, its files, the tests that it runs, the piece to break, more of package.json]. PM is the package manager.
const SHAPES = [
  ['jest --testPathIgnorePatterns slow', { ...JEST, 'slow/z.test.js': 'throw 1' }, 'a', 'a'],
  [
    'jest && jest -c e2e.json',
    { ...JEST, 'e2e.json': '{"testMatch": ["**/*.e2e.js"]}', 'b.e2e.js': piece.jest('b') },
    'a b',
    'b',
  ],
  [
    'jest --selectProjects web api',
    { 'web/a.test.js': piece.jest('a'), 'api/b.test.js': piece.jest('b') },
    'a b',
    'b',
    { jest: { projects: ['web', 'api'].map((name) => ({ displayName: name, roots: [name] })) } },
  ],
  ...[
    'NODE_OPTIONS=--experimental-vm-modules jest',
    'cross-env NODE_OPTIONS=--experimental-vm-modules jest',
    'node --experimental-vm-modules node_modules/jest/bin/jest.js',
  ].map((script) => [
    script,
    { 'a.test.js': piece.jestModule('a') },
    'a',
    'a',
    { type: 'module', jest: { transform: {} } },
  ]),
  [
    'node wrapper.js',
    {
      'wrapper.js': `require('jest').run(['--config', '{"testMatch": ["**/*.check.js"]}'])`,
      'a.check.js': piece.jest('a'),
    },
    'a',
    'a',
  ],
  ['vitest', { 'a.test.js': piece.vitest('a') }, 'a', 'a', { type: 'module' }],
  [
    'node start.js',
    {
      'start.js': "import { startVitest } from 'vitest/node'\nawait startVitest('test', [], { watch: false })",
      'a.test.js': piece.vitest('a'),
    },
    'a',
    'a',
    { type: 'module' },
  ],
  [
    'node lint.js && c8 ava && node types.js',
    { ...LINT, 'types.js': piece.step('types'), 'test.js': piece.ava('a') },
    'a',
    'types',
  ],
  ['node lint.js && mocha', { ...LINT, ...MOCHA }, 'a', 'lint'],
  ['mocha; node lint.js', { ...LINT, ...MOCHA }, 'a', 'lint'],
  ['mocha --no-warnings --reporter dot "test/*.js"', MOCHA, 'a', 'a'],
  ['mocha --parallel --jobs 2', { ...MOCHA, 'test/b.js': piece.mocha('b') }, 'a b', 'b'],
  [{ pretest: 'node lint.js', test: 'mocha' }, { ...LINT, ...MOCHA }, 'a', 'lint'],
  [{ test: 'mocha', posttest: 'node lint.js' }, { ...LINT, ...MOCHA }, 'a', 'lint'],
  [
    { test: 'PM run unit && PM run spec', unit: 'node --test unit/*.js', spec: 'mocha' },
    { ...NODE, 'test/b.js': piece.mocha('b') },
    'a b',
    'b',
  ],
  [
    { test: 'run-p -c test:*', 'test:a': 'node --test unit/a.js', 'test:b': 'node lint.js' },
    { ...NODE, ...LINT },
    'a',
    'lint',
  ],
  ['SHOP=north node --test unit/*.js', { 'unit/a.js': piece.node('a', 'process.env.SHOP.length') }, 'a', 'a'],
  ['node unit/a.js && node unit/b.js', { ...NODE, 'unit/b.js': piece.node('b') }, 'a b', 'b'],
  ['cd sub && mocha v$npm_package_version.js', { 'sub/v1.0.0.js': piece.mocha('a') }, 'a', 'a'],
  [
    'sh test.sh',
    { 'test.sh': 'set -e\nmocha\nnode --test unit/b.js\n', ...MOCHA, 'unit/b.js': piece.node('b') },
    'a b',
    'b',
  ],
  ['bun test', { 'a.test.js': piece.bun('a') }, 'a', 'a'],
  [
    'ava --tap && node tap.js',
    { 'test.js': piece.ava('a'), 'tap.js': `${piece.step('b')}console.log('1..1\\nok 1 - b')` },
    'a b',
    'b',
  ],
  ['node tap.js', { 'tap.js': `${piece.step('a')}console.log('1..1\\nok 1 - a')` }, 'a', 'a'],
  ['ALL', PACKAGES, 'a b', 'b', { private: true, workspaces: ['packages/*'] }],
]

describe.each(Object.keys(MANAGERS))('%s', (manager) => {
  const named = SHAPES.map((shape) => [JSON.stringify(shape[0]), ...shape, undefined].slice(0, 6))

  test.each(named)('%s has the verdict of the package manager', async (_, scripts, files, tests, broken, more) => {
    const text = manifest(scripts, more).replaceAll('PM', manager).replace('ALL', IN_ALL_PACKAGES[manager])
    const { dir, options, breaks } = scripted({ 'package.json': text, ...files }, manager)
    const both = () => Promise.all([exec(manager, ['run', 'test'], options), report(dir, ['run'], options)])

    const [passing, green] = await both()
    expect([passing.code, green.code, problemsOf(green), green.notes]).toEqual([0, 0, '', undefined])
    expect(green.tests.map(({ name }) => name).sort()).toEqual(tests.split(' '))
    expect(green.stderr).toContain(`Run ${manager} run test`)

    breaks(broken)
    const [failing, red] = await both()
    expect([failing.code === 0, red.code]).toEqual([false, 1])
    const failed = red.tests.filter(({ status }) => status === 'failed')
    expect(JSON.stringify([failed, red.problems])).toContain(`${broken} is broken`)
    if (failed.length > 0) expect([failed.map(({ name }) => name), problemsOf(red)]).toEqual([[broken], ''])
  })
})
