import { describe, expect, test } from 'vitest'
import { folder, repository, sampleProject, write } from '../support/project.js'
import { changes, outline, problemsOf, readText, recorded, written } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const NUMBER = ['-13', '+12']
const TEXT = ['-2', '+two']
const CSHARP = 'ShapesTest.cs:8'

// [format, file, project, passed/failed/skipped/problems, { test: [place, ...changed lines] }]
test.each([
  [
    'mocha',
    recorded('mocha.json'),
    'mocha',
    '2/2/1/1',
    {
      'shapes text': ['test/shapes.spec.cjs:6', ...TEXT],
      'shapes fields': ['test/shapes.spec.cjs:9', '-  "height": 5', '+  "height": 4'],
    },
  ],
  [
    'rspec',
    recorded('rspec.json'),
    'rspec',
    '1/4/1/0',
    { 'shapes number': ['spec/shapes_spec.rb:4', ...NUMBER], 'shapes text': ['spec/shapes_spec.rb:7', ...TEXT] },
  ],
  ['rspec', recorded('rspec-broken.json'), 'rspec', '0/0/0/1', {}],
  [
    'nunit',
    recorded('nunit2.xml'),
    'nunit2',
    '2/2/2/0',
    { Text: [expect.stringMatching(/^ShapesTest.cs:(9|10)$/), ...TEXT] },
  ],
  ['nunit', written('nunit3.xml'), 'nunit2', '1/2/2/0', { 'Number(12,13)': [CSHARP, ...NUMBER] }],
  ['trx', written('run.trx'), 'nunit2', '2/2/2/0', { 'Number (12,13)': [CSHARP, ...NUMBER] }],
  ['xunit', written('xunit.xml'), 'nunit2', '1/1/1/1', { 'Number(actual: 12, expected: 13)': [CSHARP, ...NUMBER] }],
  [
    'dart',
    written('dart.jsonl'),
    'rspec',
    '1/3/1/0',
    { 'shapes number': ['test/shapes_test.dart:4', ...NUMBER], 'shapes text': ['test/shapes_test.dart:8', ...TEXT] },
  ],
])('%s, case %#', async (format, bytes, project, tally, expected) => {
  const dir = write(sampleProject(project), { report: bytes, 'test/shapes_test.dart': '' })
  const found = await report(dir, ['report', 'report'])
  const { passed, failed, skipped } = found.counts
  expect([passed, failed, skipped, found.problems.length].join('/')).toBe(tally)
  for (const [name, shown] of Object.entries(expected))
    expect([`${found.test(name).file}:${found.test(name).line}`, ...changes(found.test(name))]).toEqual(shown)
  const saved = Buffer.from(`\ufeff${String(bytes).replaceAll('\n', '\r\n')}`, 'utf16le')
  expect(outline(readText(saved, { format }))).toEqual(outline(readText(bytes)))
  expect(problemsOf(readText(bytes, { format: 'junit' }))).not.toBe('')
})

test.each([
  [
    'TRX',
    '<TestRun><Results><UnitTestResult testName="a" outcome="Passed"/></Results><ResultSummary outcome="Failed"><RunInfos><RunInfo outcome="Error"><Text>Test host process crashed</Text></RunInfo></RunInfos></ResultSummary></TestRun>',
  ],
  [
    'NUnit',
    '<test-run><test-suite name="A" result="Failed" site="TearDown"><failure><message>it crashed</message></failure><test-case name="a" result="Passed"/></test-suite></test-run>',
  ],
])('%s: an error of the run is a problem', (_, xml) => {
  expect(problemsOf(readText(xml))).toContain('crashed')
})

test.each([
  ...['mocha.json', 'rspec.json', 'nunit2.xml', 'lit.json', 'jest-ctrf.json', 'go.jsonl'].map((name) => [
    name,
    recorded(name),
  ]),
  ...['run.trx', 'nunit3.xml', 'xunit.xml', 'dart.jsonl'].map((name) => [name, written(name)]),
])('a failure in %s is not lost behind passing TAP', (_, bytes) => {
  expect(problemsOf(readText(`1..1\nok 1\n${bytes}\n`))).toContain('also shows a failure')
})

