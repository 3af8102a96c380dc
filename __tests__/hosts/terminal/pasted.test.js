// Each command that goldgate prints is run as it stands.
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { paste } from '../../support/paste.js'
import { folder, read, repository } from '../../support/project.js'
import { cli, report } from '../../support/resident.js'
import { onTerminal } from '../../support/terminal.js'

const TURNT = { 'sub/turnt.toml': 'command = "echo new"\n', 'sub/a b.t': '', 'sub/a b.out': 'old\n' }
const CHECK = `[ -z "$BLESS" ] || echo new > a.golden
if [ "$(cat a.golden)" = new ]; then echo 'ok 1 - a'; else echo 'not ok 1 - a'; fi > a.tap; echo 1..1 >> a.tap
cat a.tap`
const SCRIPT = {
  'sub/check.sh': CHECK,
  'sub/a.golden': 'old\n',
  'sub/a.tap': 'not ok 1 - a\n1..1\n',
  '.gitignore': '*.tap\n',
}
const UPDATE = '--update=BLESS=1 sh check.sh'
const acceptLineIn = (stdout) => /^To accept .*:\n {2}(.*)/m.exec(stdout)[1]

test.each([
  ['a Turnt suite', TURNT, ['run', '*.t'], 'a b.out'],
  ['a stored Turnt report', TURNT, ['run', '*.t', '--output-dir=out dir'], 'a b.out'],
  ['a command of a set format', SCRIPT, ['run', '--run=sh check.sh', '--format=tap', UPDATE], 'a.golden'],
  ['a command and its result file', SCRIPT, ['run', '--run=sh check.sh', '--results=a.tap', UPDATE], 'a.golden'],
  ['a result file alone', SCRIPT, ['report', 'a.tap', UPDATE], 'a.golden'],
])('the accept line of %s, printed in another folder, works at the root', async (_, files, args, snapshot) => {
  // The reader of a job's log does not have its cache.
  for (const [env, ofReader] of [
    [{}, {}],
    [{ CI: 'true' }, { XDG_CACHE_HOME: folder() }],
  ]) {
    const dir = repository(files)
    const { code } = await paste(dir, acceptLineIn((await cli(join(dir, 'sub'), args, { env })).stdout), ofReader)
    expect([code, read(dir, 'sub', snapshot)]).toEqual([0, 'new\n'])
  }
})

test('summary.md and report.html have one accept line, which works', async () => {
  const [dir, out] = [repository(TURNT), folder()]
  await cli(dir, ['run', 'sub/*.t', `--output-dir=${out}`])
  const [, line] = /```sh\n(.*)/.exec(read(out, 'summary.md'))
  expect(read(out, 'report.html')).toContain(JSON.stringify(line))
  expect([(await paste(dir, line)).code, read(dir, 'sub/a b.out')]).toEqual([0, 'new\n'])
})

const OTHER_CONFIG = {
  'sub/other.toml': '[envs.a]\ncommand = "echo {args}"\n[envs."b c"]\ndefault = false\ncommand = "echo {args}"\n',
  'sub/x.t': '',
}
const runt = (path) => ({
  'sub/runt.toml': `[[tests]]\nname = "one"\npaths = ["*.txt"]\ncmd = "echo it"\n[[tests]]\nname = "two"\npaths = ["*.txt"]\ncmd = "true"\n`,
  'sub/other.txt': '',
  [`sub/${path}`]: '',
})

test.each([
  ['Turnt, with its flags', OTHER_CONFIG, ['x.t', '--envs=b c', `--args=-c other.toml -a "it's"`], 'sub/x.t', 'b c'],
  ['a test that hangs', { 'sub/!x.t': 'CMD: sleep 100\n' }, ['./!x.t', '--timeout=0.1'], 'sub/!x.t', undefined],
  ['Runt', runt('x.txt'), ['--envs=one'], 'sub/x.txt', 'one'],
  ['Runt, on an odd name', runt('(x) {y}.txt'), ['--envs=one'], 'sub/(x) {y}.txt', 'one'],
])('the rerun line of %s gives just that failure again', async (_, files, args, name, suite) => {
  const dir = repository(files)
  const failed = (await report(dir, ['run', '--working-directory=sub', ...args])).test(name, suite)
  const { tests } = JSON.parse((await paste(dir, `${failed.reproduce} --reporter=json`)).stdout)
  expect(tests).toEqual([{ ...failed, durationMs: expect.any(Number) }])
})

test("a log's rerun line enters the working directory", async () => {
  const log =
    'running 1 test\ntest a ... FAILED\n\ntest result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 0 filtered out\n'
  const found = await report(repository({ 'sub/test.log': log }), ['report', '--working-directory=sub', 'test.log'])
  expect(found.test('a').reproduce).toBe('cd sub && cargo test -- --exact a')
})

test('a rerun line works in the folder where it is printed, and a note brings goldgate to a shell that lacks it', async () => {
  const cwd = join(repository(TURNT), 'sub')
  const { raw } = await onTerminal(cwd, ['run', '*.t'], [], { NO_COLOR: '1' })
  const [[, alias], [, line]] = [/run: (alias .*)/.exec(raw), /rerun: (.*)/.exec(raw)]
  const { stdout } = await paste(cwd, `PATH=${dirname(process.execPath)}:/usr/bin:/bin\n${alias}\n${line}`)
  expect(stdout).toContain('FAIL sub/a b.t')
})
