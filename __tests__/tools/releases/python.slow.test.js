import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { commitAll, exec, folder, read, report, repository, write } from '../../support/project.js'
import { outline, problemsOf } from '../../support/read.js'
import { pipRelease, pythonProject, RELEASES } from '../../support/releases.js'
import { redRun, roundTrip } from '../../support/round-trip.js'
import { pathWith, pipPackages } from '../../support/tools.js'

const PASSES = { 'test_a.py': 'def test_a(): pass\n' }
const REGRESSION = { 'test_a.py': "def test_data(data_regression): data_regression.check({'a': 1})\n" }

describe.each(RELEASES)('the %s release of pytest and its plugins', (release) => {
  test('snapshots that match pass, and each that differs is one failure that can be accepted', async () => {
    const { dir, options } = pythonProject(release, {
      'word.txt': 'old',
      'test_a.py': `WORD = open('word.txt').read()
def test_amber(snapshot): assert WORD == snapshot
def test_data(data_regression): data_regression.check({'word': WORD})
def test_file(file_regression): file_regression.check(WORD)
`,
      'test_b.py':
        "from inline_snapshot import snapshot\ndef test_inline(): assert open('word.txt').read() == snapshot('old')\n",
    })
    await exec('pytest', ['--snapshot-update', '--regen-all'], options)
    expect(await report(commitAll(dir), ['run'], options)).toMatchObject({ code: 0, counts: { passed: 4 } })
    const red = await roundTrip(write(dir, { 'word.txt': 'new' }), [], options)
    expect([red.counts.total, red.counts.failed, red.notes]).toEqual([4, 4, undefined])
    expect(red.tests.filter(({ kind }) => kind === 'crash')).toEqual([])
  })

  test.each([
    ['one process', '', []],
    ["xdist's workers", '-n 2', []],
    ['the workers of jobs', '--regen-all --snapshot-update', ['--jobs=2']],
  ])('a missing file is offered, and not written by %s', async (_, addopts, flags) => {
    const { dir, options } = pythonProject(release, { ...REGRESSION, 'pytest.ini': `[pytest]\naddopts = ${addopts}\n` })
    expect((await redRun(dir, ['--retries=1', ...flags], options)).patch).toContain('+a: 1')
  })

  test('a test that tries pytest-regressions itself passes as it would', async () => {
    const { dir, options } = pythonProject(release, {
      'test_a.py': `import pytest
pytest_plugins = 'pytester'
def test_inner(pytester):
    pytester.makepyfile("def test_data(data_regression): data_regression.check({'a': 1})")
    assert [pytester.runpytest().ret, pytester.runpytest().ret] == [1, 0]
def test_temporary(file_regression, tmp_path):
    with pytest.raises(pytest.fail.Exception): file_regression.check('a', fullpath=tmp_path / 'a.txt')
    file_regression.check('a', fullpath=tmp_path / 'a.txt')
`,
    })
    expect(await report(dir, ['run'], options)).toMatchObject({ code: 0, counts: { passed: 2 } })
  })

  test('a test is counted by its own outcome, whatever its subtests do', async () => {
    const { dir, options } = pythonProject(release, {
      'test_a.py': `import unittest
class Cases(unittest.TestCase):
    def test_some(self):
        for n in range(3):
            with self.subTest(n=n):
                if n == 1 and hasattr(__import__('pytest'), 'Subtests'): self.skipTest('odd')
    def test_wrong(self):
        for n in range(3):
            with self.subTest(n=n): self.assertEqual(n, 0)
`,
    })
    const found = await report(dir, ['run'], options)
    expect([outline(found), found.notes, found.complete]).toEqual([
      ['passed test_a.Cases / test_some', 'failed test_a.Cases / test_wrong'],
      undefined,
      true,
    ])
  })

  test("a missed threshold is seen beside a failure, and goldgate's own code is not measured", async () => {
    const { dir, options } = pythonProject(release, PASSES)
    const run = (command) => report(dir, ['run', `--run=${command}`], options)
    expect((await run('pytest --cov --cov-fail-under=100')).code).toBe(0)
    expect((await run('coverage run -m pytest && coverage report --fail-under=100')).code).toBe(0)
    write(dir, { 'test_a.py': 'def test_a():\n    assert len("")\n    print()\n' })
    expect(problemsOf(await run('pytest --cov --cov-fail-under=100'))).toContain('under the threshold of 100%')
  })

  test.each([
    'coverage run $(which pytest)',
    '$(dirname $(command -v python))/pytest',
    'PYTHONPATH=. coverage run $(which pytest)',
    'PYTHONPATH=. python $(command -v pytest)',
    'PYTHONPATH=. $(which python) -m pytest',
  ])('%s is heard', async (command) => {
    const { dir, options } = pythonProject(release, {
      ...PASSES,
      Makefile: `test:\n\t${command.replaceAll('$', '$$$$')}\n`,
    })
    expect(await report(dir, ['run', '--run=make test'], options)).toMatchObject({ code: 0, counts: { passed: 1 } })
  })

  test('it is heard under tox', async () => {
    const { dir, options } = pythonProject(release, {
      ...PASSES,
      'tox.ini': '[testenv]\nskip_install = true\nallowlist_externals = pytest\ncommands = pytest\n',
    })
    const env = { ...options.env, VIRTUALENV_NO_PERIODIC_UPDATE: '1', VIRTUALENV_NO_SEED: '1' }
    const found = await report(dir, ['run', `--run=${pipRelease(release, 'tox')}/tox`], { env })
    expect(found).toMatchObject({ code: 0, counts: { passed: 1 } })
  })
})

test.each([
  ['pytest_regressions', 'dump_fn', 'keep it from writing snapshots'],
  ['pytest_regressions', 'perform_regression_check', 'keep it from writing snapshots'],
  ['_pytest', '._file', 'copy its output'],
])('a %s that has renamed %s runs as it would, and the report says so', async (library, name, task) => {
  const { dir, options } = pythonProject(RELEASES.at(-1), { ...REGRESSION, 'test_a/test_data.yml': 'a: 1\n' })
  const [bin] = options.env.PATH.split(':')
  const [installed] = globSync(`../lib/*/site-packages/${library}`, {
    cwd: bin,
    onlyDirectories: true,
    absolute: true,
    expandDirectories: false,
  })
  const copy = folder()
  cpSync(installed, join(copy, library), { recursive: true })
  for (const path of globSync('**/*.py', { cwd: copy }))
    write(copy, { [path]: read(copy, path).replaceAll(name, `${name}_now`) })
  const found = await report(dir, ['run'], { env: { ...options.env, PYTHONPATH: copy } })
  expect(found).toMatchObject({ code: 0, counts: { passed: 1 }, notes: [expect.stringContaining(task)] })
})

test("pytest-only's mark is a problem in CI", async () => {
  const dir = repository({
    'test_a.py': 'import pytest\ndef test_fails(): assert 0\n@pytest.mark.only\ndef test_a(): pass\n',
  })
  // It allows neither pytest 9 nor a setuptools without pkg_resources.
  const env = { PATH: pathWith(pipPackages('pytest==8.4.2', 'pytest-only==2.1.2', 'setuptools==75.8.0')), CI: 'true' }
  expect(await report(dir, ['run'], { env })).toMatchObject({ code: 1, problems: [{ file: 'test_a.py', line: 3 }] })
})
