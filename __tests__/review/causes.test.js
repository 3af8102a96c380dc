import { existsSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { textExcerpt } from '../../src/render/excerpt.js'
import { BACKTICKS, itemTitle } from '../../src/render/titles.js'
import { readFailures } from '../../src/review/items.js'
import { startAction } from '../support/action.js'
import { fakeGitHub } from '../support/fake-github.js'
import { cli, folder, repository, until } from '../support/project.js'

const tests = (amount, prefix = 't') =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, index) => [
      [`${prefix}${index}.t`, ''],
      [`${prefix}${index}.out`, 'ok\n'],
    ]).flat(),
  )
const titles = (failures) =>
  readFailures(failures.map((own, index) => ({ name: `t${index}`, status: 'failed', ...own }))).items.map((item) =>
    item.kind === 'cause' ? itemTitle(item, 'test', BACKTICKS) : item.tests[0].name,
  )

test('one exception in a pipe is one entry, annotated where it was raised', async () => {
  const dir = repository({
    ...tests(12),
    'turnt.toml': 'command = "python3 -B opt.py < {filename} | python3 print.py"',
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
  expect(body).toContain("<b>12 tests: </b><code>KeyError: 'opcode'</code>")
  expect(body.match(/Traceback/g)).toHaveLength(2)
  expect(body).toContain(
    'Ran: <code>python3 -B opt.py &lt; t0.t | python3 print.py</code> · Rerun: <code>turnt --diff t0.t</code>',
  )
  expect(run.log).toMatch(/helper.py", line 2[\s\S]*KeyError[\s\S]*FAIL|FAIL[\s\S]*helper.py", line 2[\s\S]*KeyError/)
})

test('a missing tool is named once', async () => {
  const { stdout } = await cli(folder({ ...tests(9), 'turnt.toml': 'command = "brili {filename}"' }), ['run', '*.t'])
  expect(stdout).toMatch(/FAIL 9 tests: `brili: (command )?not found`/)
})

test('paths, numbers and addresses make no difference, and words do', () => {
  const of = (make) => Array.from({ length: 5 }, (_, index) => ({ message: make(index) }))
  expect(
    titles([
      ...of((index) => `cannot open /tmp/x${'abcde'[index]}/f.txt at 0x7f${index}a after ${index} tries`),
      { message: "KeyError: 'args'" },
      ...of(() => "KeyError: 'opcode'").slice(2),
    ]),
  ).toEqual(['t5', "3 tests: `KeyError: 'opcode'`", '5 tests: `cannot open /tmp/xa/f.txt at 0x7f0a after 0 tries`'])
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
  const running = cli(dir, ['run', '*.t'])
  await until(() => existsSync(join(dir, 'started')))
  running.child.kill('SIGTERM')
  expect((await running).stdout).toContain('cancelled while running t1.t')
})
