import { describe, expect, test } from 'vitest'
import { report, repository } from '../support/project.js'
import { redRun } from '../support/round-trip.js'
import { manifest, scripted } from '../support/scripts.js'
import { pathWith, pytest } from '../support/tools.js'

const VITEST = "import { expect, test } from 'vitest'\n"
const python = (files) => ({
  dir: repository({ '.gitignore': '.pytest_cache\n.inline-snapshot\n', ...files }),
  options: { env: { PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' } },
})

describe('a configuration that updates does not make a change green', () => {
  const CONFIG = { 'package.json': '{}', 'vitest.config.mjs': 'export default { test: { update: true } }' }
  const SNAPSHOTS = {
    'a file of any name': {
      'a.test.mjs': `${VITEST}test('page', () => expect('new').toMatchFileSnapshot(['site', 'index.html'].join('/')))`,
      'site/index.html': 'old',
    },
    'an inline snapshot': { 'a.test.mjs': `${VITEST}test('word', () => { expect(2).toMatchInlineSnapshot(\`1\`) })` },
  }

  test.each(Object.entries(SNAPSHOTS))('the runner compares %s, and writes nothing', async (_, files) => {
    const { dir, options } = scripted({ ...CONFIG, ...files })
    expect((await redRun(dir, ['--runner=vitest'], options)).patch).not.toBe('')
  })

  test.each(Object.entries(SNAPSHOTS))('a command that rewrites %s is red', async (_, files) => {
    for (const args of [[], ['--results=coverage/r.xml']]) {
      const { dir, options } = scripted({ ...CONFIG, ...files })
      const command = '--run=npx vitest run --reporter=junit --outputFile=coverage/r.xml'
      expect(await report(dir, ['run', command, ...args], options), args.join()).toMatchObject({
        code: 1,
        problems: [{ message: expect.stringContaining('The run wrote 1 snapshot') }],
      })
    }
  })

  test.each(['--runner=pytest', '--run=pytest'])("pytest's addopts, with %s", async (way) => {
    const { dir, options } = python({
      'pytest.ini': '[pytest]\naddopts = --regen-all\n',
      'test_a.py': "def test_word(file_regression): file_regression.check('new')\n",
      'test_a/test_word.txt': 'old',
    })
    expect((await report(dir, ['run', way], options)).code).toBe(1)
  })
})

describe.each(['pytest', 'script'])('with the %s runner, a retry does not pass on', (runner) => {
  test.each([
    ['a file', { 'test_a.py': "def test_word(data_regression): data_regression.check({'a': 1})\n" }],
    [
      'an inline snapshot',
      {
        'pytest.ini': '[pytest]\naddopts = --inline-snapshot=fix\n',
        'test_a.py': 'from inline_snapshot import snapshot\ndef test_word(): assert 2 == snapshot(1)\n',
      },
    ],
  ])('%s that the first attempt wrote', async (_, files) => {
    const { dir, options } = python({ ...files, 'package.json': manifest('pytest') })
    const found = await report(dir, ['run', `--runner=${runner}`, '--retries=2'], options)
    expect([found.code, found.counts.flaky, found.test('test_word').status]).toEqual([1, 0, 'failed'])
  })
})

test('a test that leaves a marker, and passes the second time, is still flaky', async () => {
  const { dir, options } = python({
    'test_a.py':
      "import os\ndef test_word():\n    was = os.path.exists('tried')\n    open('tried', 'w')\n    assert was\n",
  })
  expect(await report(dir, ['run', '--runner=pytest', '--retries=1'], options)).toMatchObject({
    code: 0,
    counts: { flaky: 1 },
  })
})
