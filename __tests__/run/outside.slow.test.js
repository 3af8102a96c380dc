import { describe, expect, test } from 'vitest'
import { cli, folder, report, repository, write } from '../support/project.js'
import { problemsOf } from '../support/read.js'
import { scripted } from '../support/scripts.js'
import { pathWith, pytestWithCoverage } from '../support/tools.js'

// A known failure explains the exit code. It must not explain a missed threshold too.

/** Green beside the known failure, and red once `library` gains code that no test runs. */
async function expectThresholdSeen({ dir, options }, args, library) {
  const out = folder()
  await cli(dir, ['run', ...args, `--output-dir=${out}`], options)
  const run = () => report(dir, ['run', ...args, `--baseline=${out}`, '--fail-on=new'], options)
  const before = await run()
  expect([problemsOf(before), before.counts.failed, before.code]).toEqual(['', 1, 0])
  write(dir, library)
  const after = await run()
  expect([problemsOf(after), after.code]).toEqual([expect.stringMatching(/outside its tests[\s\S]*90/), 1])
}

describe('a missed coverage threshold is a problem beside a known failure', () => {
  const USED = 'exports.used = () => 1\n'
  const UNUSED = { 'lib.js': `${USED}exports.unused = () => {\n  console.log(1)\n  return 2\n}\n` }
  const TESTS = "test('known', () => { require('./lib.js').used(); throw new Error('no') })\n"
  const project = (files) => scripted({ 'package.json': '{}', 'lib.js': USED, ...files })

  test.each([
    [['--runner=jest']],
    [['--run=npx jest --coverageReporters=none']],
    [['--run=npx jest --json --outputFile=coverage/r.json', '--results=coverage/r.json']],
  ])('Jest, with %j', async (args) => {
    const config = { collectCoverage: true, coverageThreshold: { global: { lines: 90 } } }
    await expectThresholdSeen(project({ 'a.test.js': TESTS, 'jest.config.json': JSON.stringify(config) }), args, UNUSED)
  })

  test('Vitest', async () => {
    const coverage = { enabled: true, reportOnFailure: true, thresholds: { lines: 90 } }
    const files = {
      'a.test.mjs':
        "import { test } from 'vitest'\nimport lib from './lib.js'\ntest('known', () => { lib.used(); throw 1 })",
      'vitest.config.mjs': `export default { test: { coverage: ${JSON.stringify(coverage)} } }`,
    }
    await expectThresholdSeen(project(files), ['--runner=vitest'], UNUSED)
  })

  test('Bun', async () => {
    const files = { 'a.test.js': TESTS, 'bunfig.toml': '[test]\ncoverage = true\ncoverageThreshold = 0.9\n' }
    await expectThresholdSeen(project(files), ['--runner=bun'], UNUSED)
  })

  test.each([
    'node --test --experimental-test-coverage --test-coverage-lines=90',
    'npx c8 --check-coverage --lines=90 node --test',
  ])('%s', async (command) => {
    const files = { 'a.test.js': `const test = require('node:test')\n${TESTS}` }
    await expectThresholdSeen(project(files), [`--run=${command}`], UNUSED)
  })

  test.each([[['--runner=pytest']], [['--run=pytest --junitxml=r.xml', '--results=r.xml']]])(
    'pytest-cov, with %j',
    async (args) => {
      const dir = repository({
        '.gitignore': '.coverage\nr.xml\n',
        'pytest.ini': '[pytest]\naddopts = --cov=lib --cov-fail-under=90\n',
        'lib.py': 'x = 1\n',
        'test_a.py': 'import lib\ndef test_known(): assert 0\n',
      })
      const options = { env: { PATH: pathWith(pytestWithCoverage()), PYTHONDONTWRITEBYTECODE: '1' } }
      await expectThresholdSeen({ dir, options }, args, { 'lib.py': 'x = 1\ndef unused():\n    return 2\n' })
    },
  )
})

test("after Jest's bail, the failure is shown and the missing files are counted", async () => {
  const failing = "test('known', () => { throw new Error('no') })"
  const files = { 'package.json': '{"jest": {"bail": 1}}', 'a.test.js': failing, 'b.test.js': failing }
  const { dir, options } = scripted(files)
  const found = await report(dir, ['run', '--run=npx jest -i'], options)
  expect([found.counts.failed, problemsOf(found)]).toEqual([1, expect.stringContaining('1 of the 2 test files')])
})
