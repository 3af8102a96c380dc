import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commitAll, exec, folder, read, report, write } from '../../support/project.js'
import { changes, problemsOf } from '../../support/read.js'
import { acceptsLikeOwnUpdate, redRun, roundTrip } from '../../support/round-trip.js'
import { pathWith, pytest } from '../../support/tools.js'

const options = () => ({ env: { PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' } })
const HEADER = "import pytest\nfrom inline_snapshot import snapshot as inline\nWORD = open('word.txt').read()\n"

async function recorded(source, flags = []) {
  const dir = folder({ 'pytest.ini': '[pytest]\n', 'word.txt': 'old', 'tests/test_a.py': HEADER + source })
  await exec('pytest', flags, { cwd: dir, ...options() })
  return write(commitAll(dir), { 'word.txt': 'new' })
}

test('syrupy, inline-snapshot and pytest-regressions are mended in one round, in CI too', async () => {
  const source = `from inline_snapshot import snapshot
class TestAmber:
    @pytest.mark.parametrize('n', [1, 2])
    def test_each(self, n, request):
        assert f'{n} {WORD if n == 2 else ""}' == request.getfixturevalue('snapshot')
def test_inline():
    assert WORD == snapshot('old')
def test_data(data_regression):
    data_regression.check({'word': WORD})
`
  const dir = await recorded(source, ['--snapshot-update', '--regen-all'])
  const update = 'unset CI GITHUB_ACTIONS; pytest --snapshot-update --regen-all --inline-snapshot=fix'
  const env = { ...options().env, CI: 'true', GITHUB_ACTIONS: 'true' }
  const red = await acceptsLikeOwnUpdate(dir, [], { env }, update)
  expect(red.counts).toMatchObject({ failed: 3, passed: 1 })
  expect(changes(red.test('test_each[2]'))).toEqual(["-  '2 old'", "+  '2 new'"])
  expect(red.test('test_each[2]').reproduce).toBe("pytest 'tests/test_a.py::TestAmber::test_each[2]'")
  expect(red.test('test_inline').diffs).toMatchObject([{ path: 'tests/test_a.py', line: 10, note: 'inline snapshot' }])
  expect(red.test('test_data').diffs).toMatchObject([{ path: 'tests/test_a/test_data.yml' }])
})

test('a file that pytest-regressions would create is offered, and is not written', async () => {
  const dir = await recorded('def test_plain(): pass\n')
  write(dir, {
    'tests/test_a.py': `${HEADER}def test_data(data_regression):\n    data_regression.check({'word': WORD})\n`,
  })
  const red = await roundTrip(dir, [], options())
  expect([red.notes, changes(red.test('test_data'))]).toEqual([undefined, ['+word: new']])
  expect(read(dir, 'tests/test_a/test_data.yml')).toBe('word: new\n')
})

test('inline-snapshot edits the copy, although pytest has compiled the test in the checkout', async () => {
  const dir = await recorded(
    "from inline_snapshot import snapshot\ndef test_inline(): assert WORD == snapshot('old')\n",
  )
  const env = { ...options().env, PYTHONDONTWRITEBYTECODE: undefined }
  await exec('pytest', [], { cwd: dir, env })
  expect(readdirSync(join(dir, 'tests/__pycache__')).join()).toContain('-pytest-')
  expect((await roundTrip(dir, [], { env })).patch).toContain("snapshot('new')")
})

test('an unused syrupy entry fails the run, and the patch removes only that one', async () => {
  const kept = "def test_kept(snapshot): assert 'precious' == snapshot\n"
  const dir = await recorded(`${kept}def test_gone(snapshot): assert 'unused' == snapshot\n`, ['--snapshot-update'])
  const red = await roundTrip(write(dir, { 'tests/test_a.py': HEADER + kept }), [], options())
  expect(red.unowned).toMatchObject([{ message: 'obsolete snapshots' }])
  expect(read(dir, 'tests/__snapshots__/test_a.ambr').match(/precious|unused/g)).toEqual(['precious'])
})

test('tests, shard, jobs and retries', async () => {
  const marker = JSON.stringify(join(folder(), 'tried'))
  const dir = write(await recorded('def test_a(): pass\n'), { 'tests/test_b.py': 'def test_b(): pass\n' })
  const run = (...args) => report(dir, ['run', '--runner=pytest', ...args], options())
  const names = ({ tests }) => tests.map(({ name }) => name)
  expect(names(await run('tests/test_b.py::test_b', '--jobs=2'))).toEqual(['test_b'])
  expect([names(await run('--shard=1/2')), names(await run('--shard=2/2'))]).toEqual([['test_a'], ['test_b']])
  write(dir, {
    'tests/test_b.py': `import os\ndef test_b():\n    seen = os.path.exists(${marker})\n    open(${marker}, 'w').close()\n    assert seen\n`,
  })
  expect(await run('--retries=1')).toMatchObject({ code: 0, counts: { passed: 2, flaky: 1 } })
})

test('an interpreter that dies is a problem', async () => {
  const dir = write(await recorded(''), {
    'tests/test_b.py': 'import os\ndef test_ok(): pass\ndef test_dies(): os._exit(0)\n',
  })
  expect(problemsOf(await redRun(dir, [], options()))).toContain('wrote no report')
})
