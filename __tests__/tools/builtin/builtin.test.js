import { readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { PlainCommands } from '../../../src/tools/builtin/engine/plain-command.js'
import { PlatformShell } from '../../../src/tools/builtin/engine/shell.js'
import { Worker } from '../../../src/tools/builtin/engine/worker.js'
import { folder, git, isRunning, ROOT, read, repository, until } from '../../support/project.js'
import { outline, problemsOf } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const run = (dir, ...args) => report(dir, ['run', ...args])

/** Tests named 0.t, 1.t, … from [command, snapshot] pairs. */
function commands(...pairs) {
  const files = pairs.flatMap(([command, snapshot = ''], index) => [
    [`${index}.t`, `CMD: ${command}`],
    [`${index}.out`, snapshot],
  ])
  return folder({ 'turnt.toml': '', ...Object.fromEntries(files) })
}

test("the README's first command needs only Node", async () => {
  const env = { PATH: folder({ node: `#!/bin/sh\nexec ${process.execPath} "$@"\n` }) }
  const { code, stdout } = await cli(ROOT, ['run', 'examples/calc/tests/*.calc'], { env, ownProcess: true })
  expect(stdout).toMatch(/todo .*fold.calc[\s\S]*FAIL .*left-to-right.calc[\s\S]*-sub[\s\S]*1 failed, 4 passed, 1 todo/)
  expect(code).toBe(1)
})

test('no test can affect another', async () => {
  const dir = commands(
    ['cd /; export LEAK=1; umask 077; set -e; trap "" TERM; f() {{ :; }}; exec >/dev/null'],
    ['cat'],
    ['echo $$ > pid; exec true'],
    ['(sleep 0.3; echo late; kill 0) & exit 0'],
    ['echo "unclosed'],
    ['kill -9 $PPID; sleep 5'],
    ['kill 0'],
    ['sleep 0.6; test $$ != $(cat pid) && ls turnt.toml; echo ${{LEAK-}}; echo =0', 'turnt.toml\n\n=0\n'],
  )
  const found = await run(dir, '*.t')
  expect(found.tests.map(({ message = 'ok' }) => message.replace(', expected 0', ''))).toEqual([
    'ok',
    'ok',
    'ok',
    'ok',
    'exit code 2',
    'exit code -9 (SIGKILL)',
    'exit code -15 (SIGTERM)',
    'ok',
  ])
  expect(found.test('7.t').durationMs).toBeGreaterThan(500)
})

test.each([
  [
    'a worker',
    () => new Worker({ env: process.env, plain: new PlainCommands(process.env.PATH), execsLoneCommand: true }),
    -11,
  ],
  ["the platform's shell", () => new PlatformShell(process.env), undefined],
])('%s gives output, exit codes and signals', async (_, make, plainSignal) => {
  const directory = folder({ crash: '#!/bin/sh\nkill -SEGV $$' })
  const shell = make()
  const exit = (command) =>
    shell.run({ command, directory, stdout: join(directory, 'o'), stderr: join(directory, 'e') })
  expect([await exit('ls crash; echo e >&2; exit 139'), read(directory, 'o'), read(directory, 'e')]).toEqual([
    139,
    'crash\n',
    'e\n',
  ])
  expect(await exit('kill -SEGV $$')).toBe(-11)
  if (plainSignal) expect(await exit('./crash')).toBe(plainSignal)
  const slow = exit('sleep 600')
  shell.kill()
  expect(await slow).toBe(-9)
  shell.close(true)
})

test.each([
  ["cat 'a b' -x=1", true],
  ['cat < LICENSE 2>&1 | wc -l', true],
  ["cat 'it'\"'\"'s'", true],
  ...[
    'cat <gone',
    'cat a >b',
    'cat a || cat',
    'cat a | cd',
    'cat |',
    'cat #',
    'cat a2>&1',
    'cat $a',
    'cat *',
    'cat a;cd',
    'cat "a"',
    'cat ~',
    'A=1 cat',
    'cd x',
    'echo x',
    'cat a\nexit',
    'gone x',
  ].map((text) => [text, false]),
])('%j starts without a shell of its own: %s', (command, expected) =>
  expect(new PlainCommands(process.env.PATH).programsIn(command, ROOT) > 0).toBe(expected),
)

test('a timeout kills the group of that test, and the others go on', async () => {
  const dir = commands(['trap "" TERM; sleep 600 & echo $! > pid; echo waiting >&2; wait'], ['true'])
  const found = await run(dir, '*.t', '--timeout=1')
  expect(found).toMatchObject({
    problems: [],
    tests: [{ status: 'failed', message: 'timed out after 1 s', output: 'waiting' }, { status: 'passed' }],
  })
  expect(isRunning(read(dir, 'pid'))).toBe(false)
})

test('a test that prints without end fails, and large outputs still compare', async () => {
  const dir = commands(['yes'], ['head -c 70000000 /dev/zero'], ['head -c 70000000 /dev/zero'])
  writeFileSync(join(dir, '1.out'), Buffer.alloc(70_000_000))
  const found = await run(dir, '*.t')
  expect(found.tests.map(({ message }) => message)).toEqual([
    'printed more than 512 MiB, and was stopped',
    undefined,
    '2.out differs, and is too large to diff: expected 0 bytes, got 70,000,000 bytes',
  ])
})

test('jobs run at once, but not those that write the same side file', async () => {
  const meeting = commands(
    ['touch a; until test -e b; do sleep 0.05; done'],
    ['touch b; until test -e a; do sleep 0.05; done'],
  )
  expect((await run(meeting, '*.t', '--jobs=2', '--timeout=20')).code).toBe(0)
  const sharing = commands(
    ...[1, 2, 3, 4].map((index) => [`echo ${index} > side; sleep 0.1\nOUT: out side`, `${index}\n`]),
  )
  expect((await run(sharing, '*.t', '--jobs=4')).counts.passed).toBe(4)
})

test('a side file from an earlier run cannot make a test pass, and is not lost', async () => {
  const dir = repository({
    'turnt.toml': 'command = "true"\noutput.out = "side"',
    'a.t': '',
    'a.out': 'same',
    side: 'same',
  })
  expect((await run(dir, 'a.t')).tests).toMatchObject([
    { status: 'failed', message: expect.stringContaining('did not write side') },
  ])
  expect(git(dir, 'status', '--porcelain')).toBe('')
})

test.each([[['run', '--reporter=json']], [['turnt']]])(
  'Ctrl-C leaves no processes or temporary files: %j',
  async (args) => {
    const dir = commands(['sleep 600 & echo $! > early'], ['sleep 600 & echo $! > pid; wait'], ['true'])
    const temp = folder()
    const running = cli(dir, [...args, '0.t', '1.t', '2.t'], { env: { TMPDIR: temp }, ownProcess: true })
    await until(() => readdirSync(dir).includes('pid') && read(dir, 'pid'))
    running.child.kill('SIGINT')
    const { code, stdout } = await running
    expect(stdout).toMatch(/2 of 3 tests never reported|^1..3\nok 1 - 0.t\n$/)
    await until(() => !isRunning(read(dir, 'pid')) && !isRunning(read(dir, 'early')))
    expect([code, readdirSync(temp)]).toEqual([1, []])
  },
)

test('run --save blesses, but not todo tests, crashes or disagreements', async () => {
  const envs = '[envs.a]\ncommand = "sh {filename} a"\n[envs.b]\ncommand = "sh {filename} b"'
  const dir = repository({
    'turnt.toml': envs,
    'new.t': 'echo 1',
    'old.t': 'echo 2',
    'old.out': '',
    'todo.t': 'echo 3 # TODO: true',
    'crash.t': 'exit 1',
    'split.t': 'echo $1',
  })
  const found = await run(dir, '*.t', '--save')
  expect(git(dir, 'status', '--porcelain')).toBe(' M old.out\n?? new.out\n')
  expect(found).toMatchObject({
    code: 1,
    counts: { passed: 4, failed: 4, todo: 2 },
    notes: ['Saved 2 snapshots: new.out, old.out.'],
  })
  expect((await run(dir, 'new.t', 'old.t')).code).toBe(0)
})

test.each([
  ['a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a turnt.toml with %s reads the same', async (_, encode) => {
  expect(
    (
      await run(
        folder({ 'turnt.toml': encode('# größe\ncommand = "echo größe"\n'), 'a.t': '', 'a.out': 'größe\n' }),
        'a.t',
      )
    ).code,
  ).toBe(0)
})

test("a broken configuration is a problem, the other tests run, and an environment's diff command is shown", async () => {
  const dir = folder({
    'x/turnt.toml': '[',
    'x/a.t': '',
    'turnt.toml': 'command = "echo new"\ndiff = "paste"',
    'b.t': '',
    'b.out': 'old\n',
  })
  const found = await run(dir, '**/*.t')
  expect(found).toMatchObject({
    problems: [{ file: 'x/turnt.toml', line: 1 }],
    tests: [{ name: 'b.t', output: 'old\tnew' }],
  })
})

describe('runt.toml', () => {
  const suite = (name, paths) => `[[tests]]\nname = "${name}"\npaths = ${JSON.stringify(paths)}\ncmd = "sh {}"\n`
  const files = {
    'runt.toml': suite('lex', ['l/*.sh', 'later/*.sh']) + suite('run', ['r/*.sh']),
    'l/a.sh': 'echo a; exit 2',
    'l/a.expect': 'a\n',
    'r/b.sh': '',
    'r/b.expect': '',
  }

  test('is picked by auto, and narrowed by tests and envs', async () => {
    const dir = folder(files)
    const found = await run(dir)
    expect(outline(found)).toEqual(['failed lex / l/a.sh', 'passed run / r/b.sh'])
    expect(found.tests[0]).toMatchObject({ kind: 'exit-code', message: 'exit code 2, expected 0' })
    expect(found.notes).toEqual([expect.stringContaining('nothing matches later/*.sh')])
    for (const args of [['r'], ['!l/*.sh'], ['--envs=run']])
      expect(outline(await run(dir, ...args))).toEqual(['passed run / r/b.sh'])
    expect((await run(dirname(dir), dir)).counts.total).toBe(2)
  })

  test.each([
    [{}, ['--envs=gone'], 'no suite called gone'],
    [{}, ['gone/*.sh'], 'no test of runt.toml matches gone/*.sh'],
    [{ 'runt.toml': suite('typo', ['x/*']) + suite('run', ['r/*.sh']) }, [], 'in the suite typo, nothing matches x/*'],
    [{ 'runt.toml': '[[tests]]\nname = "a"' }, [], 'tests.0.cmd is missing'],
  ])('%j with %j is a problem', async (more, args, problem) => {
    expect(problemsOf(await run(folder({ ...files, ...more }), ...args))).toContain(problem)
  })
})
