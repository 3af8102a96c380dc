import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { paste } from '../../support/paste.js'
import { cli, folder, git, isRunning, read, report, repository } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { pathWith, pypi, turnt } from '../../support/tools.js'

const CAT = 'command = "cat {filename}"\n'
const SH = 'command = "sh {filename}"\n'
const run = (dir, args, version, env) =>
  report(dir, ['run', '--runner=turnt', ...args], { env: { PATH: pathWith(turnt(version)), ...env } })

describe.each(['1.8.0', '1.11.0', '1.12.0'])('Turnt %s', (version) => {
  test.each([[[]], [['--jobs=3']], [['--args=-v --diff -j']]])(
    'gives each test its own result with %j',
    async (flags) => {
      const dir = repository({
        't/turnt.toml': `${SH}output.out = "-"\noutput.err = "2"\n`,
        ...Object.fromEntries(
          Object.entries({
            pass: ['echo same', 'same\n'],
            'a b': ['echo 1; echo new; echo warn >&2', '1\nold\n'],
            'h # skip': ['echo new', 'old\n'],
            liar: ['echo "ok 1 - t/liar.t"; printf "ok 5 - t/liar.t\\n1..1\\n" >&2; exit 3', ''],
            todo: ['echo new # TODO: true', 'old\n'],
            'todo-crash': ['exit 9 # TODO: true', ''],
            'todo-passes': ['# TODO: true', ''],
            wants2: ['echo why >&2 # RETURN: 2', ''],
          }).flatMap(([name, [script, out]]) => [
            [`t/${name}.t`, `${script}\n`],
            [`t/${name}.out`, out],
            [`t/${name}.err`, ''],
          ]),
        ),
        't/fresh.t': 'echo hello\n',
      })
      const found = await run(dir, ['t/*.t', ...flags], version)
      expect(found.problems).toEqual([])
      expect(found.counts).toMatchObject({ total: 9, passed: 2, failed: 5, todo: 2 })
      expect(found.test('t/a b.t').diffs).toEqual(
        [
          { path: 't/a b.out', patch: '@@ -1,2 +1,2 @@\n 1\n-old\n+new\n', line: 2 },
          { path: 't/a b.err', patch: '@@ -0,0 +1 @@\n+warn\n', line: 1 },
        ].map((diff) => expect.objectContaining(diff)),
      )
      expect(changes(found.test('t/h # skip.t'))).toEqual(['-old', '+new'])
      expect(found.test('t/liar.t')).toMatchObject({
        status: 'failed',
        message: 'exit code 3, expected 0',
        output: 'ok 5 - t/liar.t\n1..1',
      })
      expect(found.test('t/wants2.t')).toMatchObject({ message: 'exit code 0, expected 2', output: 'why' })
      expect(found.test('t/fresh.t').message).toBe('fresh.out is missing; fresh.err is missing')
      expect(changes(found.test('t/fresh.t'))).toEqual(['+hello'])
      expect(changes(found.test('t/todo.t'))).toEqual(['-old', '+new'])
      expect(found.test('t/todo-crash.t').status).toBe('todo')
      expect(found.test('t/todo-passes.t')).toMatchObject({ status: 'passed', todoPassed: true })
      expect(git(dir, 'status', '--porcelain', '--ignored')).toBe('')
    },
  )

  test('environments that share a snapshot each get their own diff', async () => {
    const env = (name, extra = '') => `[envs.${name}]\ncommand = "echo ${name} {base}"\n${extra}`
    const dir = folder({
      'turnt.toml': env('jit') + env('2') + env('slow', 'default = false\n') + env('1'),
      'a.t': '',
      'a.out': 'jit a\n',
      'b.t': '',
      'b.out': 'jit b\n',
    })
    const found = await run(dir, ['*.t', '--jobs=2'], version)
    expect(outline(found)).toEqual(
      ['a.t', 'b.t'].flatMap((name) => [`passed jit / ${name}`, `failed 2 / ${name}`, `failed 1 / ${name}`]),
    )
    expect(changes(found.test('b.t', '1'))).toEqual(['-jit b', '+1 b'])
    expect(outline(await run(dir, ['a.t', '--envs=slow', '--envs=jit'], version))).toEqual([
      'passed jit / a.t',
      'failed slow / a.t',
    ])
  })

  test('binary output is said to differ, with sizes', async () => {
    const dir = folder({ 'turnt.toml': "command = '''printf 'a\\0\\377c' '''\n", 'a.t': '', 'a.out': 'a\0' })
    const found = await run(dir, ['a.t'], version)
    expect(found.test('a.t').diffs[0].patch).toBe('Binary output differs: expected 2 bytes, got 4 bytes\n')
  })

  test('dying part-way is a problem, and what ran is reported', async () => {
    const dir = folder({ 'turnt.toml': CAT, 'a.t': '', 'a.out': '', 'b.t': 'OUT: log b.tmp\n', 'c.t': '' })
    const found = await run(dir, ['*.t'], version)
    expect(outline(found)).toEqual(['passed a.t', 'failed b.t'])
    expect(found.test('b.t').message).toContain('did not write b.tmp')
    expect(problemsOf(found)).toMatch(
      /^Turnt exited with code 1 at b.t. 1 test never reported.\nFileNotFoundError: .*$/,
    )
  })
})

