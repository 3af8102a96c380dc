// Errors outside the tests, and runs that end early, as JUnit XML and the JSON reports show them.
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { exec, folder } from '../support/project.js'
import { outline, problemsOf, readText, recorded } from '../support/read.js'
import { npmBin } from '../support/tools.js'

describe('a report after an unfinished line of output', () => {
  const scraps = fc.constantFrom('working', '...', ' ', '\n', '\x1b[32m', '50%', '}', '"', '{"step":', '{"a":1}', '試')
  // Unfinished JSON on an earlier line could as well be a report that was cut short.
  const output = fc.array(scraps, { maxLength: 5 }).map((some) => some.join(''))
  const withoutBrokenLines = output.filter((text) => !/\{"step":.*\n/.test(text))

  test.each(['mocha.json', 'rspec.json', 'rspec-broken.json', 'jest.json'])('%s reads the same', (name) => {
    const text = String(recorded(name))
    const expected = readText(text)
    fc.assert(
      fc.property(withoutBrokenLines, (printed) => {
        expect(readText(printed + text)).toEqual(expected)
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
    )
  })

  test('is still a problem when cut short', () => {
    expect(problemsOf(readText(`working...${String(recorded('mocha.json')).slice(0, -20)}`))).toContain('cut short')
  })
})

describe('Mocha, for real', () => {
  async function run(reporter, more) {
    const dir = folder({
      'a.spec.cjs': `it('known', () => { process.stdout.write('working...'); throw new Error('known') })
        it('is pending'); it('twin', () => {}); it('twin', () => {})
        describe('more', () => { ${more} })`,
    })
    const mocha = join(npmBin('mocha', '11.8.0'), 'mocha')
    return readText((await exec(mocha, ['a.spec.cjs', `--reporter=${reporter}`], { cwd: dir })).stdout)
  }

  test.each(['json', 'xunit'])('%s: a failed test alone makes no problem', async (reporter) => {
    const found = await run(reporter, '')
    expect(found).toMatchObject({ problems: [], complete: true, counts: { passed: 2, failed: 1, skipped: 1 } })
  })

  test.each(['json', 'xunit'])('%s: a failed hook is a problem', async (reporter) => {
    const found = await run(reporter, `before(() => { throw new Error('kaputt') }); it('reads', () => {})`)
    expect(found).toMatchObject({ complete: false, problems: [{ message: expect.stringContaining('kaputt') }] })
  })

  test('a test that is named like a hook is a test', async () => {
    const found = await run('json', `it('"before all" hook', () => { throw new Error('own') })`)
    expect([found.counts.failed, found.problems]).toEqual([2, []])
  })

  test('an error after a test has passed ends the run', async () => {
    const late = `it('leaks', () => { setImmediate(() => setImmediate(() => { throw new Error('late') })) })`
    const found = await run('json', `${late}; it('never ends', (done) => {}); it('never starts', () => {})`)
    expect(found.complete).toBe(false)
  })
})

test("RSpec's own file: an example that exits ends the run", () => {
  const found = readText(recorded('rspec-exit.json'))
  expect(outline(found)).toEqual(['passed exits.rb / shapes shows progress', 'failed exits.rb / shapes exits'])
  expect([found.complete, problemsOf(found)]).toEqual([false, expect.stringContaining('ended in "shapes exits"')])
})

test.each([
  ['mocha.json', (document) => document.stats.tests++],
  ['rspec.json', (document) => document.summary.example_count++],
  ['jest-ctrf.json', (document) => document.results.summary.tests++],
])('%s with one more test announced is incomplete', (name, announce) => {
  const document = JSON.parse(recorded(name))
  expect(problemsOf(readText(JSON.stringify(document)))).not.toContain('announces')
  announce(document)
  expect(problemsOf(readText(JSON.stringify(document)))).toContain('announces')
})

test('a failed hook in CTRF is a problem', () => {
  const tests = [{ name: 'shapes "before each" hook for "adds"', status: 'failed' }]
  expect(problemsOf(readText(JSON.stringify({ results: { tests } })))).toContain('outside its tests')
})

test.each([
  ['SKIPPED', 'failure'],
  ['EXCLUDED', 'success'],
  ['UNSUPPORTED', 'success'],
])("lit's %s", (code, conclusion) => {
  const tests = ['PASS', code].map((own) => ({ name: `shapes :: ${own}.test`, code: own }))
  expect(readText(JSON.stringify({ tests })).conclusion).toBe(conclusion)
})

describe('JUnit', () => {
  const one = (name, body = '', classname = 'c') =>
    `<testcase name="${name}" classname="${classname}">${body}</testcase>`
  const suite = (attributes, ...cases) => `<testsuite ${attributes}>${cases.join('')}</testsuite>`
  const KNOWN = one('known', '<failure/>')

  test.each([
    suite('tests="2"', KNOWN),
    suite('tests="3" skipped="1"', KNOWN, one('b', '<skipped/>')),
    `<testsuites tests="2">${suite('tests="1"', KNOWN)}</testsuites>`,
    `<testsuites tests="2">${suite('tests="2"', KNOWN)}</testsuites>`,
  ])('more tests than cases, beside a failure, are an early stop: %s', (xml) => {
    expect(readText(xml)).toMatchObject({ complete: false, stoppedEarly: [expect.stringContaining('announces')] })
  })

  test('more tests than cases are a note where all of those pass', () => {
    const notes = [expect.stringContaining('declares 2 tests, but lists 1')]
    expect(readText(suite('tests="2"', one('a')))).toMatchObject({ conclusion: 'success', notes })
  })

  test.each([
    ['0.009714703', 'failure'],
    ['0.0123', 'success'],
  ])("Vitest's pass that took no time, in a run of %s s, gives %s", (time, conclusion) => {
    const file = suite('name="b.test.js" time="0"', '<testcase name="queued" time="0"/>')
    expect(readText(`<testsuites name="vitest tests" time="${time}">${file}</testsuites>`).conclusion).toBe(conclusion)
  })

  test.each([
    ['pytest', suite('name="pytest" errors="0" failures="0" skipped="0" tests="4" time="1"', one('a')), 0],
    ['mocha-junit-reporter', suite('name="a" timestamp="2026" tests="4"', one('a')), 1],
    ['Newman', `<testsuites name="a" tests="4" time="1">${suite('tests="1"', one('a'))}</testsuites>`, 1],
    ['a writer that omits skipped tests', suite('tests="3" skipped="2"', one('a')), 1],
    ['Catch2', suite('tests="9" hostname="tbd"', one('a')), 0],
    ['doctest', suite('tests="9" doctest_version="2.4.11"', one('a')), 0],
    ['Gradle', suite('tests="3" failures="2"', one('a', '<flakyFailure/><flakyFailure/>')), 0],
  ])('%s counts more than cases when all is well', (_, xml, noteCount) => {
    const { conclusion, notes = [] } = readText(xml)
    expect([conclusion, notes.length]).toEqual(['success', noteCount])
  })

  test("a lone failure that says no more gets its suite's log", () => {
    const log = "<system-out>Running\nModuleNotFoundError: No module named 'glaze'</system-out>"
    const bare = (name) => one(name, '<error message="exited with error code 1"/>')
    const outputs = (...cases) => readText(suite('name="kiln"', ...cases, log)).tests.map(({ output }) => output)
    expect(outputs(bare('a'))).toEqual([expect.stringContaining('glaze')])
    expect(outputs(one('a'), bare('b'))).toEqual([undefined, expect.stringContaining('glaze')])
    expect(outputs(bare('a'), bare('b'))).toEqual([undefined, undefined])
    expect(outputs(one('a', '<failure message="no">its own</failure>'))).toEqual(['its own'])
  })

  test("pytest's second case for a tear-down is the same test, and its error a new way to fail", () => {
    const teardown = one('known', '<error message="failed on teardown with &quot;OSError: busy&quot;"/>')
    const found = readText(suite('name="pytest" errors="1" failures="1"', KNOWN, one('b'), teardown))
    expect([found.counts.total, found.problems]).toEqual([2, []])
    expect(found.tests[0]).toMatchObject({ kind: 'crash', output: expect.stringContaining('OSError: busy') })
  })

  const failing = (name, owner) => suite(`name="${owner}"`, KNOWN, one(name, '<error message="kaputt"/>', owner))

  test.each([
    ['org.example.ShapesTest', 'org.example.ShapesTest'],
    ['', 'org.example.ShapesTest'],
    ['initializationError', 'org.example.ShapesTest'],
    ['shapes.test.ts', 'shapes.test.ts'],
    ['TestMain', 'example.com/shapes'],
    ['setUpClass (shapes.ShapesTest)', 'shapes'],
  ])('the case "%s" of %s is an error outside the tests', (name, owner) => {
    expect(problemsOf(readText(failing(name, owner)))).toMatch(/outside its tests.*\nkaputt/)
  })

  test.each([
    ['smoke.sh', 'smoke.sh'],
    ['TestMainMenu', 'example.com/shapes'],
  ])('the case "%s" of %s is a test', (name, owner) => {
    expect(readText(failing(name, owner))).toMatchObject({ problems: [], counts: { failed: 2 } })
  })

  test('a test that lit never got to makes the run incomplete', () => {
    const read = (reason) => readText(suite('', KNOWN, one('b', `<skipped message="${reason}"/>`))).complete
    expect([read('User interrupt'), read('Unsupported configuration')]).toEqual([false, true])
  })

  test("a suite's warning is shown", () => {
    const found = readText(suite('', '<warning message="no tests in Billing"/>', one('a')))
    expect([found.conclusion, found.notes]).toEqual(['success', ['the file warns: no tests in Billing']])
  })
})
