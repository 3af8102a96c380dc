import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, exec, folder, isRunning, ROOT, read, repository, until } from '../../support/project.js'
import { outline, problemsOf } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'
import { pathWith, turnt } from '../../support/tools.js'

const FILES = {
  'pass.tap': '1..1\nok 1 - a\n',
  'fail.tap': '1..1\nnot ok 1 - b\n  ---\n  expected: old\n  actual: new\n  ...\n',
  'unmarked.tap': '1..1\nok 1 - c # TODO\n',
  'none.tap': '1..0\n',
  'empty.tap': '',
}

test.each([
  [['pass.tap'], 0],
  [['pass.tap', 'fail.tap'], 1],
  [['fail.tap', '--fail-on=nothing'], 0],
  [['fail.tap', '--fail-on=todo-passed'], 1],
  [['unmarked.tap'], 0],
  [['unmarked.tap', '--fail-on=failed,todo-passed'], 1],
  [['none.tap'], 1],
  [['none.tap', '--allow-empty'], 0],
  [['pass.tap', 'empty.tap'], 1],
  [['pass.tap', 'gone.tap'], 1],
  [['gone.tap', '--allow-empty'], 1],
  [['gone.tap', '--fail-on=nothing'], 0],
  [['pass.tap', '.'], 1],
  [['*.tap', '!{fail,empty}.tap'], 0],
])('report %j exits with %i', async (args, code) => {
  expect(await report(folder(FILES), ['report', ...args])).toMatchObject({
    code,
    conclusion: code ? 'failure' : 'success',
  })
})

test.each([
  [[], 'Usage: goldgate'],
  [['run'], 'Nothing says what to run'],
  [['run', '--runner=turnt'], 'tests is not set'],
  [['run', '--jobs=0'], 'jobs: "0" is not'],
  [['run', '--timeout=soon'], 'timeout: "soon" is not'],
  [['run', '--fail-on=nothing,failed'], 'cannot be combined'],
  [['run', '--run=true', 'a.t'], 'tests has no effect'],
  [['run', '--runner=turnt', 'a.t', '--args=--frob'], 'Turnt has no option --frob'],
  [['run', '--args="open'], 'left open'],
  [['run', '--runner-version=../x'], 'is not a version'],
  [['run', '--working-directory=gone'], 'gone is not a directory'],
  [['report', '--reporter=pdf'], 'Allowed choices'],
  [['report', '--check=never'], 'unknown option'],
])('%j is wrong usage', async (args, message) => {
  const { code, stderr } = await cli(folder(), args)
  expect(stderr).toContain(message)
  expect(stderr).not.toMatch(/\n\s+at /)
  expect(code).toBe(2)
})

test.each([
  ['cat pass.tap; exit 3', 'exited with code 3, though no test failed'],
  ['(cat pass.tap; exit 3) | cat', 'exited with code 3'],
  ['cat fail.tap; kill -9 $$', 'was killed by SIGKILL'],
  ['cat fail.tap; exit 139', 'exited with code 139'],
  ['no-such-program', 'no-such-program: command not found'],
  ['cat pass.tap >&2', 'No tests ran'],
])('run %j has a problem', async (script, problem) => {
  expect(problemsOf(await report(folder(FILES), ['run', '--run', script]))).toContain(problem)
})

test('a failed test explains an exit code, stdin is closed, and a background child is not waited for', async () => {
  const dir = folder(FILES)
  const found = await report(dir, ['run', '--run', 'cat; sleep 600 & echo $! > pid; cat fail.tap; exit 1'], {
    ownProcess: true,
  })
  process.kill(Number(read(dir, 'pid')))
  expect(found).toMatchObject({ problems: [], counts: { failed: 1 } })
})

test("with results, the command's files are read, but never only an earlier run's", async () => {
  const dir = folder(FILES)
  expect(outline(await report(dir, ['run', '--run=cat fail.tap; cp pass.tap new.out', '--results=*.out']))).toEqual([
    'passed a',
  ])
  expect(problemsOf(await report(dir, ['run', '--run=true', '--results=*.out']))).toContain('wrote no results')
})

