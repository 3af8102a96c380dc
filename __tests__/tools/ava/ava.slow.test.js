import { expect, test } from 'vitest'
import { cli, commitAll, exec, git, read, report, write } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { acceptsLikeOwnUpdate, redRun, roundTrip } from '../../support/round-trip.js'
import { manifest, scripted } from '../../support/scripts.js'

const HEADER = "const test = require('ava')\nconst word = require('fs').readFileSync('word.txt', 'utf8')\n"
const SOURCE = `test('twice', (t) => { t.snapshot({ word }); t.snapshot('line\\n## ' + word, 'a label') })
test('steady', (t) => { t.snapshot('same') })
test('once', (t) => { t.snapshot(word) })\n`

async function recorded(source) {
  const { dir, options } = scripted({
    'package.json': manifest('ava'),
    'word.txt': 'old',
    'test/a.js': HEADER + source,
  })
  await exec('npm', ['test', '--', '-u'], options)
  return { dir: write(commitAll(dir), { 'word.txt': 'new' }), options: { env: options.env } }
}

test('the readable file gives the diffs, and the patch has the binary one too', async () => {
  const { dir, options } = await recorded(SOURCE)
  const inCi = { env: { ...options.env, CI: 'true' } }
  const red = await acceptsLikeOwnUpdate(dir, [], inCi, 'AVA_FORCE_CI=not-ci npm test -- -u')
  expect([red.problems, red.unowned, red.counts]).toMatchObject([[], undefined, { failed: 2, passed: 1 }])
  expect(changes(red.test('once'))).toEqual(["-    'old'", "+    'new'"])
  expect(changes(red.test('twice'))).toHaveLength(4)
  expect(read(red.out, 'summary.md')).not.toContain('Binary')
  expect((await exec('sh', ['-c', red.test('once').reproduce], { cwd: dir, ...options })).stdout).toContain(
    '1 test passed',
  )
})

test('the two files are accepted together', async () => {
  const { dir, options } = await recorded(SOURCE)
  const { out } = await redRun(dir, [], options)
  await cli(dir, ['accept', out, '--only=test/snapshots/a.js.md'])
  expect(git(dir, 'diff', '--name-only')).toBe('test/snapshots/a.js.md\ntest/snapshots/a.js.snap\nword.txt\n')
})

test('a test that throws keeps its snapshot, and the others are offered', async () => {
  const { dir, options } = await recorded(
    `${SOURCE}test('throws', (t) => { if (word === 'new') null.x; t.snapshot(1) })`,
  )
  const red = await redRun(dir, [], options)
  expect(red.test('throws').output).toMatch(/^TypeError: Cannot read.*\n +at .*a\.js/)
  red.accept()
  write(dir, { 'test/a.js': read(dir, 'test/a.js').replace('null.x', '{}') })
  expect((await report(dir, ['run'], options)).counts).toMatchObject({ failed: 0, passed: 4 })
})

test('neither is offered if the readable one shows a secret', async () => {
  const { dir, options } = await recorded(SOURCE)
  write(dir, { 'word.txt': `ghp_${'a1B2'.repeat(9)}` })
  const red = await redRun(dir, [], options)
  expect([red.patch, red.snapshots.map(({ uses }) => uses[0].unfit)]).toEqual([
    '',
    Array(2).fill(expect.stringContaining('secret')),
  ])
})

test('a missing snapshot fails at a desk too, and is in the patch', async () => {
  const { dir, options } = await recorded("test('plain', (t) => { t.pass() })")
  const red = await roundTrip(write(dir, { 'test/a.js': HEADER + SOURCE }), [], options)
  expect(red.counts.failed).toBe(3)
})

test("an update of the user's own does not delete the snapshots in CI", async () => {
  const { dir, options } = await recorded(SOURCE)
  await roundTrip(dir, ['--run=npx ava --tap', '--update=npx ava -u'], { env: { ...options.env, CI: 'true' } })
})

test('every kind of result, and what fails outside the tests', async () => {
  const { dir, options } = await recorded('')
  write(dir, {
    'test/a.js': `${HEADER}test.todo('later'); test.skip('off', () => {}); test.failing('known', (t) => t.fail())
test('differs', (t) => { t.deepEqual({ total: 41 }, { total: 42 }) })`,
    'test/b.js': `${HEADER}test.before(() => { throw new Error('no database') }); test('queries', (t) => t.pass())`,
    'test/c.js': "throw new Error('no such helper')",
  })
  const red = await report(dir, ['run'], options)
  expect(outline(red).sort()).toEqual([
    'failed test/a.js / differs',
    'skipped test/a.js / off',
    'todo test/a.js / known',
    'todo test/a.js / later',
  ])
  expect([changes(red.test('differs')), red.test('differs').line]).toEqual([['-  total: 42,', '+  total: 41,'], 4])
  for (const text of ['no database', 'no such helper', 'before 1 test did: queries'])
    expect(problemsOf(red)).toContain(text)
})

test('tests, shard and jobs', async () => {
  const { dir, options } = await recorded("test('a', (t) => t.pass())")
  write(dir, { 'test/b.js': `${HEADER}test('b', (t) => t.pass())` })
  const run = async (...args) =>
    (await report(dir, ['run', '--runner=ava', ...args], options)).tests.map(({ name }) => name)
  expect([await run('test/b.js', '--jobs=1'), await run('--shard=1/2'), await run('--shard=2/2')]).toEqual([
    ['b'],
    ['a'],
    ['b'],
  ])
})
