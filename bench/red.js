import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { javascriptTools, node24, pathWith, pytest } from '../__tests__/support/tools.js'
import { DIST, goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

const TEST_FILES = 20
const COMMIT =
  'git init -q && git add -A && git -c user.name=bench -c user.email=bench@example.invalid commit -qm start'

const PYTEST_FILE = `import time
import pytest

@pytest.mark.parametrize('case', range(5))
def test_page(case, snapshot):
    time.sleep(0.07)
    assert [f'row {row}' for row in range(20)] + [open('word').read()] == snapshot
`
const VITEST_FILE = `import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

test.each([0, 1, 2, 3, 4])('page %i', async () => {
  await new Promise((done) => setTimeout(done, 35))
  expect([...Array.from({ length: 20 }, (_, row) => 'row ' + row), readFileSync('word', 'utf8')]).toMatchSnapshot()
})
`

/** A repository whose snapshots were recorded while the file `word` said old. It now says new. */
function project(scratch, files, record, bin) {
  const cwd = join(scratch, 'checkout')
  // Whatever the benchmark runs under, it is at a desk.
  const env = { PATH: pathWith(...bin), XDG_CACHE_HOME: join(scratch, 'cache'), ACT: 'true' }
  const all = { ...files, word: 'old', '.gitignore': '__pycache__\n.pytest_cache\nnode_modules\n' }
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    writeFileSync(join(cwd, path), text)
  }
  if (files['package.json']) symlinkSync(javascriptTools(), join(cwd, 'node_modules'))
  execFileSync('sh', ['-c', `${record} && ${COMMIT}`], { cwd, env: { ...process.env, ...env }, stdio: 'ignore' })
  writeFileSync(join(cwd, 'word'), 'new')
  return { cwd, env, code: 1 }
}

const javascript = (scratch, files, record) =>
  project(scratch, { ...files, 'package.json': '{}' }, record, [dirname(node24()), join(javascriptTools(), '.bin')])

const suiteOf = (nameOf, text) =>
  Object.fromEntries(Array.from({ length: TEST_FILES }, (_, index) => [nameOf(index), text]))

const SUITES = {
  pytest: (scratch) => ({
    ...project(
      scratch,
      suiteOf((index) => `tests/test_${index}.py`, PYTEST_FILE),
      'pytest --snapshot-update',
      [pytest('syrupy')],
    ),
    words: ['pytest'],
  }),
  vitest: (scratch) => ({
    ...javascript(
      scratch,
      suiteOf((index) => `tests/${index}.test.mjs`, VITEST_FILE),
      'vitest run -u',
    ),
    words: ['vitest', 'run'],
  }),
}

/** A suite in which every test of every file fails. */
export function red() {
  for (const [runner, suiteIn] of Object.entries(SUITES)) {
    const own = inScratch(suiteIn)
    const ours = { ...own, words: goldgate('run', `--runner=${runner}`) }
    const first = measure({ 'goldgate run, making the copy': ours }, 1)
    const times = measure({ [runner]: own, 'goldgate run': ours }, 5)
    printTimes(`${TEST_FILES} files of ${runner}, which all fail`, { ...first, ...times })
    target(`a red run against ${runner}`, ratio(times['goldgate run'], times[runner]), 2.2)
  }
}

const entriesFile = (amount) => `const word = require('fs').readFileSync('word', 'utf8')
const page = 'a line of padding, as a rendered page has many of them\\n'.repeat(75)
for (let index = 0; index < ${amount}; index++) test('case ' + index, () => expect(word + index + '\\n' + page).toMatchSnapshot())
`
const telling = (file) => `process.on('exit', () => {
  const { user, system } = process.cpuUsage()
  require('fs').writeFileSync(${JSON.stringify(file)}, String((user + system) / 1e6))
})`

/** The processor time of goldgate's own process, without Jest's. */
function ownSeconds(amount) {
  return inScratch((scratch) => {
    const failing = javascript(scratch, { 'a.test.js': entriesFile(amount) }, 'jest -u')
    const [hook, file, out] = ['hook.cjs', 'seconds', 'out'].map((name) => join(scratch, name))
    writeFileSync(hook, telling(file))
    const words = [process.execPath, '-r', hook, join(DIST, 'cli.js'), 'run', '--runner=jest', `--output-dir=${out}`]
    const megabytes = statSync(join(failing.cwd, '__snapshots__/a.test.js.snap')).size / 1e6
    printTimes(
      `${amount} changed entries in ${megabytes.toFixed(0)} MB`,
      measure({ 'goldgate run': { ...failing, words } }, 1),
    )
    const { tests } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'))
    if (tests.filter(({ mended }) => mended).length !== amount) throw new Error('Not every entry was offered.')
    return Number(readFileSync(file, 'utf8'))
  })
}

/** One file, all of whose entries have changed. */
export function entries() {
  const [quarter, whole] = [1250, 5000].map(ownSeconds)
  target("seconds of goldgate's own for 5,000 entries", whole, 15)
  target('four times the entries', whole / quarter, 4.4)
}
