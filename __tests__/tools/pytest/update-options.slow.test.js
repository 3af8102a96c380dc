import { describe, expect, test } from 'vitest'
import { commitAll, exec, folder, read, report, repository, write } from '../../support/project.js'
import { changes, problemsOf } from '../../support/read.js'
import { pythonProject, RELEASES } from '../../support/releases.js'
import { acceptsLikeOwnUpdate, redRun, roundTrip } from '../../support/round-trip.js'
import { pathWith, pipPackages, pytest } from '../../support/tools.js'

const optionsWith = (bin) => ({ env: { PATH: pathWith(bin), PYTHONDONTWRITEBYTECODE: '1' } })
const withPlugin = (...pins) => optionsWith(pipPackages('pytest==9.0.2', ...pins))

/** A test whose stale file has no snapshot's name, and whose failure does not speak of one. */
const stale = (name, help, at = '') => ({
  [`${at}conftest.py`]: `def pytest_addoption(parser): parser.addoption('${name}', action='store_true', default=False, help='${help}')\n`,
  [`${at}label.txt`]: 'old\n',
  [`${at}test_label.py`]: `import pathlib
def test_label(request):
    stored = pathlib.Path(__file__).with_name('label.txt')
    if request.config.getoption('${name}'): stored.write_text('new\\n')
    assert 'new\\n' == stored.read_text()
`,
})

describe.each(RELEASES)("a conftest.py's option, in the %s release", (release) => {
  test.each([
    ['--update-goldens', 'store the new output', ''],
    ['--fix', 'rewrite the expected files', 'tests/unit/'],
  ])('%s "%s" in ./%s gives a proved patch', async (...declared) => {
    const { dir, options } = pythonProject(release, { 'pytest.ini': '[pytest]\n', ...stale(...declared) })
    const red = await roundTrip(dir, [], options)
    expect([red.notes, changes(red.test('test_label'))]).toEqual([undefined, ['-old', '+new']])
    expect(red.test('test_label').diffs).toMatchObject([{ outcome: 'proved' }])
  })

  test.each([
    ['--bless', []],
    ['', ['--args=--bless', '--jobs=2']],
  ])('is switched off with addopts "%s" and %j', async (addopts, args) => {
    const files = { 'pytest.ini': `[pytest]\naddopts = ${addopts}\n`, ...stale('--bless', '') }
    const { dir, options } = pythonProject(release, files)
    expect((await redRun(dir, args, options)).patch).toContain('+new')
  })
})

test('a command that passes the option fails for what it rewrote, and only then', async () => {
  const dir = repository({ '.gitignore': '.pytest_cache\n', ...stale('--bless', '') })
  const run = () => report(dir, ['run', '--run=pytest --bless'], optionsWith(pytest()))
  const red = await run()
  expect([red.code, problemsOf(red)]).toEqual([1, expect.stringContaining('The run wrote 1 snapshot')])
  commitAll(dir)
  expect((await run()).code).toBe(0)
})

test('an option that does something else is left alone, and an ordinary failure gets no update', async () => {
  const dir = repository({ '.gitignore': '.pytest_cache\n', ...stale('--update', 'update the database') })
  const red = await redRun(dir, [], optionsWith(pytest()))
  expect([red.patch, red.stderr]).toEqual(['', expect.not.stringContaining('Update with')])
  await report(dir, ['run', '--args=--update'], optionsWith(pytest()))
  expect(read(dir, 'label.txt')).toBe('new\n')
})

async function recorded(files, flags, options) {
  const dir = folder({ '.gitignore': '.pytest_cache\n', 'word.txt': 'old', ...files })
  await exec('pytest', flags, { cwd: dir, ...options })
  return write(commitAll(dir), { 'word.txt': 'new' })
}

test('pytest-snapshot', async () => {
  const options = withPlugin('pytest-snapshot==0.9.0')
  const source = "def test_word(snapshot): snapshot.assert_match(open('word.txt').read() + '\\n', 'out.txt')\n"
  const dir = await recorded({ 'test_a.py': source }, ['--snapshot-update'], options)
  write(dir, { 'test_b.py': source, 'pytest.ini': '[pytest]\naddopts = --snapshot-update\n' })
  const red = await acceptsLikeOwnUpdate(dir, [], options, 'pytest')
  expect([red.notes, red.tests.map(changes)]).toEqual([undefined, [['-old', '+new'], ['+new']]])
})

test('pytest-golden', async () => {
  const options = withPlugin('pytest-golden==1.0.2')
  const files = {
    'pytest.ini': '[pytest]\nenable_assertion_pass_hook = true\n',
    'cases/one.yml': 'times: 1\n',
    'cases/two.yml': 'times: 2\n',
    'cases/deep/one.yml': 'times: 3\n',
    'cases/none.yml': 'times: 0\n',
    'test_a.py': `import pytest
@pytest.mark.golden_test('cases/**/*.yml')
def test_word(golden): assert golden.out['text'] == [open('word.txt').read()] * golden['times']
`,
  }
  const dir = await recorded(files, ['--update-goldens'], options)
  const red = await roundTrip(dir, [], options)
  expect([red.notes, red.unowned]).toEqual([undefined, undefined])
  expect(changes(red.test('test_word[cases/one.yml]'))).toEqual(['-- old', '+- new'])
})

describe('pytest-mpl', () => {
  const options = () => withPlugin('pytest-mpl==0.19.0', 'matplotlib==3.11.2')
  const plot = (name, marks, text = "open('word.txt').read()", width = 1) => `
@pytest.mark.mpl_image_compare(${marks})
def test_${name}():
    figure = pyplot.figure(figsize=(${width}, 1))
    figure.text(0, 0.5, ${text}, size=30)
    return figure
`
  const source = (...plots) => `import os, pytest\nfrom matplotlib import pyplot\n${plots.join('')}`
  const project = (...plots) => recorded({ 'test_a.py': source(...plots) }, ['--mpl-generate-path=baseline'], options())

  test('each image that failed goes to its own baseline, and one within its tolerance stays', async () => {
    const kept = [plot('named', "filename='figure.png'"), plot('tolerant', 'tolerance=200')]
    const dir = await project(...kept, plot('sized', '', "'a'"))
    write(dir, { 'test_a.py': source(...kept, plot('sized', '', "'a'", 2), plot('added', "baseline_dir='other'")) })
    const red = await roundTrip(dir, ['--args=--mpl'], options())
    const offers = red.tests.map(({ diffs = [] }) => diffs.map(({ path, outcome }) => `${path} ${outcome}`).join())
    expect([red.notes, offers]).toEqual([
      undefined,
      ['baseline/figure.png proved', '', 'baseline/test_sized.png proved', 'other/test_added.png proved'],
    ])
    expect(red.test('test_named').reproduce).toBe('pytest test_a.py::test_named --mpl')
  })

  test("an image that is not what the user's run drew is left out", async () => {
    const dir = await project(plot('placed', '', 'os.getpid()', 3))
    const red = await redRun(dir, ['--args=--mpl'], options())
    expect([red.patch, red.test('test_placed').diffs]).toMatchObject(['', [{ kind: 'binary', outcome: 'unsteady' }]])
  })

  test('--mpl-generate-path does not make a run green', async () => {
    const dir = await project(plot('word', ''))
    expect((await redRun(dir, ['--args=--mpl-generate-path=baseline'], options())).counts.failed).toBe(1)
    const passive = await report(dir, ['run', '--run=pytest --mpl-generate-path=baseline'], options())
    expect(problemsOf(passive)).toContain('The run wrote 1 snapshot')
  })
})
