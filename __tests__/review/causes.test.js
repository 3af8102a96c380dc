import { existsSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { textExcerpt } from '../../src/render/excerpt.js'
import { fakeGitHub } from '../support/fake-github.js'
import { folder, repository, until } from '../support/project.js'
import { cli, report, startAction } from '../support/resident.js'
import { commentOn, titlesOf, unfolded } from '../support/review.js'

const tests = (amount, prefix = 't') =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, index) => [
      [`${prefix}${index}.t`, ''],
      [`${prefix}${index}.out`, 'ok\n'],
    ]).flat(),
  )
const titles = (failures) => titlesOf(failures.map((own, index) => ({ name: `t${index}`, status: 'failed', ...own })))

test('one exception in a pipe is one entry, annotated where it was raised', async () => {
  const dir = repository({
    ...tests(12),
    'turnt.toml': 'command = "python3 -SB opt.py < {filename} | python3 -S print.py"',
    'lib/helper.py': 'def op(i):\n    return i["opcode"]\n',
    'opt.py': `from lib import helper\ndef f0(): return helper.op({})\n${Array.from({ length: 80 }, (_, index) => `def f${index + 1}(): return f${index}()\n`).join('')}f80()\n`,
    'print.py': 'import json, sys\njson.load(sys.stdin)\n',
  })
  const hub = await fakeGitHub()
  const run = await startAction(hub, dir, { tests: '*.t', jobs: 3, upload: false, changes: 'none' })
  expect(run.errors).toMatchObject([
    { file: 'lib/helper.py', line: '2', message: expect.stringContaining("KeyError: 'opcode'") },
  ])
  const { body } = hub.comments[0]
  expect(body).toContain("<b>12 tests: </b>Crash: <code>KeyError: 'opcode'</code> at <code>lib/helper.py:2</code>")
  expect([body, unfolded(body)].map((text) => text.match(/Traceback/g).length)).toEqual([2, 1])
  expect(body).toContain(
    'Ran: <code>python3 -SB opt.py &lt; t0.t | python3 -S print.py</code> · Rerun: <code>goldgate run t0.t</code>',
  )
  expect(run.log).toMatch(/helper.py", line 2[\s\S]*KeyError[\s\S]*FAIL|FAIL[\s\S]*helper.py", line 2[\s\S]*KeyError/)
})

test('a missing tool is named once', async () => {
  const { stdout } = await cli(folder({ ...tests(9), 'turnt.toml': 'command = "brili {filename}"' }), ['run', '*.t'])
  expect(stdout).toMatch(/FAIL 9 tests: `brili` is not installed/)
})

test.each([
  ['in a script', 'sh run.sh'],
  ['in a bash script', 'bash run.sh'],
  ['as an interpreter', 'env nosuchtool'],
])('a tool that is missing %s is named', async (_, command) => {
  const files = { ...tests(2), 'run.sh': 'nosuchtool\n', 'turnt.toml': `command = "${command}"` }
  const found = await report(folder(files), ['run', '*.t'])
  expect(titlesOf(found.tests)).toEqual(['2 tests: `nosuchtool` is not installed, or not on the PATH'])
})

test.each(['Error: not found', 'user: not found'])('"%s" is no missing tool', (message) => {
  expect(titles([{ message }, { message }])).toEqual([`2 tests: \`${message}\``])
})

test('a missing tool is one cause, and the stage that gets a broken pipe is not its place', async () => {
  const suite = (name) => ({
    ...tests(3, `${name}/t`),
    [`${name}.py`]: 'print("x" * 200000)\n',
    [`${name}/turnt.toml`]: `command = "python3 -B ../${name}.py | nosuchtool"`,
  })
  const found = await report(repository({ ...suite('a'), ...suite('b') }), ['run', '*/*.t'])
  expect(found.tests.map(({ origin, output }) => [origin, /BrokenPipe/.test(output)])).toEqual(
    Array(6).fill([undefined, true]),
  )
  expect(titlesOf(found.tests)).toEqual(['6 tests: `nosuchtool` is not installed, or not on the PATH'])
  expect(unfolded(commentOn(found.tests))).not.toContain('BrokenPipe')
})

