import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fakeGitHub, REPO, TOKEN } from '../support/fake-github.js'
import { folder, read, repository } from '../support/project.js'
import { outline } from '../support/read.js'
import { cli, report, startAction } from '../support/resident.js'

const CAT = { 'turnt.toml': 'command = "cat {filename}"' }
const envs = (ref, jit, more = '') => ({
  'turnt.toml': `[envs.ref]\ncommand = "${ref}"\n[envs.jit]\ncommand = "${jit}"\n${more}`,
  'a.t': '',
  'a.out': '42\n',
})

describe('environments that share a snapshot', () => {
  async function asLegs(files) {
    const [dir, out] = [repository(files), folder()]
    for (const env of ['ref', 'jit'])
      await cli(dir, ['run', 'a.t', `--envs=${env}`, `--name=${env}`, `--output-dir=${out}/${env}`])
    await cli(dir, ['report', `${out}/*/results.json`, `--output-dir=${out}/all/merged`])
    const again = await report(dir, ['report', `${out}/all/merged/results.json`])
    await cli(dir, ['accept', `${out}/all/merged`])
    return [read(dir, 'a.out'), again.test('a.t', 'jit').diffs[0].note]
  }

  test.each([
    ['echo 42', 'echo 41', '42\n', 'matched by ref, but not by jit'],
    ['echo 43', 'echo 41', '42\n', 'matched by none, and jit, ref disagree with each other'],
    ['echo 43', 'echo 43', '43\n', undefined],
    ['exit 1', 'echo 43', '42\n', 'also used by ref, which failed without output'],
  ])('as legs, %s and %s leave %j', async (ref, jit, ...expected) => {
    expect(await asLegs(envs(ref, jit, 'default = false'))).toEqual(expected)
  })

  test('an optional one does not replace it alone, and the default one does with a caution', async () => {
    const dir = folder(envs('echo 43', 'echo 41', 'default = false'))
    expect(await cli(dir, ['run', 'a.t', '--envs=jit', '--save'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('also used by ref, which did not run'),
    })
    expect((await cli(dir, ['run', 'a.t'])).stdout).toContain(
      'Check first: a.out is also used by jit, which did not run.',
    )
    expect([(await cli(dir, ['run', 'a.t', '--save'])).code, read(dir, 'a.out')]).toEqual([0, '43\n'])
  })

  test('accept --run merges the legs first', async () => {
    const hub = await fakeGitHub()
    const dir = repository({ 'turnt.toml': 'command = "echo $OS"', 'a.t': '', 'a.out': 'linux\n' })
    for (const OS of ['linux', 'mac']) await startAction(hub, dir, { tests: 'a.t' }, { matrix: { OS }, env: { OS } })
    const env = { GITHUB_API_URL: hub.apiUrl, GH_TOKEN: TOKEN, GH_REPO: REPO }
    expect((await cli(dir, ['accept', '--run=100'], { env })).stdout).toContain('matrix legs disagree')
    expect(read(dir, 'a.out')).toBe('linux\n')
  })
})

describe('--save', () => {
  test('knows a snapshot by its real path', async () => {
    const dir = folder({ ...CAT, 'a.t': '42', 'b.t': 'wrong', 'a.out': '42' })
    symlinkSync('a.out', join(dir, 'b.out'))
    expect([(await cli(dir, ['run', '*.t', '--save'])).code, read(dir, 'a.out')]).toEqual([1, '42'])
  })

  test('says passed only of what then passes', async () => {
    const dir = folder({ 'turnt.toml': 'command = "sh {filename}"', 'a.t': 'echo a', 'b.t': 'echo >> n; wc -l < n' })
    const found = await report(dir, ['run', '*.t', '--save'])
    expect([found.code, ...outline(found)]).toEqual([1, 'passed a.t', 'failed b.t'])
  })
})

describe('Runt', () => {
  const runt = (files) => folder({ 'runt.toml': '[[tests]]\nname = "s"\npaths = ["*.t"]\ncmd = "sh {}"', ...files })

  test.each([
    ['gone-compiler', 'ok\n', false],
    ['gone-compiler', undefined, false],
    ['exit 101', '---CODE---\n1\n', false],
    ['kill -9 $$', 'ok\n', false],
    ['echo new; exit 1', 'old\n---CODE---\n1\n---STDERR---\ne\n', true],
    ['exit 1', undefined, true],
    ['echo mended', '---CODE---\n1\n', true],
  ])('%j against %j is saved: %s', async (script, snapshot, saved) => {
    const dir = runt({ 'a.t': script, ...(snapshot && { 'a.expect': snapshot }) })
    expect((await cli(dir, ['run', '--save'])).code).toBe(saved ? 0 : 1)
  })

  test('opening /dev/stdout loses no output', async () => {
    const dir = runt({ 'a.t': 'echo a; echo b > /dev/stdout; echo c >&2; echo d > /dev/stderr; exit 3' })
    await cli(dir, ['run', '--save'])
    expect(read(dir, 'a.expect')).toBe('a\nb\n---CODE---\n3\n---STDERR---\nc\nd\n')
  })
})

describe('across core.autocrlf', () => {
  const FILES = { ...CAT, 'a.t': 'a\nnew\n', 'a.out': 'a\nold\n', 'fresh.t': 'b\n' }
  const clone = (origin, autocrlf) => {
    const dir = folder()
    execFileSync('git', ['clone', '--quiet', '-c', `core.autocrlf=${autocrlf}`, origin, dir])
    return dir
  }
  const ways = {
    accept: (dir, out) => cli(dir, ['accept', out]),
    patch: (dir, out) => execFileSync('git', ['apply', join(out, 'accept.patch')], { cwd: dir }),
  }

  test.each(
    [
      [[false], true],
      [[true], false],
      [[true, false], true],
    ].flatMap((row) => Object.keys(ways).map((way) => [...row, way])),
  )('from %j to %s, by %s', async (legs, here, way) => {
    const [origin, out] = [repository(FILES), folder()]
    for (const leg of legs) await cli(clone(origin, leg), ['run', '*.t', `--name=${leg}`, `--output-dir=${out}/${leg}`])
    const dir = clone(origin, here)
    await cli(dir, ['report', `${out}/*/results.json`, `--output-dir=${out}/all/merged`])
    await ways[way](dir, `${out}/all/merged`)
    expect((await cli(dir, ['run', '*.t'])).code).toBe(0)
  })
})

test('a checkout behind a symbolic link gets its patch', async () => {
  const [dir, out] = [repository({ ...CAT, 'a.t': 'new', 'a.out': 'old' }), folder()]
  symlinkSync(dir, join(out, 'link'))
  await cli(join(out, 'link'), ['run', join(out, 'link/*.t'), `--output-dir=${out}`])
  expect(read(out, 'accept.patch')).toContain('diff --git a/a.out')
})

test('a value that the repository already shows is no secret, and another still is', async () => {
  const dir = repository({
    ...CAT,
    'postgres/a.t': 'example-key 2',
    'postgres/a.out': 'example-key 1',
    'postgres/b.t': 'truly-hidden',
  })
  const env = { DB_PASSWORD: 'postgres', API_KEY: 'example-key', MY_TOKEN: 'truly-hidden' }
  const found = await report(dir, ['run', '*/*.t'], { env })
  expect(found.test('postgres/a.t').diffs[0]).toMatchObject({
    accept: {},
    patch: expect.stringContaining('+example-key 2'),
  })
  expect(found.test('postgres/b.t').diffs[0].withheld).toContain('secret')
  expect(JSON.stringify(found)).not.toContain('truly-hidden')
})
