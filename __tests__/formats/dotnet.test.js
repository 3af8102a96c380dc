import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { folder } from '../support/project.js'
import { outline, problemsOf, readText, recorded, written } from '../support/read.js'
import { report } from '../support/resident.js'

describe('TRX', () => {
  const result = (name, outcome) => `<UnitTestResult testId="${name}" testName="Shapes.${name}" outcome="${outcome}"/>`
  const KNOWN = result('Known', 'Failed') + result('Fine', 'Passed')
  const info = (outcome, text) => `<RunInfo outcome="${outcome}"><Text>${text}</Text></RunInfo>`
  const trx = ({ results = KNOWN, definitions = '', outcome = 'Failed', counters = '', infos = '' }) =>
    `<TestRun><Results>${results}</Results><TestDefinitions>${definitions}</TestDefinitions>
    <ResultSummary outcome="${outcome}"><Counters ${counters}/><RunInfos>${infos}</RunInfos></ResultSummary></TestRun>`

  test("VSTest's own files: a warning is shown, and a crash in German is red beside a known failure", async () => {
    const dir = folder({ 'warning.trx': recorded('vstest-warning.trx'), 'crash.trx': recorded('vstest-crash.trx') })
    await report(dir, ['report', 'warning.trx', '--output-dir=base'])
    const gate = (file) => report(dir, ['report', file, '--baseline=base', '--fail-on=new'])
    const [warned, crashed] = await Promise.all([gate('warning.trx'), gate('crash.trx')])
    expect(warned).toMatchObject({
      code: 0,
      counts: { passed: 2, failed: 1, skipped: 2 },
      notes: ['warning.trx warns: Billing.dll was left out.'],
    })
    expect([crashed.code, crashed.complete, crashed.test('Number').change]).toEqual([1, false, 'still-failing'])
    expect(problemsOf(crashed)).toContain('abgestürzt')
  })

  test('an error of the run is a problem whatever it says', () => {
    const words = fc.string({ unit: fc.constantFrom(...'aZé試ж .:[]1'), minLength: 1 }).map((text) => `x${text}`.trim())
    fc.assert(
      fc.property(words, fc.constantFrom('Error', 'Failed', 'Aborted', 'Timeout'), (text, outcome) => {
        expect(problemsOf(readText(trx({ infos: info(outcome, text) })))).toContain(text)
      }),
    )
  })

  test.each([
    ['a higher total', { counters: 'total="3"' }, 'announces 3 tests, but has the results of only 2'],
    ['a definition without a result', { definitions: '<UnitTest id="Lost" name="Lost"/>' }, 'no result for Lost'],
    ['more failures than results show', { counters: 'failed="1" error="1"' }, 'declares 1 failure'],
    ['an aborted run', { outcome: 'Aborted' }, 'ended as "Aborted"'],
    ['an outcome that no test had', { outcome: 'Error' }, 'ended as "Error"'],
    ['a pass in an aborted run', { counters: 'passedButRunAborted="1"' }, 'was aborted'],
    ["xUnit.net's line for a test without a result", { infos: info('Error', 'Shapes.Lost [FAIL]') }, 'Lost'],
    ['an exit code other than 2', { infos: info('Error', "Exit code indicates failure: '3'.") }, "'3'"],
  ])('%s is a problem beside a failed test', (_, parts, words) => {
    expect(problemsOf(readText(trx(parts)))).toContain(words)
  })

  test.each([
    info('Error', '[xUnit.net 00:00:00.31]     Shapes.Known(size: 1.5) [FAIL]'),
    info('Error', "Exit code indicates failure: '2'. Please refer to the list of codes."),
    info('Warning', '[xUnit.net 00:00:00.31]     Shapes.Ignored [SKIP]'),
  ])('what only repeats a result is left out: %s', (infos) => {
    const { problems, notes = [] } = readText(trx({ infos, counters: 'total="2" failed="1"' }))
    expect([problems, notes]).toEqual([[], []])
  })

  test('each warning is shown once, and the eleventh is counted', () => {
    const infos = [0, ...Array(12).keys()].map((index) => info('Warning', `late ${index}`)).join('')
    const { notes, conclusion } = readText(trx({ results: result('Fine', 'Passed'), outcome: 'Completed', infos }))
    expect([conclusion, notes.length, notes.at(-1)]).toEqual(['success', 11, 'the file has 2 more warnings.'])
  })
})

