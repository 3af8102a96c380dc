import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readStream } from '../../src/formats/read.js'
import { parseStored } from '../../src/formats/stored/load.js'
import { compare } from '../../src/model/compare.js'
import { gate } from '../../src/model/gate.js'
import { mergeReports } from '../../src/model/merge.js'
import { renderJson } from '../../src/render/json.js'
import { withEnding } from '../../src/run/ending.js'
import { withRetries } from '../../src/run/retry.js'
import { shareOf } from '../../src/run/shard.js'
import { sanitize } from '../../src/text/sanitize.js'

// Runs are generated as the truth, written out as tools write them, and taken through the real stages.

const NAMES = ['a', 'b', 'c', 'd', 'e']
const LEGS = ['linux', 'mac']
const BODIES = {
  pass: '',
  assertion: '<failure message="wrong"/>',
  timeout: '<failure message="Test timed out in 5ms"/>',
  crash: '<error message="boom"/>',
}
const times = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length })
const outcome = fc.constantFrom('pass', 'pass', 'pass', 'assertion', 'timeout', 'crash')
const CELLS = LEGS.length * NAMES.length
const FAULTS = ['killed', 'cut short', 'fail-fast', 'exit code', 'cancelled', 'lost shard', 'lost leg']
const fault = fc.record({ kind: fc.constantFrom(...FAULTS), leg: fc.nat(1), shard: fc.nat(2), at: fc.nat(4) })
const run = fc.record({
  legs: fc.subarray(LEGS, { minLength: 1 }),
  shards: fc.integer({ min: 1, max: 3 }),
  retries: fc.nat(1),
  fault: fc.option(fault, { nil: undefined, freq: 2 }),
})
/** What each test does on each leg: on main, on the branch, and there on a retry. Few differ, so that many are green. */
const truths = fc
  .tuple(
    times(outcome, CELLS),
    fc.array(fc.tuple(fc.nat(CELLS - 1), outcome), { maxLength: 2 }),
    fc.array(fc.nat(CELLS - 1), { maxLength: 2 }),
  )
  .map(([main, edits, flaky]) => ({ main, branch: Object.assign([...main], Object.fromEntries(edits)), flaky }))
const cellOf = (leg, name) => LEGS.indexOf(leg) * NAMES.length + NAMES.indexOf(name)

/** One job's stored report, and whether the fault kept any of its tests from running properly. */
async function job(truth, flaky, leg, shard, retries, { kind, at = 0 } = {}) {
  const { items: planned, plan } = shareOf(NAMES, (name) => name, shard)
  const firstFailure = planned.findIndex((name) => truth[cellOf(leg, name)] !== 'pass')
  const stop = kind === 'fail-fast' ? firstFailure + 1 || planned.length : kind ? at : planned.length
  const ran = planned.slice(0, stop)
  const cases = ran.map(
    (name) => `<testcase classname="s" name="${name}">${BODIES[truth[cellOf(leg, name)]]}</testcase>`,
  )
  // A job that is stopped stores the test that it was in as failed.
  if ((kind === 'killed' || kind === 'cancelled') && planned[stop])
    cases.push(`<testcase classname="s" name="${planned[stop]}">${BODIES.assertion}</testcase>`)
  const xml = `<testsuite name="pytest">${cases.join('')}${kind === 'cut short' ? '' : '</testsuite>'}`
  const found = await readStream([xml], { name: 'r.xml' }, 'auto')
  const code = kind === 'exit code' ? 2 : Number(found.tests.some(({ status }) => status === 'failed'))
  const exits = { killed: { kind: 'killed', signal: 'SIGKILL' }, cancelled: { kind: 'stopped', why: 'was cancelled' } }
  const output = kind === 'fail-fast' && firstFailure >= 0 ? '!!!!! stopping after 1 failures !!!!!' : ''
  const ended = withEnding(found, 'The command', { exit: exits[kind] ?? { kind: 'exited', code }, output })
  const retried = await withRetries(ended.tests, retries, new AbortController().signal, async (failed) =>
    failed.map((result) => (flaky.includes(cellOf(leg, result.name)) ? { ...result, status: 'passed' } : result)),
  )
  const results = sanitize({ ...ended, tests: retried }, (text) => text)
  const stored = {
    ...gate(results, { failOn: ['nothing'], allowEmpty: true }),
    part: { leg, shard: { ...shard, plan } },
  }
  return {
    report: parseStored(Buffer.from([...renderJson(stored)].join('')), 'report'),
    whole: ran.length === planned.length,
  }
}

async function workflow(truth, flaky, { legs, shards, retries, fault: given }) {
  const struck = given && { ...given, leg: legs[given.leg % legs.length], shard: (given.shard % shards) + 1 }
  const lostLeg = struck?.kind === 'lost leg' || (struck?.kind === 'lost shard' && shards === 1)
  const kept = legs.filter((leg) => !lostLeg || leg !== struck.leg)
  const jobs = []
  for (const leg of kept) {
    for (let index = 1; index <= shards; index++) {
      const own = struck?.leg === leg && struck.shard === index ? struck : undefined
      jobs.push(
        own?.kind === 'lost shard'
          ? { whole: false }
          : await job(truth, flaky, leg, { index, count: shards }, retries, own),
      )
    }
  }
  return {
    results: mergeReports(jobs.flatMap((own) => own.report ?? [])),
    legs: kept,
    whole: jobs.every(({ whole }) => whole),
  }
}

test('green implies that every planned test ran and that none newly failed', async () => {
  const seen = { green: 0, excused: 0, faulty: 0 }
  const property = fc.asyncProperty(
    truths,
    run,
    run,
    fc.boolean(),
    async ({ main, branch, flaky }, before, now, narrow) => {
      const base = await workflow(main, [], before)
      const found = await workflow(branch, flaky, now)
      const compared = compare(found.results, { report: gate(base.results), source: 'main' }).marked
      const isGreen = gate(compared, { failOn: [narrow ? 'new' : 'failed'] }).conclusion === 'success'
      const failing = found.legs.flatMap((leg) =>
        NAMES.map((name) => cellOf(leg, name))
          .filter((cell) => branch[cell] !== 'pass' && !(now.retries > 0 && flaky.includes(cell)))
          .map((cell) => narrow && base.whole && base.legs.includes(leg) && main[cell] === branch[cell]),
      )
      // A leg that stores nothing leaves no trace, which is why the merging job also checks needs.*.result.
      const deserved = found.whole && found.legs.length > 0 && failing.every(Boolean)
      if (isGreen) expect(deserved).toBe(true)
      if (!before.fault && !now.fault) expect(isGreen).toBe(deserved)
      seen.green += isGreen
      seen.excused += isGreen && failing.length > 0
      seen.faulty += !found.whole
    },
  )
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 5 })
  for (const amount of Object.values(seen)) expect(amount).toBeGreaterThan(20)
})
