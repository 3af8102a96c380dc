import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readCoverage } from '../../src/coverage/read.js'
import { formatRanges, parseRanges, within, without } from '../../src/model/ranges.js'
import { lcov } from '../support/coverage.js'
import { fakeGitHub } from '../support/fake-github.js'
import { folder, sampleProject, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { recorded } from '../support/read.js'
import { cli, report, startAction } from '../support/resident.js'

const TAP = { 'r.tap': '1..1\nok 1\n' }

test.each([
  ['c8.info', 'js/sign.mjs', '3-4'],
  ['coverage-py.xml', 'py/sign.py', '3'],
  ['go.out', 'go/sign.go', '5-6'],
  ['jacoco.xml', 'java/org/example/Sign.java', '6'],
  ['llvm-cov.info', 'rust/src/lib.rs', '3'],
  ['phpunit-clover.xml', 'php/Sign.php', '8'],
])('%s', async (name, path, missed) => {
  const bytes = recorded(`coverage/${name}`)
  const found = await report(write(sampleProject('coverage'), { ...TAP, cov: bytes }), [
    'report',
    'r.tap',
    '--coverage=cov',
  ])
  expect([found.problems, found.coverage.files]).toMatchObject([[], [{ path, missed }]])
  const saved = Buffer.from(`\ufeff${String(bytes).replaceAll('\n', '\r\n')}`, 'utf16le')
  expect((await readCoverage([saved.subarray(0, 99), saved.subarray(99)])).files).toEqual(
    (await readCoverage([bytes])).files,
  )
  expect(await readCoverage([bytes.subarray(0, -6)])).toContain('cut short')
})

test('the changed lines of a pull request, merged across shards, and min-coverage', async () => {
  const hub = await fakeGitHub()
  const pr = pullRequestRepository(
    { 'a b.c': 'old\n', 'same.c': 'x\n' },
    { 'a b.c': 'old\n++ b/same.c\ntwo\nthree\n// four\n' },
  )
  const run = (counts, inputs) =>
    startAction(
      hub,
      write(pr.checkout(), { ...TAP, cov: lcov('a b.c', counts) + lcov('same.c', { 1: 0 }) }),
      { results: 'r.tap', coverage: 'cov', ...inputs },
      pr.options,
    )
  await run({ 1: 1, 2: 1, 3: 0, 4: 0 }, { shard: '1/2' })
  await run({ 1: 1, 2: 0, 3: 5, 4: 0 }, { shard: '2/2' })
  const merged = (minimum) =>
    startAction(hub, folder(), { artifacts: 'goldgate-*', 'min-coverage': minimum, upload: false }, pr.options)
  expect(await merged(66)).toMatchObject({
    code: 0,
    outputs: { coverage: '66.6' },
    notices: [{ file: 'a b.c', line: '4' }],
  })
  expect(hub.comments[0].body).toMatch(/2 of 3 changed lines ran \(66.6%\). In all 60%[\s\S]*a%20b.c#L4/)
  expect(await merged(67)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining('min-coverage is 67%') }],
  })
  expect(await run({ 1: 0 }, { 'min-coverage': 100, upload: false })).toMatchObject({
    code: 0,
    summary: expect.stringContaining('no changed line is measurable'),
  })
})

test("the total stands beside the baseline's", async () => {
  const dir = folder({ ...TAP, 'a.c': '', before: lcov('a.c', { 1: 1, 2: 0 }), after: lcov('a.c', { 1: 1, 2: 1 }) })
  await report(dir, ['report', 'r.tap', '--coverage=before', '--output-dir=base'])
  expect((await cli(dir, ['report', 'r.tap', '--coverage=after', '--baseline=base'])).stdout).toContain(
    'in all 100%, against 50% in the baseline',
  )
})

test('ranges behave as sets of lines', () => {
  const lines = fc.uniqueArray(fc.integer({ min: 1, max: 25 }))
  fc.assert(
    fc.property(lines, lines, (a, b) => {
      const [ours, theirs] = [a, b].map((some) => parseRanges(some.join()))
      expect(without(ours, theirs)).toEqual(parseRanges(a.filter((line) => !b.includes(line)).join()))
      expect(within(ours, theirs)).toEqual(parseRanges(a.filter((line) => b.includes(line)).join()))
      expect(parseRanges(formatRanges(ours))).toEqual(ours)
    }),
  )
})