describe('NUnit', () => {
  const PASS = '<test-case fullname="Shapes.Fine" result="Passed"/>'
  const FAIL =
    '<test-case fullname="Shapes.Known" result="Failed"><failure><message>known</message></failure></test-case>'
  const said = (text, tag = 'failure') => `<${tag}><message>${text}</message></${tag}>`
  const suite = (attributes, ...inner) => `<test-suite name="Shapes" ${attributes}>${inner.join('')}</test-suite>`
  const run = (attributes, ...inner) => `<test-run ${attributes}>${inner.join('')}</test-run>`

  test.each(['', '<?xml version="1.0"?>\n', 'Build started.\n'])('a suite may be the root, after %j', (start) => {
    const whole = String(written('nunit3.xml'))
    const found = readText(start + whole.slice(whole.indexOf('<test-suite'), whole.indexOf('</test-run>')))
    expect([found.tests, found.problems]).toEqual([readText(whole).tests, []])
  })

  test("a failure under a root suite is not lost behind another format's pass", () => {
    expect(problemsOf(readText(`1..1\nok 1\n${suite('result="Failed"', FAIL)}\n`))).toContain('from NUnit')
  })

  test("NUnit 2's own file: each fixture that broke is one problem", () => {
    expect(readText(recorded('nunit2-fixtures.xml')).problems.map(({ message }) => message)).toEqual([
      'the file shows that Closing failed outside its tests.',
      expect.stringMatching(/Opening failed outside its tests.\n.*no database/),
    ])
  })

  test.each([
    ['site="SetUp" label="Error"', false],
    ['site="TearDown" label="Error"', true],
    ['label="Cancelled"', false],
    ['label="Invalid"', false],
  ])('a suite with %s is one problem beside its failed test', (attributes, complete) => {
    const inner = suite(`result="Failed" ${attributes}`, said('kaputt'), FAIL)
    const found = readText(run('result="Failed"', suite('result="Failed" site="Child"', inner)))
    expect([found.problems.length, found.complete]).toEqual([1, complete])
    expect(problemsOf(found)).toContain('kaputt')
  })

  test.each([
    [run('total="3" result="Failed"', PASS, FAIL), 'announces 3 tests'],
    [suite('total="2" result="Passed"', PASS), 'announces 2 tests'],
    [run('failed="2" result="Failed"', FAIL), 'declares 1 failure'],
  ])('counts that the cases do not meet are a problem: %s', (xml, words) => {
    expect(problemsOf(readText(xml))).toContain(words)
  })

  test('fewer tests than were found mean a stop only after a failure, and without a filter', () => {
    const read = (...inner) => readText(run('testcasecount="5"', ...inner))
    expect([read(FAIL), read('<filter><cat>fast</cat></filter>', FAIL), read(PASS)]).toMatchObject([
      { complete: false },
      { complete: true },
      { complete: true, notes: [expect.stringContaining('only 1 of 5 tests')] },
    ])
  })

  test("Unity's words for a run's result", () => {
    const found = [run('result="Skipped:Ignored"', PASS), run('result="Failed(Child)"', FAIL)].map((xml) =>
      readText(xml),
    )
    expect(found).toMatchObject([{ conclusion: 'success' }, { conclusion: 'failure', problems: [] }])
  })

  test('a warning, and an assembly without tests, are shown', () => {
    const warned = `<test-case fullname="Shapes.Slow" result="Warning">${said('took long', 'reason')}</test-case>`
    const found = readText(
      run(
        'result="Warning"',
        suite('result="Warning" site="Child"', said('a child warned', 'reason'), warned),
        suite('type="Assembly" result="Skipped" label="NoTests"', said('no fixtures', 'reason')),
      ),
    )
    expect([found.conclusion, found.notes]).toEqual([
      'success',
      ['the file warns: Shapes.Slow: took long', 'the file warns: Shapes: no fixtures'],
    ])
  })
})

describe('xUnit.net', () => {
  const FAIL = '<collection><test name="Known" result="Fail"/></collection>'
  const assembly = (attributes, inner = FAIL) => `<assembly name="Shapes.dll" ${attributes}>${inner}</assembly>`
  const read = (...assemblies) => readText(`<assemblies>${assemblies.join('')}</assemblies>`)
  const FATAL = '<errors><error type="fatal"><failure><message>kaputt</message></failure></error></errors>'

  test.each([
    [assembly('total="1" failed="1" errors="1"', FATAL + FAIL), 'kaputt'],
    [assembly('total="1" failed="1" errors="1"'), 'declares 1 failure in Shapes.dll'],
    [assembly('total="2" failed="1"'), 'announces 2 tests in Shapes.dll'],
    [assembly('run-date="2026-01-05"', '<errors/>'), 'never ended'],
  ])('%s is one problem', (xml, words) => {
    const found = read(assembly('total="1" failed="1"'), xml)
    expect(found).toMatchObject({ complete: false, problems: [{ message: expect.stringContaining(words) }] })
  })

  test('a warning is shown, and an explicit test that did not run is skipped', () => {
    const warned = '<test name="Slow" result="Pass"><warnings><warning>took long</warning></warnings></test>'
    const found = read(assembly('total="2"', `${warned}<test name="Manual" result="NotRun"/>`), '<assembly/>')
    expect([outline(found), found.problems, found.notes]).toEqual([
      ['passed Slow', 'skipped Manual'],
      [],
      ['the file warns: Slow: took long'],
    ])
  })
})
