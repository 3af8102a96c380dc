import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, commitAll, exec, folder, read, report, write } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { acceptsLikeOwnUpdate, redRun } from '../../support/round-trip.js'
import { manifest, piece, scripted } from '../../support/scripts.js'
import { npmBin, pathWith } from '../../support/tools.js'

const names = ({ tests }) => tests.map(({ name }) => name).sort()
const TWO_SUITES = {
  'package.json': manifest('mocha && node --test unit/*.js'),
  'test/a.js': piece.mocha('a'),
  'test/b.js': piece.mocha('b'),
  'unit/c.js': piece.node('c'),
  'unit/d.js': piece.node('d'),
}

describe('steps', () => {
  test('a linter that fails is a problem with its output, and the run is incomplete', async () => {
    const files = { 'package.json': manifest('node lint.js && mocha'), 'lint.js': piece.step('lint') }
    const { dir, options, breaks } = scripted({ ...files, 'test/a.js': piece.mocha('a') })
    breaks('lint')
    const red = await report(dir, ['run'], options)
    expect([red.complete, red.problems]).toEqual([false, [{ message: expect.stringContaining('lint speaks') }]])
  })

  test('one that fails beside a failed test is not hidden by it', async () => {
    const files = { 'package.json': manifest('mocha; node lint.js --all'), 'lint.js': piece.step('a') }
    const { dir, options, breaks } = scripted({ ...files, 'test/a.js': piece.mocha('a') })
    breaks('a')
    const red = await report(dir, ['run'], options)
    expect([outline(red), red.problems.length]).toEqual([['failed test/a.js / a'], 1])
    expect(problemsOf(red)).toMatch(/lint\.js --all exited with code 1[\s\S]*a speaks/)
    expect(problemsOf(red)).not.toContain('1 failing')
  })

  const WORKSPACE = {
    'packages/api/package.json': manifest('mocha ../../test', { name: 'api' }),
    'packages/web/package.json': manifest('mocha ../../other', { name: 'web', dependencies: { api: 'workspace:*' } }),
    'other/b.js': piece.mocha('b'),
  }
  test.each([
    ['mocha', true],
    ['node lint.js && mocha', true],
    [{ test: 'npm run lint && npm run unit', lint: 'node lint.js', unit: 'mocha' }, true],
    ['npm test --workspaces', true, WORKSPACE],
    [
      'node start.js',
      true,
      { 'start.js': "const mocha = new (require('mocha'))().addFile('test/a.js'); mocha.run(process.exit)" },
    ],
    ['mocha && node lint.js', false],
    ['mocha && mocha other', false],
    [{ test: 'mocha', posttest: 'node lint.js' }, false],
    [{ test: 'run-s unit lint', lint: 'node lint.js', unit: 'mocha' }, false],
    [{ test: 'npm run unit', unit: 'mocha && node lint.js' }, false],
    ['sh test.sh', false, { 'test.sh': 'mocha && node lint.js' }],
    ['pnpm -r test', false, WORKSPACE, 'pnpm'],
  ])('a known failure in %j excuses the run: %s', async (scripts, isExcused, files = {}, manager = 'npm') => {
    const own = { 'package.json': manifest(scripts, { workspaces: ['packages/*'] }), 'lint.js': piece.step('lint') }
    const { dir, options, breaks } = scripted({ ...own, 'test/a.js': piece.mocha('a'), ...files }, manager)
    breaks('a')
    const first = await report(dir, ['run'], options)
    expect([first.counts.failed, first.problems, first.complete]).toEqual([1, [], isExcused])
    // As if the base branch had had nothing after the tests.
    const baseline = { ...first, complete: true, stoppedEarly: undefined, notes: undefined }
    const file = join(folder({ 'results.json': JSON.stringify(baseline) }), 'results.json')
    const second = await report(dir, ['run', `--baseline=${file}`, '--fail-on=new'], options)
    expect([second.test('a').change, second.code]).toEqual(['still-failing', isExcused ? 0 : 1])
  })

  test('a tool that dies is a problem, whatever the script makes of that', async () => {
    const { dir, options } = scripted({
      'package.json': manifest('mocha || true'),
      'test/a.js': piece.mocha('a', "process.kill(process.pid, 'SIGKILL')"),
    })
    expect(problemsOf(await report(dir, ['run'], options))).toContain('Mocha wrote no report')
  })
})