test('only todo failures leave the gate green, even by exit code', async () => {
  const dir = folder({ 'turnt.toml': `${SH}todo = true\n`, 'a.t': 'exit 4' })
  expect(await run(dir, ['a.t'])).toMatchObject({ code: 0, counts: { todo: 1 }, problems: [] })
})

test('Turnt being killed is a problem', async () => {
  const dir = folder({ 'turnt.toml': 'command = "exec sh {filename}"', 'a.t': '', 'a.out': '', 'b.t': 'kill -9 $PPID' })
  expect(problemsOf(await run(dir, ['*.t']))).toContain('Turnt was killed by SIGKILL at b.t. 1 test never reported.')
})

test.each([
  [{ 'turnt.toml': CAT }, ['--envs=fast'], 'no test has an environment called fast. They have: default'],
  [{ 'turnt.toml': CAT }, ['gone/*.t'], 'nothing matches gone/*.t'],
  [{ 'turnt.toml': '\ncommand = ' }, [], 'turnt.toml:2: not valid TOML'],
  [{ 'turnt.toml': '' }, [], 'turnt.toml: no command is set'],
  [{ 'turnt.toml': 'command = 3' }, [], 'command must be a string'],
  [{ 'turnt.toml': 'command = "awk {print}"' }, [], '{print} is not one of {filename}'],
  [{ 'turnt.toml': CAT, 'a.t': '\nRETURN: soon' }, [], 'a.t:2: "RETURN: soon" is read as an override'],
  [{ 'turnt.toml': CAT, 'a.t': 'OUT: x' }, [], 'must give an extension and a source'],
])('%j with %j is a problem', async (files, flags, problem) => {
  const found = await run(folder({ 'a.t': '', 'a.out': '', ...files }), ['a.t', ...flags])
  expect(problemsOf(found)).toContain(problem)
  expect(found.code).toBe(1)
})

test('args, exclusions, directory tests and names that look like options reach Turnt', async () => {
  const dir = folder({
    'my.toml': 'command = "echo {args}"',
    '-x.t': '',
    '-x.out': '-O2\n',
    'd.t/out.out': '-O2\n',
    'old.t': '',
  })
  const found = await run(dir, ['*.t', '!old.t', '--args=-c my.toml -a -O2'])
  expect(outline(found)).toEqual(['passed -x.t', 'passed d.t'])
})

test('the rerun command works from the root', async () => {
  const dir = repository({ 'sub/turnt.toml': `[envs.x]\n${CAT}`, "sub/it's.t": 'new\n', "sub/it's.out": 'old\n' })
  const [{ reproduce }] = (await run(dir, ['--working-directory=sub', '*.t'])).tests
  const rerun = await paste(dir, reproduce, { PATH: pathWith(turnt()) })
  expect(rerun.stdout).toContain("FAIL sub/it's.t (x)")
})

test('tests see no trace of the recorder, and keep their own sitecustomize', async () => {
  const dir = folder({
    'turnt.toml': 'command = "env | grep -e GOLDGATE_REC -e PYTHONPATH -e MINE | sort"',
    'a.t': '',
    'a.out': 'MINE=1\nPYTHONPATH=lib\n',
    'lib/sitecustomize.py': 'import os; os.environ["MINE"] = "1"',
  })
  expect((await run(dir, ['a.t'], '1.12.0', { PYTHONPATH: 'lib' })).code).toBe(0)
})

