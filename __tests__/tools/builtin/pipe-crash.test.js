import { describe, expect, test } from 'vitest'
import { read, repository } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { redRun } from '../../support/round-trip.js'

const SUITES = {
  turnt: (command) => ({ 'turnt.toml': `command = '${command.replace('FILE', '{filename}')}'`, 'a.out': 'a\nb\nc\n' }),
  runt: (command) => ({
    'runt.toml': `ver = "0.4.1"\n[[tests]]\nname = "all"\npaths = ["*.t"]\ncmd = '${command.replace('FILE', '{}')}'`,
    'a.expect': 'a\nb\nc\n',
  }),
}

describe.each(Object.entries(SUITES))('%s', (_, filesFor) => {
  const run = (script, command = 'sh FILE | sort', ...args) =>
    redRun(repository({ ...filesFor(command), 'a.t': script }), ['a.t', ...args])

  test.each([
    ['an exception', `python3 -c '{}["opcode"]'`, "left no output: KeyError: 'opcode'"],
    ['one after some output', `echo a; python3 -c '1/0'`, 'cut the output short: ZeroDivisionError'],
    ['a signal', 'echo a; kill -KILL $$', 'early in the command cut the output short'],
    ['a silent exit', 'exit 3', 'left no output: exit code 3'],
    ['a missing program', 'no-such-program', 'early in the command left no output'],
  ])('%s early in a pipe is a crash, and is not offered', async (_, script, message) => {
    const red = await run(script)
    expect([red.patch, red.tests]).toMatchObject(['', [{ kind: 'crash', message: expect.stringContaining(message) }]])
  })

  test.each([
    ['output that is only shorter', 'echo a', undefined],
    ['a search that finds nothing', 'echo x', 'sh FILE | grep a | sort'],
    ['a reader that stops reading', 'yes a', 'sh FILE | head -1'],
  ])('%s is offered', async (_, script, command) => {
    const red = await run(script, command)
    expect(red.tests[0].kind).toBe('snapshot')
    expect(red.patch).toContain('-b\n')
  })

  test('output that differs on every run is shown as that, and is not offered', async () => {
    const red = await run('echo $$')
    expect([red.patch, red.tests[0].diffs]).toMatchObject(['', [{ withheld: 'output that differs on every run' }]])
    expect(changes(red.tests[0])).toContain('-a')
  })

  test('with update: none each test runs once', async () => {
    expect((await run('echo $$', undefined, '--update=none')).patch).not.toBe('')
  })
})

test('times in many snapshots are titled as unsteady, and not summed', async () => {
  const files = [...'abcdefghij'].flatMap((name) => [
    [`${name}.t`, ''],
    [`${name}.out`, 'took: 1\n'],
  ])
  const red = await redRun(repository({ 'turnt.toml': 'command = "echo took: $$"', ...Object.fromEntries(files) }), [
    '*.t',
  ])
  const summary = read(red.out, 'summary.md')
  expect(summary).toContain('Output differs on every run: numbers after <code>took:</code> change')
  expect(summary).not.toContain('Total')
})
