import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folder, ROOT, read, repository, sampleProject } from '../support/project.js'
import { changes, outline, problemsOf, readText, recorded } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const RECORDED = join(ROOT, '__tests__/fixtures/recorded')
const TEXT = ['-2', '+two']
const NUMBER = ['-13', '+12']
const FIELDS = ['-  "height": 5,', '+  "height": 4,']

// [recording, project, passed/failed/todo/skipped/problems, { test: [place, ...changed lines] }]
test.each([
  [
    'pytest.xml',
    'pytest',
    '1/4/1/1/0',
    {
      test_text: ['tests/test_shapes.py:9', ...TEXT],
      test_number: ['tests/test_shapes.py:14', ...NUMBER],
      test_fields: ['tests/test_shapes.py:19', "-    'height': 5,", "+    'height': 4,"],
    },
  ],
  ['pytest-xunit1.xml', 'pytest', '1/4/1/1/0', { test_text: ['tests/test_shapes.py:8', ...TEXT] }],
  [
    'jest.json',
    'jest',
    '1/3/1/1/1',
    {
      'shapes > fields': ['shapes.test.js:4', ...FIELDS],
      'shapes > number': ['shapes.test.js:7', ...NUMBER],
      'shapes > snapshot': ['shapes.test.js:10', ...TEXT],
    },
  ],
  [
    'playwright.json',
    'playwright',
    '2/2/1/1/0',
    { 'shapes > fields': ['shapes.spec.js:5', ...FIELDS], 'shapes > number': ['shapes.spec.js:8', ...NUMBER] },
  ],
  ['jest.xml', 'jest', '2/5/0/1/1', { 'shapes snapshot': ['shapes.test.js:10', ...TEXT] }],
  ['jest-ctrf.json', 'jest', '1/3/1/1/0', { 'shapes fields': ['shapes.test.js:4', ...FIELDS] }],
  [
    'vitest.xml',
    'vitest',
    '1/4/0/2/1',
    { 'shapes > fields': ['shapes.test.mjs:5', ...FIELDS], 'shapes > snapshot': ['shapes.test.mjs:11', ...TEXT] },
  ],
  ['vitest.json', 'vitest', '1/3/1/1/1', { 'shapes > number': ['shapes.test.mjs:8', ...NUMBER] }],
  ['vitest.tap', 'vitest', '2/4/0/1/0', { fields: ['shapes.test.mjs:5', ...FIELDS] }],
  ['node.xml', 'node', '1/1/1/1/0', { fields: ['shapes.test.mjs:7', '+  height: 4,', '-  height: 5,'] }],
  [
    'surefire.xml',
    'maven',
    '2/2/0/1/0',
    {
      text: ['src/test/java/org/example/ShapesTest.java:16', ...TEXT],
      flaky: ['src/test/java/org/example/ShapesTest.java:26', '-2', '+1'],
    },
  ],
  [
    'go.jsonl',
    'go',
    '2/2/0/1/2',
    {
      'TestTable/fields': ['shape/shape_test.go:17', '-\tHeight: 5,', '+\tHeight: 4,'],
      TestPanics: ['crash/shape_test.go:7'],
    },
  ],
  ['ctest.xml', 'ctest', '1/3/0/1/0', { asserts: ['area.c:4'], golden: [':', ...TEXT] }],
  ['cram.xml', 'cram', '1/1/0/1/0', { 'counts.t': ['counts.t:', '-  2', '+  two'] }],
  ['lit.json', 'lit', '3/1/1/1/0', { 'golden.test': ['golden.test:', ...TEXT] }],
])('%s from another machine gives counts, places and diffs', async (name, project, counts, expected) => {
  const found = await report(sampleProject(project), ['report', join(RECORDED, name)])
  const { passed, failed, todo, skipped } = found.counts
  expect([passed, failed, todo, skipped, found.problems.length].join('/')).toBe(counts)
  for (const [test, shown] of Object.entries(expected)) {
    const { file = '', line = '', diffs = [] } = found.test(test)
    expect([`${file}:${line}`, ...changes({ diffs })]).toEqual(shown)
  }
})