test.each([
  ['as pipx installs it', (bin) => `#!${bin}/python -E\nfrom turnt import turnt\nturnt()\n`, '+new'],
  ['behind a wrapper', (bin) => `#!/bin/sh\nexec ${bin}/turnt "$@"\n`, '+new'],
  [
    'cut off from its environment',
    (bin) => `#!/bin/sh\nexec env -i PATH=/bin ${bin}/turnt "$@"\n`,
    'Set runner-version',
  ],
])('a Turnt on PATH %s fails its failing test', async (_, script, shown) => {
  const dir = folder({ 'bin/turnt': script(turnt()), 'turnt.toml': CAT, 'a.t': 'new\n', 'a.out': 'old\n' })
  const found = await run(dir, ['a.t'], undefined, { PATH: pathWith(join(dir, 'bin')) })
  expect(found.counts.failed).toBe(1)
  expect(JSON.stringify(found.tests)).toContain(shown)
})

test('a timeout kills the whole group and reports what ran', async () => {
  const dir = folder({
    'turnt.toml': SH,
    'a.t': '',
    'a.out': '',
    'b.t': 'trap "" TERM; sleep 300 & echo $! > pid; wait',
    'c.t': '',
  })
  const temp = folder()
  const found = await run(dir, ['*.t', '--timeout=4'], undefined, { TMPDIR: temp })
  expect(outline(found)).toEqual(['passed a.t'])
  expect(problemsOf(found)).toBe('Turnt timed out after 4 s while running b.t. 2 of 3 tests never reported.')
  expect(isRunning(read(dir, 'pid'))).toBe(false)
  expect(readdirSync(temp).filter((name) => name.startsWith('goldgate'))).toEqual([])
})

test('10,000 long paths do not overflow the command line', async () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `${'long-folder-'.repeat(20)}/${index}.t`)
  const dir = folder({
    'turnt.toml': 'command = ":"\noutput = {}',
    ...Object.fromEntries(names.map((name) => [name, ''])),
  })
  expect(await run(dir, ['**/*.t', '--jobs=2'])).toMatchObject({ code: 0, counts: { passed: 10_000 } })
})

describe('installing', () => {
  const suite = () => folder({ 'turnt.toml': CAT, 'a.t': '', 'a.out': '' })
  const install = (cache, version, PATH = process.env.PATH) =>
    report(suite(), ['run', '--runner=turnt', 'a.t', `--runner-version=${version}`], {
      env: { RUNNER_TOOL_CACHE: cache, PATH },
    })

  test('with uv, once', async () => {
    const cache = folder()
    const PATH = pathWith(pypi('uv', '0.13.15'), turnt())
    expect(await install(cache, '1.11.0', PATH)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('uv pip install'),
    })
    expect(existsSync(join(cache, 'goldgate-turnt/1.11.0'))).toBe(true)
    expect(await install(cache, '1.11.0', PATH)).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('Install'),
    })
  })

  test('with a venv, when uv fails', async () => {
    const broken = folder({ uv: '#!/bin/sh\nexit 1\n' })
    expect(await install(folder(), '1.8.0', pathWith(broken))).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('-m pip install'),
    })
  })

  test('a failure says why, and leaves nothing to be reused', async () => {
    const cache = folder()
    expect(problemsOf(await install(cache, '0.0.99'))).toMatch(
      /Could not install turnt 0.0.99[\s\S]*No matching distribution/,
    )
    expect(readdirSync(join(cache, 'goldgate-turnt/0.0.99'))).toEqual([])
    expect(problemsOf(await install(cache, '1.12.0', folder()))).toContain('needs uv or python3')
  })

  test('nothing is installed when Turnt is on PATH', async () => {
    const cache = folder()
    const { code } = await cli(suite(), ['run', '--runner=turnt', 'a.t'], {
      env: { RUNNER_TOOL_CACHE: cache, PATH: pathWith(turnt()) },
    })
    expect([code, readdirSync(cache)]).toEqual([0, []])
  })
})
