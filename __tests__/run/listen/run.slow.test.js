import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { commitAll, exec, folder, read, report, repository, write } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { acceptsLikeOwnUpdate, roundTrip } from '../../support/round-trip.js'
import { manifest, piece, scripted } from '../../support/scripts.js'
import { npmBin, pathWith, pypi, pytest } from '../../support/tools.js'

const PYTHON = "import os\ndef test_a():\n    assert open(os.environ['BROKEN']).read() != 'a'\n"
/** With the tools on PATH, as a user's own command would have them. */
function project(files) {
  const own = scripted({ 'package.json': manifest({}), ...files })
  const PATH = [join(own.dir, 'node_modules/.bin'), pytest('syrupy'), own.options.env.PATH].join(':')
  return { ...own, options: { cwd: own.dir, env: { ...own.options.env, PATH, PYTHONDONTWRITEBYTECODE: '1' } } }
}

describe('listening changes nothing that a command prints or writes, and counts each test once', () => {
  const withoutTimes = (text) =>
    text
      .replace(/, estimated \d+ s|0x\w+/g, '')
      .replace(/\d+(?:[.:]\d+)* ?m?s?/g, '0')
      .replaceAll(/ [[(]0[\])]/g, '')
  const VITEST = {
    'a.test.mjs': piece.vitest('a'),
    'vitest.config.mjs':
      "export default { test: { reporters: ['tap', ['junit', { outputFile: process.env.OUT + '/r' }]] } }",
  }

  test.each([
    ['jest', { 'a.test.js': piece.jest('a') }],
    ['jest --json', { 'a.test.js': piece.jest('a') }],
    ['jest --json --outputFile=$OUT/r > /dev/null || { cat $OUT/r; exit 1; }', { 'a.test.js': piece.jest('a') }],
    ['vitest run', VITEST],
    ['node --test', { 'a.test.js': piece.node('a') }],
    ['node --test --test-reporter=tap', { 'a.test.js': piece.node('a') }],
    ['ava --tap', { 'test.js': piece.ava('a') }],
    ['mocha -R json', { 'test/a.js': piece.mocha('a') }],
    ['bun test', { 'a.test.js': piece.bun('a') }],
    ['bun test --reporter=junit --reporter-outfile=$OUT/r', { 'a.test.js': piece.bun('a') }],
    ['pytest -p no:cacheprovider', { 'test_a.py': PYTHON }],
    ['pytest -p no:cacheprovider --junitxml=$OUT/r || { cat $OUT/r; exit 1; }', { 'test_a.py': PYTHON }],
  ])('%s', async (command, files) => {
    const { dir, options, breaks } = project(files)
    breaks('a')
    const OUT = folder()
    const own = { ...options, env: { ...options.env, OUT } }
    const saving = `set -o pipefail; { ${command}; } 2> $OUT/stderr | tee $OUT/stdout`
    const written = () => readdirSync(OUT).map((name) => [name, withoutTimes(read(OUT, name))])
    await exec('bash', ['--norc', '-c', saving], own)
    const unheard = written()
    const red = await report(dir, ['run', `--run=${saving}`], own)
    expect(written()).toEqual(unheard)
    expect([red.tests, red.problems]).toMatchObject([[{ status: 'failed', reproduce: expect.any(String) }], []])
  })

  test('the stack trace of a program that is no test tool', async () => {
    const { dir, options, outside } = project({
      'a.js': "require('./b')",
      'b.js': "require('./missing')",
      'a.py': 'import missing',
    })
    const command = (file) => `(node a.js; python3 a.py) > ${outside}/${file} 2>&1 || echo 1..0`
    await exec('bash', ['--norc', '-c', command('unheard')], options)
    await report(dir, ['run', `--run=${command('heard')}`], options)
    expect(read(outside, 'heard')).toBe(read(outside, 'unheard'))
  })
})

test('results that another step prints count beside those that are heard', async () => {
  const { dir, options } = project({ 'a.test.js': piece.node('a') })
  const red = await report(
    dir,
    ['run', "--run=node --test --test-reporter=tap; printf '1..1\\nnot ok 1 - b\\n'"],
    options,
  )
  expect([outline(red), red.problems]).toEqual([['passed a', 'failed b'], []])
})

test("a tool that a harness's test starts is part of that test", async () => {
  const harness = 'echo 1..1; pytest > /dev/null || echo "ok 1 - reports a failure"'
  const { dir, options, breaks } = project({ 'test_a.py': PYTHON })
  breaks('a')
  const found = await report(dir, ['run', `--run=${harness}`], options)
  expect([found.code, outline(found)]).toEqual([0, ['passed reports a failure']])
})

test("an earlier run's JUnit file does not pass for that of a Bun that left early", async () => {
  const { dir, options, outside } = project({ 'a.test.js': piece.bun('a') })
  const run = () => report(dir, ['run', `--run=bun test --reporter=junit --reporter-outfile=${outside}/r`], options)
  expect((await run()).code).toBe(0)
  write(dir, { 'a.test.js': `${piece.bun('a')}process.kill(process.pid, 'SIGKILL')` })
  expect(await run()).toMatchObject({ code: 1, tests: [] })
})

test('TAP that a test prints is no result', async () => {
  const { dir, options } = project({ 'test/a.js': piece.mocha('a', "console.log('1..1\\nnot ok 1 - sample')") })
  expect(await report(dir, ['run', '--run=mocha'], options)).toMatchObject({ code: 0, counts: { total: 1 } })
})