test('marks and reasons survive', async () => {
  const named = (file, name) => readText(recorded(file)).tests.find((found) => found.name === name)
  expect(named('lit.json', 'fixed.test')).toMatchObject({ status: 'passed', todoPassed: true })
  expect(named('lit.json', 'flaky.test')).toMatchObject({ status: 'passed', flaky: true })
  expect(named('go.jsonl', 'TestSkipped').message).toBe('no display')
  expect(named('pytest.xml', 'test_setup').message).toBe('failed on setup with "RuntimeError: no database & größe"')
  expect(
    (await report(sampleProject('cram'), ['report', join(RECORDED, 'cram.xml')])).test('counts.t').diffs,
  ).toMatchObject([{ path: 'counts.t', line: 5 }])
  expect((await report(sampleProject('go'), ['report', join(RECORDED, 'go.jsonl')])).problems).toMatchObject([
    { file: 'broken/shape_test.go', line: 5 },
    { message: expect.stringContaining('ended in TestPanics') },
  ])
})

describe('JUnit XML', () => {
  const suite = (cases, attributes = '') => `<testsuite name="s" ${attributes}>${cases}</testsuite>`
  const one = (inner, attributes = '') =>
    readText(suite(`<testcase name="a" ${attributes}>${inner}</testcase>`)).tests[0]

  test.each([
    ['<skipped/><failure/>', '', 'failed'],
    ['<error/>', 'status="disabled"', 'failed'],
    ['', 'status="notrun"', 'skipped'],
    ['', 'status="run" result="skipped"', 'skipped'],
    ['', 'status="fail"', 'failed'],
    ['<rerunFailure/>', '', 'failed'],
    ['<skipped type="pytest.xfail"/><error/>', '', 'failed'],
    ['<skipped type="todo"/>', '', 'todo'],
    ['<system-err>&lt;failure/&gt;</system-err>', '', 'passed'],
    ['<system-out><failure/></system-out>', '', 'passed'],
  ])('%s %s is %s', (inner, attributes, status) => expect(one(inner, attributes).status).toBe(status))

  test.each([
    ['2,431.5', 2_431_500],
    ['2.431,5', 2_431_500],
    ['0,012', 12],
    ['1,234,567', 1_234_567_000],
    ['1 234,5', 1_234_500],
    ['1e-3', 1],
    ['NaN', undefined],
  ])('time %s', (time, ms) => expect(one('', `time="${time}"`).durationMs).toBe(ms))

  test('colour, &#27;, a bare & and an unescaped < lose nothing', () => {
    const found = one(
      '<failure message="a & b &#27;[31mred">x && y\x1b[0m; List<String> z</failure><failure message="second"/>',
    )
    expect(found).toMatchObject({ message: 'a & b red\nsecond', output: 'x && y; List<String> z' })
  })

  test('no entity is expanded', () => {
    const doctype = '<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY x "boom"><!ENTITY y SYSTEM "file:///etc/hostname">]>'
    expect(outline(readText(doctype + suite('<testcase name="&x;&y;"/>')))).toEqual(['passed s / &x;&y;'])
  })

  test('suites nest, roots may repeat, and cases count whatever the attributes say', () => {
    const nested = `<testsuites tests="9"><testsuite name="a"><testsuite name="b"><testcase/></testsuite></testsuite></testsuites>`
    expect(outline(readText(`Running <all> tests\n${nested}\n${suite('<testcase name="c"/>')}`))).toEqual([
      'passed a > b / (unnamed test)',
      'passed s / c',
    ])
  })

  test.each([
    [suite('<testcase name="a"/>', 'errors="1"'), 'declares 1 failure or error in the suite "s"'],
    [
      `<testsuites failures="2">${suite('<testcase name="a"/>', 'failures="2"')}</testsuites>`,
      /^[^\n]*declares 2[^\n]*$/,
    ],
    [suite('<testcase name="a"/><error message="no database"/>'), 'failed outside its tests: no database'],
    [suite('<testcase name="a"><system-out>x<testcase name="b"><failure/></testcase></testcase>'), 'never closed'],
    ['<testsuite><testcase name="a"/><!-- </testsuite>', 'cut short'],
    [`<testsuite>${'<a>'.repeat(2000)}`, 'more than 1000 deep'],
  ])('problem %#', (xml, problem) => expect(problemsOf(readText(xml))).toMatch(problem))

  test('a file cut inside a failure still reports it', () => {
    expect(readText('<testsuite><testcase name="a"><failure message="boom">at').tests).toMatchObject([
      { status: 'failed', message: 'boom' },
    ])
  })
})