test.each([
  ['jest --watchAll', { 'a.test.js': piece.jest('a') }],
  ['vitest watch', { 'a.test.mjs': piece.vitest('a') }],
  ['node --test --watch', { 'a.test.js': piece.node('a') }],
  ['ava --watch', { 'test.js': piece.ava('a') }],
  ['mocha', { 'test/a.js': piece.mocha('a'), '.mocharc.json': '{"watch": true}' }],
  ['bun test --watch', { 'a.test.js': piece.bun('a') }],
])('%s does not wait in watch mode', async (script, files) => {
  const { dir, options } = scripted({ 'package.json': manifest(script), ...files })
  const found = await report(dir, ['run', '--timeout=60'], options)
  expect([found.code, names(found)]).toEqual([0, ['a']])
})

test('a tool that a test starts is not heard, and the test sees nothing of the listener', async () => {
  const nested = `const inner = require('child_process').spawnSync('node', ['--test', 'fixtures/fails.js'])
    require('assert').equal(inner.status, 1)
    const Mocha = require('mocha'); new Mocha({ reporter: class {} }).run()
    require('assert').doesNotMatch(process.env.NODE_OPTIONS + process.env.PYTHONPATH + process.env.PATH, /listener/)`
  const { dir, options } = scripted({
    'package.json': manifest('mocha'),
    'test/a.js': piece.mocha('a', nested),
    'fixtures/fails.js': "require('node:test')('inner', () => { throw 1 })",
  })
  const found = await report(dir, ['run'], options)
  expect([outline(found), found.problems]).toEqual([['passed test/a.js / a'], []])
})

describe('inputs', () => {
  test('tests and shard narrow each tool of the script', async () => {
    const { dir, options } = scripted(TWO_SUITES)
    const run = (...args) => report(dir, ['run', ...args], options)
    for (const [args, expected] of [
      [['test/b.js'], ['b']],
      [['unit/c.js', '--jobs=2'], ['c']],
      [
        ['test/a.js', 'unit'],
        ['a', 'c', 'd'],
      ],
    ]) {
      const found = await run(...args)
      expect([names(found), found.problems]).toEqual([expected, []])
    }
    const shards = [names(await run('--shard=1/2')), names(await run('--shard=2/2'))]
    expect([shards.map(({ length }) => length), shards.flat().sort()]).toEqual([
      [2, 2],
      ['a', 'b', 'c', 'd'],
    ])
  })

  test("a file that sets up Mocha's other files is loaded in every shard", async () => {
    const { dir, options } = scripted({
      'package.json': manifest('mocha'),
      'test/_setup.js': "before(() => { global.shop = 'north' })",
      'test/a.js': piece.mocha('a', 'shop.length'),
      'test/b.js': piece.mocha('b', 'shop.length'),
    })
    const shards = [
      await report(dir, ['run', '--shard=1/2'], options),
      await report(dir, ['run', '--shard=2/2'], options),
    ]
    expect(shards.flatMap(outline).sort()).toEqual(['passed test/a.js / a', 'passed test/b.js / b'])
  })

  test('results that a step only prints count in one shard', async () => {
    const script = manifest("mocha && printf '1..1\\nok 1 - printed\\n'")
    const { dir, options } = scripted({ ...TWO_SUITES, 'package.json': script })
    const shards = [
      await report(dir, ['run', '--shard=1/2'], options),
      await report(dir, ['run', '--shard=2/2'], options),
    ]
    expect(shards.map(names)).toEqual([['a', 'printed'], ['b']])
  })

  test('args go to the tool, and not to the last step', async () => {
    const files = { 'package.json': manifest('mocha && node -e "process.exit(process.argv.length - 1)"') }
    const { dir, options } = scripted({ ...TWO_SUITES, ...files })
    const found = await report(dir, ['run', '--args=--grep b'], options)
    expect([found.code, names(found)]).toEqual([0, ['b']])
  })

  const flaky = (marker) =>
    `if (!require('fs').existsSync(${marker})) { require('fs').writeFileSync(${marker}, ''); throw new Error('not yet') }`

  test('a retry starts only the tool again, where it is the last step', async () => {
    const [marker, log] = ['tried', 'log'].map((name) => join(folder(), name))
    const { dir, options } = scripted({
      'package.json': manifest(`echo built >> ${log} && mocha`),
      'test/a.js': piece.mocha('a', flaky(JSON.stringify(marker))),
    })
    expect(await report(dir, ['run', '--retries=2'], options)).toMatchObject({ code: 0, counts: { flaky: 1 } })
    expect(read(log)).toBe('built\n')
  })

  test('after a flaky test, the steps that it kept from running do run', async () => {
    const marker = JSON.stringify(join(folder(), 'tried'))
    const { dir, options, breaks } = scripted({ ...TWO_SUITES, 'test/a.js': piece.mocha('a', flaky(marker)) })
    breaks('d')
    const red = await report(dir, ['run', '--retries=1'], options)
    expect([red.code, red.test('a').flaky, red.test('d').status, red.counts.total]).toEqual([1, true, 'failed', 4])
  })

  test('a script in which no tool is heard says that it cannot take them', async () => {
    const { dir, options } = scripted({ 'package.json': manifest("printf '1..1\\nok 1 - a\\n'") })
    const red = await report(dir, ['run', '--retries=1', '--args=-x'], options)
    expect([red.code, problemsOf(red)]).toEqual([1, expect.stringMatching(/cannot take args or retries.*set run to/)])
  })

  test('a named runner keeps the flags and variables of a script that only starts it', async () => {
    const script = { pretest: 'exit 1', test: 'SHOP=north mocha --file setup.js spec' }
    const { dir, options, breaks } = scripted({
      'package.json': manifest(script),
      'setup.js': 'global.shop = process.env.SHOP',
      'spec/a.js': piece.mocha('a', 'shop.length'),
    })
    expect(await report(dir, ['run', '--runner=mocha'], options)).toMatchObject({ code: 0, counts: { passed: 1 } })
    write(dir, { 'package.json': manifest(script.test) })
    breaks('a')
    const { reproduce } = (await report(dir, ['run'], options)).test('a')
    expect(reproduce).toBe("SHOP=north npx mocha spec/a.js --file setup.js --grep '^a$'")
  })
})