test('with results or format, nothing listens', async () => {
  const { dir, options } = project({})
  const command = '--run=echo 1..1; echo "ok 1 - [$NODE_OPTIONS]"'
  expect(outline(await report(dir, ['run', command, '--format=tap'], options))).toEqual(['passed []'])
  expect(outline(await report(dir, ['run', command], options))).toEqual([expect.stringContaining('preload.cjs')])
})

test('no inherited value is written down', async () => {
  const { dir, options, outside } = project({ 'test/a.js': piece.mocha('a'), 'test_a.py': PYTHON })
  const copy = `cp -r "$(echo "$PATH" | tr : '\\n' | grep goldgate-listener)" ${outside}/session`
  const env = { ...options.env, DEPLOY_KEY: 'very-secret-value' }
  expect((await report(dir, ['run', `--run=mocha; pytest; ${copy}`], { env })).counts.passed).toBe(2)
  const found = (text) => exec('grep', ['-rl', text, join(outside, 'session')])
  expect([(await found('DEPLOY_KEY')).code, (await found('very-secret-value')).code]).toEqual([0, 1])
})

describe('pytest inside a command gets its diffs and a patch', () => {
  async function recorded(files) {
    const dir = folder({
      '.gitignore': '.tox\n',
      'src/shop.py': "WORD = 'old'\n",
      'tests/test_a.py': 'import shop\ndef test_word(snapshot): assert shop.WORD == snapshot\n',
      'tests/test_b.py': "def test_steady(snapshot): assert 'same' == snapshot\n",
      ...files,
    })
    const env = { PATH: pathWith(pytest('syrupy')), PYTHONDONTWRITEBYTECODE: '1' }
    await exec('sh', ['-c', UPDATE], { cwd: dir, env })
    return { dir: write(commitAll(dir), { 'src/shop.py': "WORD = 'new'\n" }), env }
  }
  const UPDATE = 'PYTHONPATH=src pytest --snapshot-update'

  test.each(['PYTHONPATH=src pytest -q tests', 'PYTHONPATH=src python -m pytest'])('make, with %s', async (line) => {
    const { dir, env } = await recorded({ Makefile: `test:\n\t@echo building\n\t${line}\n` })
    const red = await acceptsLikeOwnUpdate(dir, ['--run=make test'], { env }, UPDATE)
    expect([red.problems, red.counts.passed, changes(red.test('test_word'))]).toEqual([[], 1, ["-  'old'", "+  'new'"]])
  })

  test('tox, which passes on few variables', async () => {
    const ini = '[testenv]\nskip_install = true\nallowlist_externals = pytest\ncommands = pytest\n'
    const { dir, env } = await recorded({
      'tox.ini': `${ini}setenv =\n  PYTHONPATH = src\n  PYTHONDONTWRITEBYTECODE = 1\n`,
    })
    const tox = `--run=${pypi('tox', '4.70.0')}/tox --workdir ${folder()}`
    const red = await roundTrip(dir, [tox], { env })
    expect([problemsOf(red), red.counts]).toMatchObject(['', { failed: 1, passed: 1 }])
  })

  test('--save needs no update setting', async () => {
    const { dir, env } = await recorded({})
    expect((await report(dir, ['run', '--save', '--run=PYTHONPATH=src pytest'], { env })).code).toBe(0)
    expect(read(dir, 'tests/__snapshots__/test_a.ambr')).toContain("'new'")
  })
})

test('a command that replaces NODE_OPTIONS is heard', async () => {
  const { dir, options } = project({
    'test/a.js': piece.mocha('a', "require('assert').equal(process.env.NODE_OPTIONS, '--no-warnings')"),
  })
  expect(outline(await report(dir, ['run', '--run=NODE_OPTIONS=--no-warnings mocha'], options))).toEqual([
    'passed test/a.js / a',
  ])
})

test.each([
  ['has a space and a quote in its path', () => join(folder(), "Jo's cache")],
  ['cannot be written', () => join(folder({ file: '' }), 'file')],
])('the cache %s', async (_, cache) => {
  const { dir, options } = project({ 'test/a.js': piece.mocha('a'), 'test_a.py': PYTHON, 'a.test.js': piece.bun('a') })
  const env = { ...options.env, XDG_CACHE_HOME: cache() }
  const found = await report(dir, ['run', '--run=NODE_OPTIONS= mocha; PYTHONPATH= pytest; bun test'], { env })
  expect([found.code, found.counts.passed]).toEqual([0, 3])
})

test("Turborepo's cache does not answer for the tests of a second run", async () => {
  const dir = repository({
    '.gitignore': '.turbo\n',
    'package.json': JSON.stringify({ name: 'all', packageManager: 'npm@10.0.0', workspaces: ['cart'] }),
    'turbo.json': '{"tasks":{"test":{}}}',
    'cart/package.json': JSON.stringify({ name: 'cart', scripts: { test: 'node --test --test-reporter=spec' } }),
    'cart/a.test.js': "require('node:test')('adds', () => {})",
  })
  const offline = { TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1', TURBO_API: 'http://127.0.0.1:1' }
  const env = { ...offline, PATH: pathWith(npmBin('turbo', '2.11.14')) }
  for (const _ of [1, 2])
    expect(await report(dir, ['run', '--run=turbo run test'], { env })).toMatchObject({
      code: 0,
      counts: { passed: 1 },
    })
})
