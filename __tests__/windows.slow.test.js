// The CLI and the action as Windows programs: for real on Windows, and elsewhere under Wine.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, exec, folder, ROOT, read, write } from './support/project.js'
import { outline } from './support/read.js'
import { winePrefix } from './support/tools.js'

const isWindows = process.platform === 'win32'
const asWindows = (path) => (isWindows ? path : `Z:${path.replaceAll('/', '\\')}`)

async function node(cwd, args, env) {
  if (isWindows) return exec(process.execPath, args, { cwd, env })
  // Under Wine, Node cannot write to a Unix pipe.
  const out = folder()
  const script = 'exec wine node.exe "$@" </dev/null >"$0/out" 2>"$0/err"'
  const { code } = await exec('bash', ['-c', script, out, ...args], { cwd, env: { ...winePrefix(), ...env } })
  return { code, stdout: read(out, 'out'), stderr: read(out, 'err') }
}

const goldgate = (cwd, ...args) => node(cwd, [asWindows(CLI), ...args])

async function report(cwd, ...args) {
  const { code, stdout, stderr } = await goldgate(cwd, ...args, '--reporter=json')
  if (!stdout) throw new Error(stderr)
  return { code, ...JSON.parse(stdout) }
}

const suite = () =>
  folder({
    't/turnt.toml': 'command = "type {filename}"\r\n',
    't/sub/b.t': 'one\r\nnew\r\n',
    't/sub/b.out': 'one\r\nold\r\n',
    't/c d.t': 'same\r\n',
    't/c d.out': 'same\r\n',
    't/sub/base.t': 'CMD: echo {base}',
    't/sub/base.out': 'base\r\n',
  })

test('globs with backslashes and drives, and exclusions', async () => {
  const dir = folder({ 'out/a.tap': '1..1\r\nok 1 - a\r\n', 'out/sub/b.tap': '1..1\r\nnot ok 1 - b\r\n' })
  const whole = asWindows(dir)
  for (const globs of [
    ['out\\*.tap'],
    [`${whole}/out/*.tap`],
    [`${whole[0].toLowerCase()}${whole.slice(1).replaceAll('\\', '/')}/out/*.tap`],
    ['out\\**\\*.tap', '!out\\sub'],
  ]) {
    const found = await report(dir, 'report', ...globs)
    expect([globs, outline(found), found.problems]).toEqual([globs, ['passed a'], []])
  }
})

test('a suite with subfolders, spaces and CRLF: report, accept and save', async () => {
  const dir = suite()
  const found = await report(dir, 'run', 't\\**\\*.t', '--output-dir=out', '--jobs=2')
  expect(outline(found)).toEqual(['passed t/c d.t', 'failed t/sub/b.t', 'passed t/sub/base.t'])
  expect((await goldgate(dir, 'accept', 'out\\results.json')).code).toBe(0)
  expect(read(dir, 't/sub/b.out')).toBe('one\r\nnew\r\n')
  expect((await report(write(dir, { 't/c d.t': 'saved\r\n' }), 'run', 't/**/*.t', '--save')).code).toBe(0)
  expect(read(dir, 't/c d.out')).toBe('saved\r\n')
})

test('goldgate turnt --save finds out_dir from a path with backslashes', async () => {
  const dir = folder({
    't/turnt.toml': 'command = "type {filename}"\nout_dir = "exp"\n',
    't/a.t': 'new',
    't/exp/a.out': 'old',
  })
  await goldgate(dir, 'turnt', '--save', 't\\a.t')
  expect(read(dir, 't/exp/a.out')).toBe('new')
})

test("a side file from before is made again in the copy, and has the checkout's path", async () => {
  const config = 'command = "if not exist side cd > side"\noutput.out = "side"\n'
  const dir = folder({ 't/turnt.toml': config, 't/a.t': '', 't/side': 'from before' })
  write(dir, { 't/a.out': `${asWindows(join(dir, 't'))}\r\n` })
  expect([outline(await report(dir, 'run', 't/a.t')), read(dir, 't/side')]).toEqual([['passed t/a.t'], 'from before'])
})

test('a timeout stops the wait, even where taskkill fails', async () => {
  const dir = folder({
    'turnt.toml': 'command = "node {filename} && echo > ended"\n',
    'a.js': 'setTimeout(() => {}, 20_000)',
    'a.out': '',
  })
  expect((await report(dir, 'run', 'a.js', '--timeout=1')).tests).toMatchObject([{ status: 'failed', kind: 'timeout' }])
  expect(existsSync(join(dir, 'ended'))).toBe(false)
})

test('the action annotates with forward slashes, and writes its summary and outputs', async () => {
  const [dir, temp] = [suite(), folder({ output: '', summary: '' })]
  const env = {
    GITHUB_WORKSPACE: dir,
    RUNNER_TEMP: temp,
    GITHUB_OUTPUT: join(temp, 'output'),
    GITHUB_STEP_SUMMARY: join(temp, 'summary'),
  }
  const spelled = Object.fromEntries(Object.entries(env).map(([name, path]) => [name, asWindows(path)]))
  const { code, stdout } = await node(dir, [asWindows(join(ROOT, 'dist/index.js'))], {
    ...spelled,
    INPUT_TESTS: 't/**/*.t',
    INPUT_UPLOAD: 'false',
  })
  expect([code, stdout]).toEqual([1, expect.stringContaining('file=t/sub/b.out,line=2')])
  expect(read(temp, 'summary')).toContain('1 failed, 2 passed')
  expect(read(temp, 'output')).toContain('accept.patch')
})

test('a tool is heard, and updated in the copy', async () => {
  const dir = folder({
    'a b/a.test.js': "require('node:test')('word', (t) => { t.assert.snapshot('new') })",
    'a b/a.test.js.snapshot': 'exports[`word 1`] = `\n"old"\n`;\n',
  })
  const found = await report(dir, 'run', '--runner=node', '--retries=1')
  expect([found.problems, found.notes]).toEqual([[], undefined])
  expect(found.tests).toMatchObject([{ name: 'word', diffs: [{ path: 'a b/a.test.js.snapshot', accept: {} }] }])
})
