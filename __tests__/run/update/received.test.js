import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folder, read, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const failing = (steps) => `--run=${steps}; printf '1..2\\nnot ok 1 - Till.prints\\nnot ok 2 - Till.adds\\n'; exit 1`
/** As ApprovalTests does. `step` comes first, and `later` is a second assertion. */
const verifying = (snapshot, output, step = 'true', later = 'true') =>
  `--run=${step}; echo 1..1; ${output} > Till.prints.received.txt
  if cmp -s Till.prints.received.txt ${snapshot} && rm Till.prints.received.txt && ${later}; then echo ok 1 - Till.prints
  else echo not ok 1 - Till.prints; exit 1; fi`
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
  const red = await report(dir, ['run', verifying(`Till.prints.${word}.txt`, 'echo EUR', step), `--output-dir=${out}`])
  expect([red.problems, red.counts.total]).toEqual([[], 1])
  expect(read(out, 'accept.patch')).toContain('new file')
  await cli(dir, ['accept', out])
  expect(read(dir, `Till.prints.${word}.txt`)).toBe('EUR\n')
})

test.each([
  ['proved', 'echo EUR', 'true'],
  ['unsteady', 'echo $$', 'true'],
  ['still-failing', 'echo EUR', 'false'],
])('a received file is %s by a trial', async (outcome, output, later) => {
  const dir = repository({ ...IGNORING, 'Till.prints.approved.txt': 'USD\n' })
  const red = await report(dir, ['run', verifying('Till.prints.approved.txt', output, 'true', later)])
  const [diff] = red.test('Till.prints').diffs
  expect([diff.outcome, 'accept' in diff]).toEqual([outcome, outcome === 'proved'])
  expect(diff.note ?? '').not.toContain('later run')
  expect(diff.patch).toContain(`+${read(dir, 'Till.prints.received.txt')}`)
})

test('a test that fails on two targets has its snapshot on both', async () => {
  const failure = (suite) =>
    `<testcase classname="${suite}" name="prints"><failure message="A.received.txt is not A.approved.txt"/></testcase>`
  const dir = write(repository({ ...IGNORING, 'A.approved.txt': 'old\n' }), {
    'A.received.txt': 'new\n',
    'r.xml': `<testsuite>${failure('net8')}${failure('net9')}</testsuite>`,
  })
  const red = await report(dir, ['report', 'r.xml'])
  const unproved = { path: 'A.approved.txt', outcome: 'unproved', reason: 'goldgate did not run the tests', accept: {} }
  expect([red.tests, red.unowned]).toMatchObject([[{ diffs: [unproved] }, { diffs: [unproved] }], undefined])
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