test.each(['SIGINT', 'SIGTERM'])('%s kills the group and reports what ran', async (signal) => {
  const dir = folder({ pid: '' })
  const running = cli(
    dir,
    ['run', '--reporter=json', '--run', 'echo 1..2; echo ok 1; sleep 600 & echo $! > pid; wait'],
    { ownProcess: true },
  )
  await until(() => read(dir, 'pid'))
  running.child.kill(signal)
  const found = JSON.parse((await running).stdout)
  expect(found).toMatchObject({ conclusion: 'failure', counts: { passed: 1 } })
  expect(problemsOf(found)).toContain('was cancelled')
  expect(isRunning(read(dir, 'pid'))).toBe(false)
})

test('reads a pipe, and writes files only when told where', async () => {
  const dir = folder()
  expect((await report(dir, ['report', '-'], { input: FILES['pass.tap'], ownProcess: true })).code).toBe(0)
  expect(readdirSync(dir)).toEqual([])
  const { stdout } = await cli(dir, ['report', '--output-dir=out', '--reporter=json'], { input: FILES['fail.tap'] })
  expect(read(dir, 'out/results.json')).toBe(stdout)
  expect(read(dir, 'out/summary.md')).toContain('-old\n+new')
})

test('a terminal gets colour and a progress line, unless NO_COLOR is set', async () => {
  const onTerminal = async (env) => {
    const args = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, CLI, 'run', 'tests/*.calc']
    const options = { cwd: join(ROOT, 'examples/calc'), env: { TERM: 'xterm', PATH: pathWith(turnt()), ...env } }
    return (await exec('python3', args, options)).stdout
  }
  const coloured = await onTerminal({})
  expect(coloured).toContain('\x1b[31m-sub\x1b[0m')
  expect(coloured).toContain('0:00 Run 6 tests')
  expect(await onTerminal({ NO_COLOR: '1' })).not.toMatch(/\x1b\[\d+m/)
  expect((await cli(folder(FILES), ['report', 'fail.tap'])).stdout).not.toContain('\x1b')
})

test('a result file that the command left as it was is named', async () => {
  const found = await report(folder({ 'old.tap': FILES['pass.tap'] }), [
    'run',
    '--run=cp old.tap new.tap',
    '--results=*.tap',
  ])
  expect(found).toMatchObject({
    code: 0,
    notes: ['These results are from before the command ran: old.tap.', expect.stringContaining('identical copies')],
  })
})

test('a folder in place of files is told the cure, and serves as a baseline', async () => {
  const dir = folder({ ...FILES, 'test/turnt.toml': 'command = "cat {filename}"\n', 'test/a.t': '' })
  expect(problemsOf(await report(dir, ['report', 'test']))).toContain('is a directory. Name the files in it')
  expect(problemsOf(await report(dir, ['run', 'test']))).toContain('name them with a glob')
  await cli(dir, ['report', 'fail.tap', '--output-dir=base'])
  expect((await cli(dir, ['report', 'fail.tap', '--baseline=base', '--fail-on=new'])).code).toBe(0)
})

test('a file with no selected environment is named', async () => {
  const dir = folder({
    'turnt.toml': 'command = "true"\n',
    'a.t': '',
    'a.out': '',
    'off/turnt.toml': '[envs.slow]\ndefault = false\ncommand = "true"\n',
    'off/b.t': '',
  })
  expect((await report(dir, ['run', '**/*.t'])).notes).toEqual([
    '1 file did not run, having no environment that is selected: off/b.t.',
  ])
})

test.each([
  ['a run in a subfolder', ['run', '*.t', '--output-dir=whole']],
  ['one stored report', ['report', 'whole/results.json']],
  ['a merge', ['report', 'shard*/results.json']],
])('the accept command printed for %s works from the root', async (_, args) => {
  const dir = repository({ 'test/turnt.toml': 'command = "cat {filename}"\n', 'test/a.t': 'a\n', 'test/b.t': 'b\n' })
  const cwd = join(dir, 'test')
  await cli(cwd, ['run', '*.t', '--output-dir=whole'])
  for (const shard of [1, 2]) await cli(cwd, ['run', '*.t', `--shard=${shard}/2`, `--output-dir=shard${shard}`])
  const [, command] = /repository's root:\n(.*)/.exec((await cli(cwd, args, { env: { CI: 'true' } })).stdout)
  await exec('sh', ['-c', `goldgate() { '${process.execPath}' '${CLI}' "$@"; }; ${command}`], { cwd: dir })
  expect([read(cwd, 'a.out'), read(cwd, 'b.out')]).toEqual(['a\n', 'b\n'])
})
