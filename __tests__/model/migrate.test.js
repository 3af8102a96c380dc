import { expect, test } from 'vitest'
import { unmetDemands } from '../../src/model/demands.js'
import { gate } from '../../src/model/gate.js'
import { mergeReports } from '../../src/model/merge.js'
import { migrated } from '../../src/model/migrate.js'

const accept = { before: 'b', after: 'a' }
const SHARING = 'also used by jit, which did not run'
/** As 0.1.0 wrote it. */
const released = (more) => ({ version: 1, name: 'Tests', complete: true, problems: [], tests: [], ...more })
const failing = (diff, more) => ({
  name: 'a',
  status: 'failed',
  diffs: [{ path: 'a.out', patch: '', ...diff }],
  ...more,
})

test.each([
  [{ patch: 'Binary output differs: expected 1 byte, got 2 bytes\n' }, { kind: 'binary' }],
  [{ patch: '6 of 200 pixels differ\n', image: { type: 'png', after: 'a' } }, { kind: 'binary' }],
  [{ note: 'obsolete: no test uses these entries any more', accept }, { kind: 'obsolete' }],
  [{ withheld: 'output that differs on every run' }, { outcome: 'unsteady' }],
  [{ withheld: 'its test still fails with it' }, { outcome: 'still-failing' }],
  [{ accept }, { outcome: 'proved' }],
])('the diff %j gains %j', (diff, fields) => {
  expect(migrated(released({ tests: [failing(diff, { mended: true })] })).tests[0].diffs).toMatchObject([fields])
})

test("what a plan said of a file's other tests is not kept for the next plan", () => {
  const tests = [failing({ accept, note: `${SHARING}; only line ends differ` })]
  const snapshots = [{ path: 'a.out', note: SHARING, uses: [{ name: 'a', outcome: 'differs', ...accept }] }]
  expect(mergeReports([migrated(released({ tests, snapshots }))]).tests[0].diffs[0].note).toBe('only line ends differ')
})

test('its problems are not said again', () => {
  const stop = 'Mocha stopped at a failure. Remove bail.'
  const problems = [{ message: stop }, { message: 'coverage: lcov.info is empty.' }]
  const merged = mergeReports([migrated(released({ problems, stoppedEarly: [stop] }))])
  expect([unmetDemands(merged, [], 80), gate(merged).notes]).toEqual([[], undefined])
})

test("this release's sentences are never read back", () => {
  const report = gate({ tests: [failing({ note: 'obsolete, says the test' })], problems: [] })
  expect(migrated(report).tests[0].diffs[0].kind).toBeUndefined()
})