test('a failure after a JSON document is not lost either', () => {
  expect(problemsOf(readText('{"testResults":[]}\ntest result: FAILED. 0 passed'))).toContain('cargo test')
})

describe('JUnit', () => {
  const suite = (attributes, ...cases) => `<testsuite ${attributes}>${cases.join('')}</testsuite>`
  const one = (name, body = '', classname = 'c') =>
    `<testcase name="${name}" classname="${classname}">${body}</testcase>`
  const playwright = (body) =>
    `<testsuites id="">${suite('name="a.spec.ts" hostname=""', one('a', body, 'a.spec.ts'))}</testsuites>`
  const mark = (name) => `<properties><property name="${name}" value=""/></properties>`

  test.each([
    [playwright('<skipped/>'), ['skipped'], 'failure'],
    [playwright(`${mark('fixme')}<skipped/>`), ['skipped'], 'success'],
    [playwright(mark('fail')), ['todo'], 'success'],
    [suite('', one('a', '<skipped message="TEST_CASE tagged with !mayfail"/><failure/>')), ['todo'], 'success'],
    [
      suite('', one('Warning', '<warning>bad provider</warning>', 'PHPUnit.Framework.WarningTestCase')),
      ['failed'],
      'failure',
    ],
    [suite('', one('a', '<warning>deprecated</warning>')), ['skipped'], 'success'],
    [
      suite('name="pytest" tests="2"', one('a'), one('b'), one('a'), one('b', '<failure/>')),
      ['flaky', 'failed'],
      'failure',
    ],
    [suite('tests="2"', one('a'), one('a')), ['passed', 'passed'], 'success'],
  ])('%s', (xml, statuses, conclusion) => {
    const found = readText(xml)
    expect([found.tests.map(({ status, flaky }) => (flaky ? 'flaky' : status)), found.conclusion]).toEqual([
      statuses,
      conclusion,
    ])
  })

  test('same-name, and the notes on retries, copies, missing cases and summaries', async () => {
    const xml = suite('tests="3" skipped="1"', one('a', '<failure/>'), one('a'))
    const summary = (failures) =>
      `<?xml version="1.0"?>\n<failsafe-summary timeout="false"><errors>0</errors><failures>${failures}</failures><failureMessage/></failsafe-summary>`
    const dir = folder({ 'a.xml': xml, 'copy.xml': xml, 'failsafe-summary.xml': summary(0) })
    const notes = (await report(dir, ['report', '*.xml'])).notes.join('\n')
    for (const words of ['set same-name to retries', 'a.xml = copy.xml', 'but lists 2', "Failsafe's summary"])
      expect(notes).toContain(words)
    expect(await report(dir, ['report', '*.xml', '--same-name=retries'])).toMatchObject({
      code: 0,
      counts: { total: 2, flaky: 2 },
    })
    expect(
      (await report(write(dir, { 'failsafe-summary.xml': summary(1) }), ['report', '*.xml', '--same-name=retries']))
        .code,
    ).toBe(1)
  })

  test("places start at the report's own folder", async () => {
    const failing = (name, text, classname) => suite('', one(name, `<failure>${text}</failure>`, classname))
    const dir = repository({
      'spec/a.rb': '',
      'shop/spec/a.rb': '',
      'shop/out/a.xml': failing('ruby', './spec/a.rb:3:in block'),
      'one/src/org/A.java': '',
      'two/src/org/A.java': '',
      'two/target/a.xml': failing('java', 'at org.A.run(A.java:4)'),
      'app/B.kt': 'package org.deep\n',
      'other/B.kt': 'package org.other\n',
      'b.xml': failing('kotlin', 'at org.deep.B.run(B.kt:5)'),
      'test/opt/fold.ll': '',
      'test/fold.ll': '',
      'lit.xml': failing('fold.ll', 'Exit Code: 1', 'suite.opt'),
      'cmd/main_test.go': '',
      'cmd/testdata/a.txtar': '',
      'go.xml': failing('script', 'main_test.go:9: ran\n    FAIL: testdata/a.txtar:6: no match'),
    })
    const { tests } = await report(dir, ['report', '**/*.xml'])
    expect(Object.fromEntries(tests.map(({ name, file, line }) => [name, `${file}:${line ?? ''}`]))).toEqual({
      ruby: 'shop/spec/a.rb:3',
      java: 'two/src/org/A.java:4',
      kotlin: 'app/B.kt:5',
      'fold.ll': 'test/opt/fold.ll:',
      script: 'cmd/testdata/a.txtar:6',
    })
  })
})