test.each([['echo "Error: no test specified" && exit 1'], ['goldgate run']])(
  'with the script %s, the tool is started directly',
  async (script) => {
    const own = manifest(script, { devDependencies: { mocha: '11' } })
    const { dir, options } = scripted({ 'package.json': own, 'test/a.js': piece.mocha('a') })
    const found = await report(dir, ['run'], options)
    expect([found.code, names(found), found.stderr]).toEqual([0, ['a'], expect.stringContaining('Run npx mocha')])
  },
)

test('-u in the script writes nothing, and cannot make a change green', async () => {
  const { dir, options } = scripted({
    'package.json': manifest('jest -u'),
    'a.test.js': "test('a', () => { expect('new').toMatchInlineSnapshot(`\"old\"`) })\n",
  })
  expect(changes((await redRun(dir, [], options)).test('a'))).toHaveLength(2)
})

test('workspaces with three tools give one patch, and the update runs no build', async () => {
  const log = join(folder(), 'log')
  const word = "readFileSync(`${process.cwd()}/../../word.txt`, 'utf8')"
  const imports = "import { readFileSync } from 'node:fs'\n"
  const { dir, options } = scripted({
    'package.json': manifest(`echo built >> ${log} && npm test --workspaces`, { workspaces: ['packages/*'] }),
    'word.txt': 'old',
    'packages/api/package.json': manifest('jest', { name: 'api' }),
    'packages/api/a.test.js': `const { readFileSync } = require('fs')\ntest('bills', () => { expect(${word}).toMatchSnapshot() })`,
    'packages/web/package.json': manifest('vitest run', { name: 'web', type: 'module' }),
    'packages/web/a.test.js': `${imports}import { test, expect } from 'vitest'\ntest('draws', () => { expect(${word}).toMatchSnapshot() })`,
    'packages/cli/package.json': manifest('ava', { name: 'cli', type: 'module' }),
    'packages/cli/test.js': `${imports}import test from 'ava'\ntest('prints', (t) => { t.snapshot(${word}) })`,
  })
  const update = 'npm test --workspaces -- -u'
  await exec('sh', ['-c', update], options)
  write(commitAll(dir), { 'word.txt': 'new' })
  const { env } = options
  const red = await acceptsLikeOwnUpdate(dir, [], { env }, update)
  expect([red.problems, red.notes, red.unowned, red.counts.failed]).toEqual([[], undefined, undefined, 3])
  expect(red.test('draws').reproduce).toMatch(/^cd packages\/web && npx vitest run a\.test\.js /)
  // Once for the red run, and once for the green one.
  expect(read(log)).toBe('built\nbuilt\n')
})