describe('JSON', () => {
  const events = (...list) =>
    list.map(([Action, Test, Output]) => `${JSON.stringify({ Action, Package: 'p', Test, Output })}\n`).join('')

  test.each([
    [
      'a timeout',
      events(['run', 'A'], ['run', 'A/b'], ['output', 'A/b', 'panic: test timed out\n'], ['fail']),
      ['failed p / A/b'],
      'ended in A/b',
    ],
    [
      'a failing TestMain',
      events(['run', 'A'], ['pass', 'A'], ['output', undefined, 'leak\n'], ['fail']),
      ['passed p / A'],
      'failed outside its tests.\nleak',
    ],
    [
      'a parent that fails by itself',
      events(['run', 'A'], ['run', 'A/b'], ['pass', 'A/b'], ['fail', 'A'], ['fail']),
      ['passed p / A/b', 'failed p / A'],
      '',
    ],
    ['a package that never ends', events(['run', 'A'], ['pass', 'A']), ['passed p / A'], 'cut short'],
    [
      'an old build failure',
      `a.go:1:1: bad\nFAIL\tq [build failed]\n${events(['run', 'A'], ['pass', 'A'], ['pass'])}`,
      ['passed p / A'],
      'q does not build',
    ],
    ['an unexplained Jest failure', '{"success":false,"testResults":[]}', [], 'though no test did'],
    ['a CTRF failure that no test shows', '{"results":{"summary":{"failed":1},"tests":[]}}', [], 'declares 1 failure'],
    [
      'a CTRF "other" that is an error',
      '{"results":{"tests":[{"name":"a","status":"other","rawStatus":"timedOut"}]}}',
      ['failed a'],
      '',
    ],
    ['an unknown lit code', '{"tests":[{"name":"s :: a","code":"NOEXE"}]}', ['failed s / a'], ''],
    [
      'a banner and a trailer',
      '> jest --json\n{"level":"info"}\n{"tests":[{"name":"a","code":"PASS"}]}\nDone in 2s\n',
      ['passed a'],
      '',
    ],
    ['a cut document', '{"tests":[{"name":"a","code":"PASS"},{"name":"b","co', ['passed a'], 'cut short'],
    ['invalid JSON', '{"tests":[{"name":"a","code":"PASS"},]}', [], 'is not valid JSON'],
    [
      'a damaged event',
      `${events(['run', 'A'], ['pass', 'A'])}{"Action":"fail",}\n${events(['pass'])}`,
      ['passed p / A'],
      'not valid JSON',
    ],
    [
      'a newer results.json',
      '{"version":2,"tests":[]}',
      [],
      'version 2, and this goldgate reads version 1. Update goldgate',
    ],
    [
      'a damaged results.json',
      '{"version":1,"name":3,"conclusion":"success","counts":{"total":0,"passed":0,"failed":0,"skipped":0,"todo":0,"flaky":0},"problems":[],"tests":[]}',
      [],
      'name is missing or has a wrong value',
    ],
  ])('%s', (_, text, tests, problem) => {
    const found = readText(text)
    expect(outline(found)).toEqual(tests)
    expect(problemsOf(found)).toEqual(problem ? expect.stringContaining(problem) : '')
  })

  test("a results.json's counts and verdict are worked out again", async () => {
    const forged = { ...readText('1..1\nnot ok 1 - a\n'), conclusion: 'success', later: 'field' }
    Object.assign(forged.counts, { failed: 0, passed: 1 })
    forged.tests[0].file = '../../etc/passwd'
    const found = await report(folder(), ['report'], { input: JSON.stringify(forged) })
    expect(found).toMatchObject({ code: 1, counts: { failed: 1, passed: 0 } })
    expect(found.tests).toEqual([{ name: 'a', status: 'failed', kind: 'assertion' }])
  })
})

