// trycmd and trybuild print their cases piece by piece, while libtest prints the results of other tests.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readText } from '../support/read.js'

const RULE = `${'┈'.repeat(60)}\n`
const command = (name, outcome) => [
  'Testing',
  ' ',
  `tests/${name}.trycmd`,
  ':2',
  ' ... ',
  outcome,
  ' ',
  '1',
  'ms',
  '\n',
]
const failedCommand = (name) => [
  ...command(name, 'failed'),
  ...['Exit: ', 'success', '\n', '\n', '---- expected: stdout', '\n', '++++ actual:   stdout', '\n'],
  ...['   1      - ', `old ${name}`, '\n', '        1 + ', `new ${name}`, '\n', 'stderr:\n'],
]
const build = (name, outcome) => ['test ', `tests/${name}.rs`, ' [should fail to compile]', ' ... ', outcome, '\n']
const failedBuild = (name) => [
  ...build(name, 'mismatch'),
  ...['\n', 'EXPECTED:\n', RULE, `old ${name}`, '\n', RULE, '\n', 'ACTUAL OUTPUT:\n', RULE, `new ${name}`, '\n', RULE],
  'note: If the actual output is the correct output you can bless it\n',
]

/** Each write of a tool whose cases a and c fail. */
const WRITES = {
  trycmd: [
    ...failedCommand('a'),
    ...command('b', 'ok'),
    ...failedCommand('c'),
    'Update snapshots with `TRYCMD=overwrite`\n',
  ],
  trybuild: ['\n\n', ...failedBuild('a'), ...build('b', 'ok'), ...failedBuild('c'), '\n\n'],
}

const panic = (name, message) =>
  `---- ${name} stdout ----\n\nthread '${name}' panicked at tests/t.rs:1:1:\n${message}\n\n`

/** The tests of a log in which libtest's three writes for `other` come before the writes with these indices. */
function testsOf(writes, outcome, indices) {
  const own = ['test other ... ', outcome, '\n']
  const mixed = [...writes, ''].flatMap((write, at) => [...own.filter((_, index) => indices[index] === at), write])
  const failed = outcome === 'ok' ? ['cases'] : ['cases', 'other']
  const log = `     Running tests/t.rs (target/debug/deps/t-0123456789abcdef)

running 2 tests
${mixed.join('')}test cases ... FAILED

failures:

${failed.map((name) => panic(name, name === 'cases' ? '2 of 3 tests failed' : 'its own reason')).join('')}
failures:
${failed.map((name) => `    ${name}\n`).join('')}
test result: FAILED. ${2 - failed.length} passed; ${failed.length} failed; 0 ignored; 0 measured; 0 filtered out; finished in 0.00s
`
  return readText(log).tests
}

const shown = (tests) => tests.map(({ name, status, kind, message, diffs }) => ({ name, status, kind, message, diffs }))

describe.each(Object.entries(WRITES))('the cases of %s', (_, writes) => {
  const outcomes = ['ok', 'FAILED']
  const places = [...Array(writes.length + 1).keys()]
  const indices = fc
    .array(fc.constantFrom(...places), { minLength: 3, maxLength: 3 })
    .map((own) => own.sort((a, b) => a - b))
  const tidy = (outcome) => testsOf(writes, outcome, [0, 0, 0])

  test("are the same wherever another test's name and outcome come, and that test gets none of their text", () => {
    expect(tidy('ok').map(({ status }) => status)).toEqual(['passed', 'failed', 'passed', 'failed'])
    for (const outcome of outcomes)
      for (const name of places)
        for (const end of places.slice(name)) {
          const tests = testsOf(writes, outcome, [name, end, end])
          expect(shown(tests), `${outcome} ${name} ${end}`).toEqual(shown(tidy(outcome)))
          expect(tests[0].output, `${outcome} ${name} ${end}`).toBe(tidy(outcome)[0].output)
        }
  })

  test('keep their names and outcomes, as that test does, wherever its line end comes too', () => {
    const listed = (tests) => tests.map(({ name, status }) => `${status} ${name}`).sort()
    const property = fc.property(indices, fc.constantFrom(...outcomes), (own, outcome) => {
      expect(listed(testsOf(writes, outcome, own))).toEqual(listed(tidy(outcome)))
    })
    fc.assert(property, { numRuns: 10 * fc.readConfigureGlobal().numRuns })
  })

  test('leave their test failed, unless both that failed can be read', () => {
    const property = fc.property(
      indices,
      fc.constantFrom(...outcomes),
      fc.nat(writes.length),
      (own, outcome, noise) => {
        const tests = testsOf(writes.toSpliced(noise, 0, 'noise'), outcome, own)
        const failed = tests.filter(({ status, name }) => status === 'failed' && name !== 'other')
        expect(failed.length > 1 || failed[0].name === 'cases').toBe(true)
      },
    )
    fc.assert(property)
  })
})
