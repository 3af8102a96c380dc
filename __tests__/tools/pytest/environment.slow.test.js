import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commitAll, exec, folder, git, read, report, repository, write } from '../../support/project.js'
import { changes, problemsOf } from '../../support/read.js'
import { pathWith, pypi, pytest, venvWithPytest } from '../../support/tools.js'

const FINDS_ITS_PROGRAMS = `import os, shutil, sys
def test_programs():
    assert sys.prefix != sys.base_prefix
    assert os.path.dirname(shutil.which('pytest')) == os.path.join(sys.prefix, 'bin')
`
const SNAPSHOT = {
  'tests/test_a.py': `${FINDS_ITS_PROGRAMS}def test_word(snapshot): assert 'new' == snapshot\n`,
  'tests/__snapshots__/test_a.ambr': "# serializer version: 1\n# name: test_word\n  'old'\n# ---\n",
  '.gitignore': '.venv\n.pytest_cache\n',
}

function expectOwnEnvironment(red, reproduce) {
  expect([red.problems, red.notes, red.test('test_programs').status]).toEqual([[], undefined, 'passed'])
  expect(red.test('test_word')).toMatchObject({
    diffs: [{ accept: {} }],
    reproduce: `${reproduce} tests/test_a.py::test_word`,
  })
}

test('a .venv is used, with its programs on PATH', async () => {
  const dir = repository(SNAPSHOT)
  venvWithPytest(join(dir, '.venv'))
  expectOwnEnvironment(await report(dir, ['run'], { env: { VIRTUAL_ENV: undefined } }), '.venv/bin/pytest')
})

test('uv makes the environment, with the group that has pytest, and leaves its lock file alone', async () => {
  const project = '[project]\nname = "shop"\nversion = "1"\nrequires-python = ">=3.10"\n'
  const dir = folder({
    ...SNAPSHOT,
    'pyproject.toml': `${project}[dependency-groups]\ntest = ["pytest==9.0.2", "syrupy==5.0.0"]\n`,
  })
  const env = { PATH: pathWith(pypi('uv', '0.13.15')), VIRTUAL_ENV: undefined, ...(await uvIndex()) }
  expect(await exec('uv', ['lock'], { cwd: dir, env })).toMatchObject({ code: 0 })
  expectOwnEnvironment(await report(commitAll(dir), ['run'], { env }), 'uv run --group=test pytest')
  expect([existsSync(join(dir, '.venv')), git(dir, 'status', '--porcelain')]).toEqual([true, ''])
})

/** uv does not read pip's settings. */
async function uvIndex() {
  const { code, stdout } = await exec('python3', ['-m', 'pip', 'config', 'get', 'global.index-url'])
  return code === 0 && !process.env.UV_DEFAULT_INDEX && !process.env.UV_INDEX_URL
    ? { UV_DEFAULT_INDEX: stdout.trim() }
    : {}
}

test("Poetry's environment is used, wherever it is", async () => {
  const dir = repository({
    ...SNAPSHOT,
    'pyproject.toml': '[tool.poetry]\npackage-mode = false\n[tool.poetry.dependencies]\npython = "^3.10"\n',
  })
  const env = {
    PATH: pathWith(pytest(), pypi('poetry', '2.5.3')),
    VIRTUAL_ENV: undefined,
    POETRY_VIRTUALENVS_PATH: folder(),
    POETRY_CACHE_DIR: folder(),
  }
  expect((await report(dir, ['run', '--update=none'], { env })).notes).toEqual([
    expect.stringMatching(/Poetry has no.*"poetry install"/),
  ])
  await exec('poetry', ['env', 'use', 'python3'], { cwd: dir, env })
  venvWithPytest((await exec('poetry', ['env', 'info', '--path'], { cwd: dir, env })).stdout.trim())
  expectOwnEnvironment(await report(dir, ['run'], { env }), 'poetry run pytest')
})

test('a launcher that ignores PYTHONPATH, as those of pipx do, is heard', async () => {
  const home = venvWithPytest(join(folder(), 'pipx'))
  write(home, { pytest: read(home, 'pytest').replace('\n', ' -E\n') })
  const found = await report(repository({ 'test_a.py': 'def test_a(): pass\n' }), ['run'], {
    env: { PATH: pathWith(home), VIRTUAL_ENV: undefined },
  })
  expect([found.code, found.counts.passed]).toEqual([0, 1])
})

test('jobs without xdist names the cure', async () => {
  const env = { PATH: pathWith(pytest('syrupy')), VIRTUAL_ENV: undefined }
  const red = await report(repository({ 'test_a.py': 'def test_a(): pass\n' }), ['run', '--jobs=2'], { env })
  expect(problemsOf(red)).toContain('Install pytest-xdist')
})

test('the file that ApprovalTests leaves gives the diff, and accepting is renaming it', async () => {
  const bin = pypi('approvaltests', '20.0.1', 'pytest')
  const dir = repository({
    '.gitignore': '*.received.*\n.pytest_cache\n.approval_tests_temp\n',
    'test_till.py': `from approvaltests import verify, Options
from approvaltests.reporters import PythonNativeReporter
def test_prints(): verify('EUR', options=Options().with_reporter(PythonNativeReporter()))
`,
    'test_till.test_prints.approved.txt': 'USD\n',
  })
  const options = { env: { PATH: pathWith(bin), VIRTUAL_ENV: undefined } }
  const out = folder()
  const red = await report(dir, ['run', `--output-dir=${out}`], options)
  expect([changes(red.test('test_prints')), red.problems]).toEqual([['-USD', '+EUR'], []])
  git(dir, 'apply', join(out, 'accept.patch'))
  expect(read(dir, 'test_till.test_prints.approved.txt')).toBe(read(dir, 'test_till.test_prints.received.txt'))
  expect((await report(dir, ['run'], options)).code).toBe(0)
})
