import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { JOB } from '../../support/desk.js'
import { commitAll, exec, read, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { redRun, roundTrip } from '../../support/round-trip.js'
import { scripted } from '../../support/scripts.js'
import { pathWith, pytest } from '../../support/tools.js'

const UNSTEADY = 'output that differs on every run'
const LEFT_OUT = /left out|no known test/i

/** Records the snapshots while the file `word` says old, and then changes it. */
async function recorded({ dir, options }, command) {
  write(dir, { word: 'old' })
  const { code, stderr, stdout } = await exec('sh', ['-c', command], { ...options, cwd: dir })
  expect(code, stdout + stderr).toBe(0)
  return { dir: write(commitAll(dir), { word: 'new' }), options }
}

const WORD = "import { readFileSync } from 'node:fs'\nconst word = readFileSync('word', 'utf8')\n"
const VITEST = `${WORD}import { expect, test } from 'vitest'\n`
const JEST = "const word = require('node:fs').readFileSync('word', 'utf8')\n"
const javascript = (files, command) => recorded(scripted({ 'package.json': '{}', ...files }), command)
const python = (files, command = 'pytest --snapshot-update') => {
  const dir = repository({ '.gitignore': '.pytest_cache\n.inline-snapshot\n', ...files })
  return recorded({ dir, options: { env: { PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' } } }, command)
}

function expectAllMended(red) {
  const failed = red.tests.filter(({ status }) => status === 'failed')
  expect(failed.map(({ mended }) => mended)).toEqual(failed.map(() => true))
  expect(read(red.out, 'summary.md')).not.toMatch(LEFT_OUT)
}

describe('a test that passes against the patch is mended, whatever its snapshot is called', () => {
  test('toMatchFileSnapshot, and concurrent tests', async () => {
    const tests = `${VITEST}test('page', () => expect('page ' + word).toMatchFileSnapshot('out/index.html'))
      for (const n of [1, 2]) test.concurrent('row ' + n, async ({ expect }) => expect(n + word).toMatchSnapshot())`
    const { dir, options } = await javascript({ 'a.test.mjs': tests }, 'npx vitest run -u')
    const red = await roundTrip(dir, ['--runner=vitest'], options)
    expectAllMended(red)
    expect(changes(red.test('page'))).toEqual(['-page old', '+page new'])
  })

  test("Jest's custom resolver", async () => {
    const files = {
      'a.test.js': `${JEST}test('one', () => expect(word).toMatchSnapshot())`,
      'jest.config.json': '{"snapshotResolver": "./resolver.js"}',
      'resolver.js': `module.exports = { testPathForConsistencyCheck: 'a.test.js',
        resolveSnapshotPath: (path) => path.replace('.test.js', '.kept'), resolveTestPath: (path) => path.replace('.kept', '.test.js') }`,
    }
    const { dir, options } = await javascript(files, 'npx jest -u')
    const red = await roundTrip(dir, ['--runner=jest'], options)
    expectAllMended(red)
    expect(red.test('one').diffs).toMatchObject([{ path: 'a.kept' }])
  })

  test("syrupy's one-file snapshots", async () => {
    const { dir, options } = await python({
      'test_a.py': `import pytest
from syrupy.extensions.json import JSONSnapshotExtension as Json
@pytest.mark.parametrize('key', ['a/b', 'c d'])
def test_json(snapshot, key): assert {key: open('word').read()} == snapshot.use_extension(Json)\n`,
    })
    expectAllMended(await roundTrip(dir, ['--runner=pytest'], options))
  })
})

describe.each([
  ['at a desk', {}],
  ['in a CI job', JOB],
])('%s', (_, env) => {
  test('a snapshot with a time in it is shown and not offered, and its neighbour is', async () => {
    const tests = `${JEST}test('steady', () => expect(word).toMatchSnapshot())
      test('timed', () => expect('at ' + process.hrtime.bigint()).toMatchSnapshot())`
    const { dir, options } = await javascript({ 'a.test.js': tests }, 'npx jest -u')
    const red = await redRun(dir, ['--runner=jest'], { env: { ...options.env, ...env } })
    expect(red.test('timed').diffs).toMatchObject([{ withheld: UNSTEADY }])
    expect([red.test('steady').mended, red.test('timed').mended]).toEqual([true, undefined])
    expect(red.patch.match(/^[-+](?![-+]).*/gm)).toEqual([
      '-exports[`steady 1`] = `"old"`;',
      '+exports[`steady 1`] = `"new"`;',
    ])
    expect(read(red.out, 'summary.md')).toContain(UNSTEADY)
  })
})

test('the snapshot of a test that goes on to fail is not offered, nor called unsteady', async () => {
  const tests = `${VITEST}test('both', () => { expect(word).toMatchSnapshot(); expect(word).toBe('old') })`
  const { dir, options } = await javascript({ 'a.test.mjs': tests }, 'npx vitest run -u')
  const red = await redRun(dir, ['--runner=vitest'], options)
  expect([red.patch, red.test('both').diffs]).toMatchObject(['', [{ withheld: 'its test still fails with it' }]])
})

describe('a snapshot is deleted only if its tests pass without it', () => {
  test("a crashed syrupy test keeps its file, and a removed test's entry goes", async () => {
    const tests = (name, body) =>
      `def test_${name}(snapshot):\n    ${body}\n    assert open('word').read() == snapshot\n`
    const { dir, options } = await python({
      'test_a.py': tests('changes', 'pass') + tests('removed', 'pass'),
      'test_b.py': tests('crashes', "{'old': 1}[open('word').read()]"),
    })
    write(dir, { 'test_a.py': tests('changes', 'pass') })
    const red = await redRun(dir, ['--runner=pytest'], options)
    red.accept()
    expect(readdirSync(join(dir, '__snapshots__'))).toEqual(['test_a.ambr', 'test_b.ambr'])
    expect(read(dir, '__snapshots__/test_a.ambr').match(/test_\w+/g)).toEqual(['test_changes'])
  })

  test("AVA's stay when its test throws before them", async () => {
    const header = `${WORD}import test from 'ava'\n`
    const files = {
      'a.test.mjs': `${header}test('changes', (t) => t.snapshot(word))`,
      'b.test.mjs': `${header}test('throws', (t) => { if (word === 'new') throw new Error('no'); t.snapshot(1) })`,
    }
    const { dir, options } = await javascript(files, 'npx ava -u')
    const red = await redRun(dir, ['--runner=ava'], options)
    red.accept()
    expect(read(dir, 'a.test.mjs.md')).toContain('new')
    expect(['md', 'snap'].map((ending) => existsSync(join(dir, `b.test.mjs.${ending}`)))).toEqual([true, true])
    expect(red.patch).not.toContain('b.test.mjs')
  })
})

test('inline edits are taken only for the tests that failed on them', async () => {
  const source = (value) => `${VITEST}let attempts = 0
test('changes', () => { expect(word).toMatchInlineSnapshot(\`"${value}"\`) })
test.fails('known to be wrong', () => { expect(word + '?').toMatchInlineSnapshot(\`"right"\`) })
test('flaky', { retry: 1 }, () => { expect(attempts++).toMatchInlineSnapshot(\`1\`) })
`
  const { dir, options } = await javascript({ 'a.test.mjs': source('old') }, 'true')
  const red = await redRun(dir, ['--runner=vitest'], options)
  red.accept()
  expect(read(dir, 'a.test.mjs')).toBe(source('new'))
})

test("Vitest's one-line snapshot shows both values, even with no update", async () => {
  const tests = `${VITEST}test('one', () => expect(word).toMatchSnapshot())`
  const { dir, options } = await javascript({ 'a.test.mjs': tests }, 'npx vitest run -u')
  const red = await redRun(dir, ['--runner=vitest', '--update=none'], options)
  expect(changes(red.test('one'))).toEqual(['-"old"', '+"new"'])
})