describe('failure text', () => {
  const failure = (text) =>
    readText(`<testsuite><testcase name="a"><failure><![CDATA[${text}]]></failure></testcase></testsuite>`).tests[0]

  test.each([
    ['JUnit 4', 'java.lang.AssertionError: expected:<1> but was:<2>\n\tat a.B.<init>(B.java:1)', ['-1', '+2']],
    ['TestNG', 'expected [1] but found [2]', ['-1', '+2']],
    [
      'pytest without -v',
      "E       AssertionError: assert {'a': 1, 'b': 2} == {'a': 1, 'b': 3}\nE         {'b': 2} != {'b': 3}",
      ["-{'b': 3}", "+{'b': 2}"],
    ],
    ['pytest with a call', 'E       assert 1 == 2\nE        +  where 1 = f()', ['-2', '+1']],
    [
      'go-cmp the other way round',
      'x (-got +want):\n\u00a0\u00a0T{\n-\u00a0\t1,\n+\u00a0\t2,\n\u00a0\u00a0}',
      ['+\t1,', '-\t2,'],
    ],
    [
      'two files, and text after',
      '--- a\n+++ b\n@@ -1 +1 @@\n-1\n+2\n--- c\n+++ d\n@@ -1 +1 @@\n-3\n+4\n- not a row',
      ['-1', '+2', '-3', '+4'],
    ],
  ])('%s gives a diff', (_, text, lines) => expect(changes(failure(text))).toEqual(lines))

  test.each([
    'it broke\n- first\n- second',
    'expect(received).not.toBe(expected)\nExpected: not 1\nReceived: 1',
    'expected 3 to be greater than 4\nmore',
  ])('%j is shown as it is', (text) => {
    expect(failure(text).output).toBe(text)
    expect(failure(text).diffs).toBeUndefined()
  })
})

describe('locations', () => {
  const FILES = {
    'pkg/tests/test_a.py': 'class TestA:\n    def test_x(self): pass\nclass TestB:\n    def test_x(self): pass\n',
    'app/src/test/kotlin/org/a/BTest.kt': '\nclass BTest {\n  fun adds() {}\n}',
    'src/my file.js': '',
    'src/win.cpp': '',
    'x/util.go': '',
    'y/util.go': '',
    'node_modules/lib/index.js': '',
    'index.js': '',
  }
  test.each([
    ['file="C:\\ci\\repo\\src\\win.cpp" line="3"', '', 'src/win.cpp:3'],
    ['', 'D:\\a\\repo\\src\\win.cpp(12): error', 'src/win.cpp:12'],
    ['', 'at f (/ci/node_modules/lib/index.js:1:1)\nat g (/ci/src/my file.js:7:1)', 'src/my file.js:7'],
    ['', 'at file:///ci/src/my%20file.js:8:1', 'src/my file.js:8'],
    [
      '',
      'File "/usr/lib/python3.11/unittest/case.py", line 5\nFile "/ci/pkg/tests/test_a.py", line 2, in test_x',
      'pkg/tests/test_a.py:2',
    ],
    ['classname="tests.test_a.TestB" name="test_x[1]"', '', 'pkg/tests/test_a.py:4'],
    ['classname="org.a.BTest$Inner" name="adds()"', '', 'app/src/test/kotlin/org/a/BTest.kt:3'],
    ['file="gone.js" line="3"', '', 'undefined:undefined'],
    ['file="/etc/passwd" line="1"', '', 'undefined:undefined'],
    ['', 'util.go:3: ambiguous', 'undefined:undefined'],
  ])('%s %j is at %s', async (attributes, text, place) => {
    const input = `<testsuite><testcase ${attributes}><failure>${text}</failure></testcase></testsuite>`
    const [{ file, line }] = (await report(repository(FILES), ['report'], { input })).tests
    expect(`${file}:${line}`).toBe(place)
  })

  test('the checkout is indexed once, and only when a path needs it', async () => {
    const dir = folder({ 'bin/git': '#!/bin/sh\necho "$*" >> "$0.log"; exit 1\n', 'bin/git.log': '', 'a.js': '' })
    const calls = async (...files) => {
      const input = `<testsuite>${files.map((file) => `<testcase file="${file}" line="1"><failure/></testcase>`).join('')}</testsuite>`
      await cli(dir, ['report'], { input, env: { PATH: join(dir, 'bin') } })
      return read(dir, 'bin/git.log').match(/ls-files.*--exclude-standard/g) ?? []
    }
    expect(await calls('a.js')).toHaveLength(0)
    expect(await calls('/ci/a.js', '/ci/b.js')).toHaveLength(1)
  })
})