test('prove -v, for real', async () => {
  const dir = folder({ 't/a.t': 'print "1..2\\nok\\nok\\n"', 't/long.t': 'use Test::More; ok 1, "b"; done_testing' })
  const prove = () => report(dir, ['run', '--run=prove -v --timer t || true'])
  expect(await prove()).toMatchObject({ code: 0, counts: { total: 3 } })
  write(dir, { 't/dies.t': 'print "1..1\\nok 1\\n"; exit 3' })
  expect((await prove()).problems).toMatchObject([{ file: 't/dies.t', message: expect.stringContaining('Dubious') }])
})

test('an open YAML block cuts short only a plan that is not met', () => {
  expect(['1..1\nok 1\n  ---\n', '1..2\nok 1\n  ---\n'].map((text) => readText(text).conclusion)).toEqual([
    'success',
    'failure',
  ])
})

test("Go: a parent's own error, benchmarks, output without a line end, and keys in any order", () => {
  const events = [
    ['run', 'TestA'],
    ['run', 'TestA/dots'],
    ['output', 'TestA/dots', '..--- PASS: TestA/dots (0.00s)\n'],
    ['run', 'TestA/bad'],
    ['fail', 'TestA/bad'],
    ['output', 'TestA', '    a_test.go:6: unbalanced\n'],
    ['fail', 'TestA'],
    ['run', 'BenchmarkB'],
    ['run', 'BenchmarkB/x'],
    ['output', 'BenchmarkB/x', 'BenchmarkB/x-2 \t'],
    ['output', 'BenchmarkB/x', ' 10\t 16.5 ns/op\n'],
    ['output', undefined, 'FAIL\n'],
    ['fail'],
  ]
  const found = readText(
    events.map(([Action, Test, Output]) => `${JSON.stringify({ Package: 'p', Test, Output, Action })}\n`).join(''),
  )
  expect([outline(found), found.problems]).toEqual([
    ['failed p / TestA/bad', 'passed p / TestA/dots', 'failed p / TestA', 'passed p / BenchmarkB/x'],
    [],
  ])
})

test.each([
  ['a.xml, b.xml', 'comma'],
  ['a.xml b.xml', 'space'],
  ['out\\*.xml', 'backslash'],
])('the list %s gets a hint', async (list, word) => {
  expect(problemsOf(await report(folder(), ['report', list]))).toContain(word)
})

test('a turnt.toml that is not UTF-8 is warned about, whatever the reporter', async () => {
  const dir = folder({ 'turnt.toml': Buffer.from('command = "true" # caf\xe9\n', 'latin1'), 'a.t': '', 'a.out': '' })
  expect((await cli(dir, ['run', 'a.t', '--reporter=tap'])).stderr).toContain('turnt.toml is not UTF-8')
})

test.each([
  '<test-run><test-case name="a" result="Passed" duration="1e999"/></test-run>',
  '{"examples":[{"status":"passed","run_time":1e308}],"summary":{"example_count":1}}',
])('a time that overflows is dropped: %s', (text) => {
  expect(readText(text).tests).toMatchObject([{ status: 'passed', durationMs: undefined }])
})