test.each([
  ['alone', 1, /— (?:a )?crash[\w ]*: (?:<code>)?KeyError: 'op'/],
  ['in many tests', 7, /<b>7 tests: <\/b>Crash: <code>KeyError: 'op'<\/code>/],
])(
  'a crash %s is titled by its error, even when the pipe goes on and only the output is cut',
  async (_, amount, title) => {
    for (const rest of ['', ' | sort']) {
      const files = { ...tests(amount), 'opt.py': '{}["op"]\n', 'turnt.toml': `command = "python3 -B opt.py${rest}"` }
      const shown = unfolded(commentOn((await report(repository(files), ['run', '*.t'])).tests))
      expect([title.test(shown), shown.match(/Traceback/g).length]).toEqual([true, 1])
    }
  },
)

test("a hung test's output is folded, and is not taken for its reason", () => {
  const hung = (index) => ({
    name: `t${index}`,
    status: 'failed',
    kind: 'timeout',
    message: 'timed out after 3 s',
    output: `step ${'abc'[index]}\n`.repeat(5000),
  })
  expect(titlesOf([0, 1, 2].map(hung))).toEqual(['3 tests: `timed out after 3 s`'])
  const comment = commentOn([hung(0)])
  expect([comment.includes('step a'), unfolded(comment).includes('step a')]).toEqual([true, false])
})

test('messages that differ in a number are one cause, and the others are given', () => {
  const failures = [41, 7].map((sum) => ({ name: `t${sum}`, status: 'failed', message: `the sum is ${sum}` }))
  expect(unfolded(commentOn(failures))).toContain('Others differ in a number or a path: <code>the sum is 7</code>')
})

test('paths, numbers and addresses make no difference, and words do', () => {
  const of = (make) => Array.from({ length: 5 }, (_, index) => ({ message: make(index) }))
  expect(
    titles([
      ...of((index) => `cannot open /tmp/x${'abcde'[index]}/f.txt at 0x7f${index}a after ${index} tries`),
      { message: "KeyError: 'args'" },
      ...of(() => "KeyError: 'opcode'").slice(2),
    ]),
  ).toEqual([
    '5 tests: `cannot open /tmp/xa/f.txt at 0x7f0a after 0 tries`',
    "3 tests: `KeyError: 'opcode'`",
    "`t5`: `KeyError: 'args'`",
  ])
})

test('the same words from two places in the code are two causes', () => {
  const at = (file) => ({ message: 'unwrap on None', file, line: 3 })
  expect(titles(['src/a.rs', 'src/b.rs', 'src/a.rs', 'src/b.rs'].map(at))).toHaveLength(2)
  expect(titles(['tests/a.rs', 'tests/b.rs'].map(at))).toHaveLength(1)
})

test('no shortening cuts the first error', () => {
  const noise = fc.nat(300).map((amount) => 'progress\n'.repeat(amount))
  fc.assert(
    fc.property(noise, noise, fc.integer({ min: 6, max: 100 }), (before, after, maxLines) => {
      const shown = textExcerpt(`${before}TypeError: the cause\n${after}ValueError: a consequence`, maxLines)
      expect([shown.includes('TypeError: the cause'), shown.length <= maxLines + 6]).toEqual([true, true])
    }),
  )
})

test('a cancellation names the test that was running', async () => {
  const dir = folder({ ...tests(3), 'turnt.toml': 'command = "sh {filename}"', 't1.t': 'touch started; sleep 600' })
  const running = cli(dir, ['run', '*.t'], { ownProcess: true })
  await until(() => existsSync(join(dir, 'started')))
  running.child.kill('SIGTERM')
  expect((await running).stdout).toContain('cancelled while running t1.t')
})
