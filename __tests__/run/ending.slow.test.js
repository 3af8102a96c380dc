import { execFileSync, spawn } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, folder, report, repository, until, write } from '../support/project.js'
import { problemsOf, readText } from '../support/read.js'
import { pathWith, pytest } from '../support/tools.js'

const env = () => ({ PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' })

/** Stores a baseline, changes the files, and runs again under fail-on: new. */
async function afterBaseline(files, changed, args, { base = args, remove = [] } = {}) {
  const [dir, out] = [repository({ '.gitignore': '*.xml\n.pytest_cache\n', ...files }), folder()]
  await cli(dir, ['run', ...base, `--output-dir=${out}`], { env: env() })
  for (const file of remove) rmSync(join(dir, file))
  return report(write(dir, changed), ['run', ...args, `--baseline=${out}`, '--fail-on=new'], { env: env() })
}

describe('pytest', () => {
  const FILES = {
    'test_a.py': 'def test_known(): assert 0\ndef test_fine(): pass\n',
    'test_b.py': 'def test_one(): pass\ndef test_two(): pass\n',
  }
  const command = (script) => [`--run=${script}`, '--results=*.xml']
  const PLAIN = command('pytest --junitxml=r.xml')

  test.each([
    ['nothing changes', {}, []],
    ['a test is deleted', { 'test_b.py': 'def test_one(): pass\n' }, []],
    ['a file is deleted', {}, ['test_b.py']],
    ['a file is renamed', { 'test_c.py': FILES['test_b.py'] }, ['test_b.py']],
    [
      'tests move into a class',
      { 'test_b.py': 'class TestB:\n  def test_one(s): pass\n  def test_two(s): pass\n' },
      [],
    ],
  ])('a known failure is green when %s', async (_, changed, remove) => {
    expect(await afterBaseline(FILES, changed, PLAIN, { remove })).toMatchObject({ code: 0, complete: true })
  })

  test.each([
    ['a file cannot be collected', { 'test_c.py': 'import gone' }, PLAIN, 'could not collect test_c'],
    ['it stops at a failure', {}, command('pytest -x --junitxml=r.xml'), 'stopped after a failure'],
    ['it is interrupted', { 'test_b.py': 'def test_one(): raise KeyboardInterrupt' }, PLAIN, 'interrupted'],
    ['its exit code is not 1', {}, command('pytest --junitxml=r.xml || exit 3'), 'not its code for failed tests'],
  ])('the run is incomplete, and no baseline, when %s', async (_, files, args, problem) => {
    const found = await afterBaseline({ ...FILES, ...files }, {}, args)
    expect(found).toMatchObject({ code: 1, complete: false })
    expect([problemsOf(found), ...found.notes].join()).toMatch(
      new RegExp(`${problem}.*was incomplete|was incomplete.*${problem}`, 's'),
    )
  })

  test("make's exit code is that of its recipe", async () => {
    const files = { ...FILES, Makefile: 'test:\n\tpytest --junitxml=r.xml\n' }
    expect((await afterBaseline(files, {}, command('make test'))).code).toBe(0)
  })

  test('the second half of a command must run', async () => {
    const both = (joint) => command(`pytest test_a.py --junitxml=a.xml ${joint} pytest test_b.py --junitxml=b.xml`)
    const found = await afterBaseline(FILES, {}, both(';'), { base: both('|| true;'), remove: ['b.xml'] })
    expect(problemsOf(found)).toContain('without running test_b,')
  })
})

describe('TAP that names no files', () => {
  const FILES = {
    'a.sh': 'echo 1..1; echo "not ok 1 - known"; exit ${CODE:-1}',
    'b.sh': 'echo 1..2; echo "ok 1 - parses lists"; echo "ok 2 - prints lists"',
  }

  test('the second half of a command must run, unless it is gone', async () => {
    const base = ['--run=sh b.sh; sh a.sh']
    expect(problemsOf(await afterBaseline(FILES, {}, ['--run=sh a.sh; sh b.sh'], { base }))).toContain(
      'without running parses lists',
    )
    expect((await afterBaseline(FILES, {}, ['--run=sh a.sh'], { base, remove: ['b.sh'] })).code).toBe(0)
  })

  test.each([
    [1, 3, 1],
    [3, 3, 0],
    [124, 124, 1],
  ])('exit code %i in the baseline and %i now gives %i', async (before, now, code) => {
    const run = (own) => [`--run=CODE=${own} sh a.sh`]
    expect((await afterBaseline(FILES, {}, run(now), { base: run(before) })).code).toBe(code)
  })
})

describe('the formats', () => {
  const go = (...events) =>
    readText(
      events
        .map((event) => `${JSON.stringify({ Action: event[0], Package: 'p', Test: event[1], Output: event[2] })}\n`)
        .join(''),
    )
  const failing = (output) => [
    ['run', 'TestA'],
    ['output', 'TestA', output],
    ['fail', 'TestA'],
  ]

  test('a panic ends a Go package, and a failure that prints one does not', () => {
    expect(go(...failing('panic: boom\n'), ['fail'])).toMatchObject({ complete: false, tests: [{ kind: 'crash' }] })
    expect(go(...failing('panic: said a child\n'), ['output', undefined, 'FAIL\n'], ['fail']).complete).toBe(true)
    expect(go(['run', 'TestA'], ['fail'])).toMatchObject({ complete: false, tests: [{ kind: 'interrupted' }] })
  })

  const jest = (message, more) =>
    readText(
      JSON.stringify({
        success: false,
        ...more,
        testResults: [
          {
            name: 'a.js',
            status: 'failed',
            message,
            assertionResults: [{ title: 'known', status: 'failed', failureMessages: ['Error: no'] }],
          },
        ],
      }),
    )

  test.each([
    ['', undefined, ''],
    ['  ● known\n\n    no\n', undefined, ''],
    ['the hook threw', undefined, 'the hook threw'],
    ['  ● known\n\n    no\n\n  ● Test suite failed to run\n\n    the hook threw', undefined, 'the hook threw'],
    ['', { numFailedTestSuites: 2 }, 'as when a hook throws'],
  ])("a file's error %j stands beside its failed test", (message, more, problem) => {
    const found = problemsOf(jest(message, more))
    expect(problem ? found.includes(problem) : found === '').toBe(true)
  })

  test('cargo that stops at a failed target has not shown that the rest pass', () => {
    const log =
      '     Running tests/a.rs (target/debug/deps/a-0123456789abcdef)\nrunning 1 test\ntest t ... FAILED\n\nfailures:\n\nfailures:\n    t\n\ntest result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured\n\nerror: test failed, to rerun pass `--test a`\n'
    expect(readText(log)).toMatchObject({
      complete: false,
      problems: [],
      notes: [expect.stringContaining('--no-fail-fast')],
    })
    expect(readText(`${log}error: 1 target failed:\n`).complete).toBe(true)
  })
})

test('one signal ends the reading of a named pipe', async () => {
  const dir = folder()
  execFileSync('mkfifo', [join(dir, 'pipe')])
  const writer = spawn('sh', ['-c', 'exec >pipe; echo 1..2; echo ok 1; touch opened; exec sleep 600'], { cwd: dir })
  const running = cli(dir, ['report', 'pipe'])
  await until(() => existsSync(join(dir, 'opened')))
  running.child.kill('SIGTERM')
  expect((await running).code).toBe(1)
  writer.kill()
})