describe('a file that is no test report', () => {
  const FILES = {
    'ok.xml': '<testsuite><testcase name="a"/></testsuite>',
    'pom.xml': '<?xml version="1.0"?>\n<project><name/></project>',
  }

  test('is only noted when a wildcard caught it and it cannot hold failures', async () => {
    expect(await report(folder(FILES), ['report', '**/*.xml'])).toMatchObject({
      code: 0,
      notes: [expect.stringMatching(/pom.xml .* Maven/)],
    })
    expect(problemsOf(await report(folder(FILES), ['report', 'ok.xml', 'pom.xml']))).toMatch(/pom.xml .* Maven/)
  })

  test.each([
    ['<?xml version="1.0"?><testng-results/>', 'a TestNG report'],
    ['<TestLog/>', 'a Boost.Test log'],
    ['<robot/>', 'XML with the root element <robot>'],
    ['{"runs":[]}', 'JSON with the keys runs'],
  ])('%s is a problem', async (text, kind) => {
    expect(problemsOf(await report(folder({ ...FILES, 'other.xml': text }), ['report', '*.xml']))).toContain(
      `other.xml is not a test report that goldgate reads: it seems to be ${kind}.`,
    )
  })

  test('a forced format that does not fit is a problem', () => {
    for (const format of ['tap', 'libtest', 'jest', 'go'])
      expect(readText(FILES['ok.xml'], { format }).problems).toHaveLength(1)
  })
})

test('one glob reads a mix of formats', async () => {
  const found = await report(RECORDED, ['report', '{cram.xml,lit.json,go.jsonl,vitest.tap,cargo/hack.txt}'])
  expect(found.counts.total).toBe(3 + 6 + 5 + 7 + 4)
})

test('bytes that are not UTF-8 are noted, unless their encoding is declared', () => {
  const xml = '<testsuite><testcase name="gr\xf6\xdfe"/></testsuite>'
  expect(readText(Buffer.from(xml, 'latin1'))).toMatchObject({
    tests: [{ name: 'gr\ufffd\ufffde' }],
    notes: [expect.stringContaining('bytes that are not UTF-8')],
  })
  const declared = readText(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, 'latin1'))
  expect([declared.tests[0].name, declared.notes]).toEqual(['größe', undefined])
})

test.each(['auto', 'tap'])('UTF-16 with no mark is a problem under %s, whatever follows it', (format) => {
  const bytes = Buffer.concat([Buffer.from('1..1\nnot ok 1\n', 'utf16le'), Buffer.from('\n1..1\nok 1\n')])
  expect(readText(bytes, { format }).problems).toEqual([{ message: expect.stringContaining('no byte order mark') }])
})

describe('two formats in one stream', () => {
  const PASSING = {
    tap: '1..1\nok 1 - a\n',
    libtest:
      'running 1 test\ntest a ... ok\n\ntest result: ok. 1 passed; 0 failed; 0 ignored; 0 measured; 0 filtered out\n',
    junit: '<testsuite name="s"><testcase name="a"/></testsuite>\n',
    go: ['"run","Test":"TestA"', '"pass","Test":"TestA"', '"pass"']
      .map((rest) => `{"Action":${rest},"Package":"p"}\n`)
      .join(''),
  }
  const FAILING = {
    tap: 'vitest.tap',
    libtest: 'cargo/pretty.txt',
    junit: 'node.xml',
    go: 'go.jsonl',
    jest: 'jest.json',
  }
  const pairs = (others) =>
    Object.keys(PASSING).flatMap((first) =>
      Object.keys(others)
        .filter((second) => second !== first)
        .map((second) => [first, second]),
    )

  test.each(pairs(FAILING))('a pass in %s does not hide a failure in %s', (first, second) => {
    expect(readText(PASSING[first]).conclusion).toBe('success')
    expect(problemsOf(readText(`${PASSING[first]}${recorded(FAILING[second])}\n`))).toContain(
      'also shows a failure from',
    )
    expect(readText(`${recorded(FAILING[second])}\n${PASSING[first]}`).conclusion).toBe('failure')
  })

  test.each(pairs(PASSING))('passes in %s and %s are green', (first, second) => {
    expect(readText(PASSING[first] + PASSING[second]).problems).toEqual([])
  })

  test("a todo, a test's own output and a chosen format raise no alarm", () => {
    expect(readText(`${PASSING.junit}not ok 1 - a # TODO\n`).problems).toEqual([])
    expect(
      readText('<testsuite><testcase name="a"><system-out>\nnot ok 1\n</system-out></testcase></testsuite>').problems,
    ).toEqual([])
    expect(readText(PASSING.libtest.replace('test a ... ok', 'not ok 1\n$&')).problems).toEqual([])
    expect(readText(`${PASSING.libtest}not ok 1\n`, { format: 'libtest' }).problems).toEqual([])
  })
})
