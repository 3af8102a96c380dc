import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folder, read, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const failing = (steps) => `--run=${steps}; printf '1..2\\nnot ok 1 - Till.prints\\nnot ok 2 - Till.adds\\n'; exit 1`
const IGNORING = { '.gitignore': '*.received.*\n' }

test.each([
  ['Till.prints.received.txt', 'Till.prints.approved.txt'],
  ['Till.prints.received.json', 'Till.prints.verified.json'],
  ['Till.prints.DotNet8_0.received.txt', 'Till.prints.verified.txt'],
  ['Till.prints.DotNet8_0.received.txt', 'Till.prints.DotNet8_0.verified.txt'],
])('%s is the new %s', async (received, snapshot) => {
  const [dir, out] = [repository({ ...IGNORING, [`t/${snapshot}`]: 'USD\n' }), folder()]
  const red = await report(dir, ['run', failing(`echo EUR > t/${received}`), '--update=none', `--output-dir=${out}`])
  expect([changes(red.test('Till.prints')), red.test('Till.adds').diffs]).toEqual([['-USD', '+EUR'], undefined])
  await cli(dir, ['accept', out])
  expect(read(dir, 't', snapshot)).toBe('EUR\n')
})

test.each([
  ['an empty snapshot', 'touch Till.prints.approved.txt', 'approved'],
  ['none, and does as its neighbours do', 'true', 'verified'],
])('a new test leaves %s', async (_, step, word) => {
  const [dir, out] = [repository({ ...IGNORING, 'Cart.verified.txt': 'x' }), folder()]
  const red = await report(dir, ['run', failing(`${step}; echo EUR > Till.prints.received.txt`), `--output-dir=${out}`])
  expect([red.problems, red.counts.total]).toEqual([[], 2])
  expect(read(out, 'accept.patch')).toContain('new file')
  await cli(dir, ['accept', out])
  expect(read(dir, `Till.prints.${word}.txt`)).toBe('EUR\n')
})

test("an earlier run's file is not offered", async () => {
  const dir = repository({ ...IGNORING, 'Till.prints.approved.txt': 'USD\n', 'Till.prints.received.txt': 'stale\n' })
  const out = folder()
  await report(dir, ['run', failing('true'), `--output-dir=${out}`])
  expect(existsSync(join(out, 'accept.patch'))).toBe(false)
})

test('where results are only read, the failure must name the file', async () => {
  const dir = write(repository({ ...IGNORING, 'A.one.approved.txt': 'old\n', 'A.two.approved.txt': 'old\n' }), {
    'A.one.received.txt': 'new\n',
    'A.two.received.txt': 'stale\n',
    'r.xml':
      '<testsuite><testcase classname="A" name="one"><failure message="Received: A.one.received.txt"/></testcase></testsuite>',
  })
  const red = await report(dir, ['report', 'r.xml'])
  expect([changes(red.test('one')), red.snapshots.map(({ path }) => path)]).toEqual([
    ['-old', '+new'],
    ['A.one.approved.txt'],
  ])
})
