import { describe, expect, test } from 'vitest'
import { git, read, report, repository } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { redRun, roundTrip } from '../../support/round-trip.js'
import { pathWith, pypi, turnt } from '../../support/tools.js'

test.each([
  ['cram', '0.7'],
  ['prysk', '0.20.0'],
])('%s', async (name, version) => {
  const dir = repository({
    '.gitignore': 'results.xml\n',
    'tests/a.t': '  $ echo new\n  old\n',
    'tests/b.t': '  $ echo same\n  same\n',
  })
  const args = [`--run=${name} --xunit-file=results.xml tests`, '--results=results.xml', `--update=${name} -iy tests`]
  const options = { env: { PATH: pathWith(pypi(name, version)) } }

  const out = `--output-dir=${dir}/.git/out`
  const red = await report(dir, ['run', ...args, out], options)
  expect([red.code, red.problems, red.notes]).toEqual([1, [], [expect.stringContaining('checkout: tests/a.t.err.')]])
  expect(red.test('a.t').diffs).toMatchObject([{ path: 'tests/a.t', line: 2 }])
  expect([read(dir, 'tests/a.t'), read(dir, 'tests/a.t.err')]).toEqual([
    '  $ echo new\n  old\n',
    '  $ echo new\n  new\n',
  ])
  git(dir, 'apply', '.git/out/accept.patch')
  expect((await report(dir, ['run', ...args], options)).code).toBe(0)
})

test('lit, with a golden file that a RUN line compares', async () => {
  const dir = repository({
    '.gitignore': 'Output\n.lit_test_times.txt\nresults.json\n',
    'tests/lit.cfg':
      "import lit.formats\nconfig.name = 'demo'\nconfig.test_format = lit.formats.ShTest()\nconfig.suffixes = ['.test']\n",
    'tests/a.test': 'RUN: echo new > %t\nRUN: diff %S/a.expected %t\n',
    'tests/a.expected': 'old\n',
  })
  const args = ['--run=lit tests -o results.json', '--results=results.json', '--update=lit --update-tests tests']
  const options = { env: { PATH: pathWith(pypi('lit', '23.1.8')) } }
  const red = await report(dir, ['run', ...args, `--output-dir=${dir}/.git/out`], options)
  expect([red.tests[0].diffs[0].path, read(dir, 'tests/a.expected')]).toEqual(['tests/a.expected', 'old\n'])
  git(dir, 'apply', '.git/out/accept.patch')
  expect((await report(dir, ['run', ...args], options)).code).toBe(0)
})

describe('Turnt through make', () => {
  const project = (flags) =>
    repository({
      Makefile: `test:\n\tturnt ${flags} t/*.in\n`,
      't/turnt.toml': 'command = "cat {filename}"\n',
      't/a.in': 'new\n',
      't/a.out': 'old\n',
      't/b.in': 'same\n',
      't/b.out': 'same\n',
    })
  const options = () => ({ env: { PATH: pathWith(turnt()) } })

  test('the diffs that it printed are attached', async () => {
    const red = await redRun(project('--diff'), ['--run=make test'], options())
    expect([red.problems, changes(red.test('t/a.in'))]).toEqual([[], ['-old', '+new']])
  })

  test('without them, the report says how to get them, and that works', async () => {
    const dir = project('')
    expect((await redRun(dir, ['--run=make test'], options())).notes.join()).toContain('--diff')
    const red = await roundTrip(dir, ['--run=make test', '--update=turnt --save t/*.in'], options())
    expect([changes(red.test('t/a.in')), red.notes ?? []]).toEqual([['-old', '+new'], []])
  })
})
