import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folder, repository } from '../../support/project.js'
import { outline } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const ENVS = {
  'turnt.toml': '[envs.a]\ncommand = "echo said >&2"\n[envs.b]\ncommand = "true"\n',
  'x.t': '',
  'x.out': '',
}
const runtSuite = (name, path, command = 'echo {}') =>
  `[[tests]]\nname = "${name}"\npaths = ["${path}"]\ncmd = "${command}"\n`

test("Turnt's -j, -e and -v, and ! in envs", async () => {
  const found = await report(folder(ENVS), ['run', '-j', '-v', '-e', 'a', 'x.t'])
  expect([outline(found), found.stderr]).toEqual([['passed a / x.t'], expect.stringContaining('said')])
  expect(outline(await report(folder(ENVS), ['run', '-j', '2', '--envs=!a', 'x.t']))).toEqual(['passed b / x.t'])
})

test('a comment line in a list is ignored, unless it names a file', async () => {
  const dir = folder({ ...ENVS, '#y.t': '', '#y.out': '' })
  expect(
    await report(dir, [
      'run',
      '--tests=# the fast ones\nx.t\n#y.t',
      '--envs=a\n  # not b',
      '--fail-on=# strict\nflaky',
    ]),
  ).toMatchObject({ code: 0, counts: { total: 2 } })
})

test.each([
  [[], 1],
  [['--allow-empty'], 0],
  [['--envs=!old'], 0],
  [['--args=-x old'], 0],
  [['--args=-i ^(dir|sh):'], 0],
])('a Runt suite whose files are gone, with %j', async (args, code) => {
  const toml = runtSuite('dir', 'd/') + runtSuite('sh', 'a.t', 'echo $0') + runtSuite('old', 'gone/*.t')
  const dir = folder({ 'runt.toml': toml, 'd/keep': '', 'd.expect': 'd\n', 'a.t': '', 'a.expect': 'sh\n' })
  expect(await report(dir, ['run', ...args])).toMatchObject({ code, counts: { passed: 2 } })
})

test("Runt's errors do not speak of Turnt", async () => {
  const { code, stderr } = await cli(folder({ 'runt.toml': runtSuite('a', '*.t') }), ['run', '--args=--what'])
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^(?!.*turnt).*-i PATTERN/i)])
})

test.each([
  [{ 'turnt.toml': 'command = "true"\n' }, 'out'],
  [{ 'runt.toml': runtSuite('s', '*.t', 'true') }, 'expect'],
])('a snapshot with no test is a note, after a whole run only', async (config, ending) => {
  const dir = repository({
    ...config,
    'a.t': '',
    'b.t': '',
    'other.in': '',
    ...Object.fromEntries(['a', 'b', 'other', 'gone'].map((name) => [`${name}.${ending}`, ''])),
  })
  const notes = async (...args) => (await report(dir, ['run', ...args])).notes
  expect([await notes('*.t', '--save'), await notes('a.t'), await notes('*.t', '--shard=1/2')]).toEqual([
    [expect.stringContaining(`1 snapshot: gone.${ending}.`)],
    undefined,
    undefined,
  ])
  expect(existsSync(join(dir, `gone.${ending}`))).toBe(true)
})
