import fc from 'fast-check'
import { expect, test } from 'vitest'
import { agreementOf } from '../../../src/run/update/given-values.js'
import { judge } from '../../../src/run/update/proof.js'
import { gatherEvidence } from '../../../src/run/update/prove.js'
import { Rerun } from '../../../src/run/update/rerun.js'

const escaped = (value) => value.replace(/[`\\]/g, '\\$&')
const indented = (value) => value.replace(/^/gm, '    ')
/** How tools store a value. */
const STORED = [
  ['entry', (value) => `\n${escaped(value)}\n\`;\n`],
  ['entry', (value) => `\n${indented(value)}\n# ---\n`],
  ['inline', (value) => `  expect(total).toMatchInlineSnapshot(\`\n${indented(escaped(value))}\n  \`)\n})\n`],
  ['file', (value) => `${value}\n`.replaceAll('\n', '\r\n')],
]

test('a stored value agrees with the one that the run gave, and with no other', () => {
  const line = fc.stringMatching(/^[ab1][ab1`\\ ,]{0,3}[ab1]$/)
  const value = fc.array(line, { minLength: 1, maxLength: 3 }).map((lines) => `<${lines.join('\n')}>`)
  const property = fc.property(fc.constantFrom(...STORED), value, value, ([kind, store], actual, other) => {
    const agrees = (stored) => {
      const test = { values: [{ actual }] }
      return agreementOf([{ kind, value: store(stored), owners: [test] }], [test]).agreed.size === 1
    }
    fc.pre(actual.replaceAll('\\', '') !== other.replaceAll('\\', ''))
    expect([actual, other, `${actual}\nmore`, `more\n${actual}`].map(agrees)).toEqual([true, false, false, false])
  })
  fc.assert(property)
})

/** The outcome of one snapshot whose tool gave `new`, and the trials that were run for it after the update. */
async function outcomeOf({ wrote = 'new', update = 'passed', neighbours = [], ...more }) {
  const failure = (actual) => ({ name: 'one', file: 'a.js', status: 'failed', kind: 'snapshot', values: [{ actual }] })
  const first = { tests: [failure('new'), ...neighbours], problems: [] }
  const ending = (status) => ({ tests: [{ name: 'one', file: 'a.js', status }, ...neighbours], problems: [] })
  const diff = { patch: `-old\n+${wrote}\n` }
  const proposal = { path: 'a.txt', key: '', kind: 'file', old: 'old', next: wrote, value: wrote, diff, ...more }
  proposal.owners = [first.tests[0]]
  const trials = []
  const prover = {
    can: { update: true, replace: true },
    split: () => [],
    outward: (text) => text,
    run: async ({ files }) => {
      trials.push(files ? 'check' : 'control')
      return { results: files ? ending('passed') : { tests: [failure(wrote)], problems: [] } }
    },
  }
  const files = [{ path: 'a.txt', proposals: [proposal] }]
  const claim = { first, files, needed: [proposal], update: new Rerun(first.tests, ending(update)) }
  return [judge(await gatherEvidence(claim, prover), '').get(proposal).outcome, ...trials]
}

const PASSING = [{ name: 'two', file: 'a.js', status: 'passed' }]

test.each([
  [{}, ['proved']],
  [{ update: 'failed' }, ['still-failing']],
  [{ update: 'skipped' }, ['proved', 'check']],
  [{ wrote: 'other' }, ['unsteady', 'check', 'control']],
  [{ isConverted: true }, ['proved', 'check']],
  [{ mayBeShared: true }, ['proved']],
  [{ neighbours: PASSING }, ['proved']],
  [{ mayBeShared: true, neighbours: PASSING }, ['proved', 'check']],
])('%j ends as %j', async (given, expected) => {
  expect(await outcomeOf(given)).toEqual(expected)
})

/** The same, for an entry that the update removes and a later snapshot that the first run never reached. */
async function outcomesWith(inUpdate, inCheck) {
  const first = { tests: [{ name: 'one', file: 'a.js', status: 'failed', kind: 'snapshot' }, ...PASSING], problems: [] }
  const [one, two] = first.tests
  const ending = ([own, other]) => ({
    tests: [
      { ...one, status: own },
      { ...two, status: other },
    ],
    problems: [],
  })
  const entry = { path: 'a.snap', kind: 'entry', old: 'old', diff: { patch: '' } }
  const proposals = [
    { ...entry, key: 'later', next: 'new', value: 'new', owners: [one] },
    { ...entry, key: 'gone', owners: [], users: [two] },
  ]
  const prover = { can: { replace: true }, split: () => [], run: async () => ({ results: ending(inCheck) }) }
  const claim = { first, files: [{ proposals }], needed: proposals, update: new Rerun(first.tests, ending(inUpdate)) }
  const judgements = judge(await gatherEvidence(claim, prover), {})
  return proposals.map((proposal) => judgements.get(proposal)?.outcome)
}

test.each([
  ['passed passed', 'passed passed', ['proved', 'proved']],
  ['passed passed', 'passed failed', ['proved', undefined]],
  ['passed skipped', 'passed skipped', ['proved', undefined]],
  ['passed passed', 'skipped failed', ['unproved', undefined]],
])('tests that are %s in the update and %s in the check leave %j', async (inUpdate, inCheck, expected) => {
  expect(await outcomesWith(inUpdate.split(' '), inCheck.split(' '))).toEqual(expected)
})