test('under Bun as the package manager, with its own copy in node_modules', async () => {
  const files = {
    'package.json': manifest('bun test a.test && mocha'),
    'a.test.js': piece.bun('a'),
    'test/b.js': piece.mocha('b'),
  }
  const { dir, options } = scripted(files, 'bun')
  const found = await report(dir, ['run'], options)
  expect([found.code, names(found), found.stderr]).toEqual([0, ['a', 'b'], expect.stringContaining('Run bun run test')])
})

test("Vitest's projects are updated, and none writes a missing snapshot", async () => {
  const source = "import { expect, test } from 'vitest'\ntest('a', () => { expect('new').toMatchSnapshot() })"
  const { dir, options } = scripted({
    'package.json': manifest('vitest', { type: 'module' }),
    'vitest.config.js': "export default { test: { projects: ['web', 'api'] } }",
    'web/a.test.js': source,
    'api/a.test.js': source,
  })
  const red = await acceptsLikeOwnUpdate(dir, [], { env: options.env }, 'npx vitest run -u')
  expect(red.counts.failed).toBe(2)
})

test("under Yarn's Plug'n'Play", async () => {
  const dir = folder({
    'package.json': manifest('jest', { packageManager: 'yarn@4.12.0', devDependencies: { jest: '30.2.0' } }),
    '.gitignore': '.yarn\n.pnp.*\n',
    '.yarnrc.yml': 'enableTelemetry: false\nenableScripts: false\n',
    'a.test.js': "test('a', () => { expect('new').toMatchSnapshot() })\n",
    '__snapshots__/a.test.js.snap':
      '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`a 1`] = `"old"`;\n',
  })
  const registry = (await exec('npm', ['config', 'get', 'registry'])).stdout.trim()
  const env = {
    PATH: pathWith(npmBin('@yarnpkg/cli-dist', '4.12.0', 'yarn')),
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  }
  expect(await exec('yarn', ['install'], { cwd: dir, env })).toMatchObject({ code: 0 })
  const out = folder()
  const red = await report(commitAll(dir), ['run', `--output-dir=${out}`], { env })
  expect([red.problems, changes(red.test('a'))]).toEqual([
    [],
    ['-exports[`a 1`] = `"old"`;', '+exports[`a 1`] = `"new"`;'],
  ])
  expect(red.test('a').reproduce).toMatch(/^yarn jest /)
  await cli(dir, ['accept', out])
  expect((await exec('yarn', ['test'], { cwd: dir, env })).code).toBe(0)
})

describe('a package manager that is not on PATH', () => {
  const withoutPnpm = (script) => {
    const own = scripted({ 'package.json': manifest(script), 'test/a.js': piece.mocha('a') }, 'pnpm')
    const PATH = own.options.env.PATH.split(':')
      .filter((part) => !existsSync(join(part, 'pnpm')))
      .join(':')
    const env = { ...own.options.env, PATH, npm_config_offline: undefined, RUNNER_TOOL_CACHE: folder() }
    return report(own.dir, ['run'], { env: { ...env, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS } })
  }

  test('gives way to npm', async () => {
    expect(await withoutPnpm('mocha')).toMatchObject({ code: 0, notes: [expect.stringContaining('so npm ran')] })
  })

  test('is installed if the script calls it', async () => {
    expect(await withoutPnpm('pnpm exec mocha')).toMatchObject({ code: 0, counts: { passed: 1 } })
  })
})
