import fc from 'fast-check'
import { expect, test } from 'vitest'
import { explainFailure } from '../../src/formats/failure-text/explain.js'
import { exec, folder, write } from '../support/project.js'
import { changes, readText } from '../support/read.js'
import { report } from '../support/resident.js'
import { pathWith, pytest } from '../support/tools.js'

function explained(output) {
  const found = { name: 'a', status: 'failed' }
  explainFailure(found, undefined, output)
  return found
}

const unified = (first, second, lead = '') => `${lead}--- ${first}\n+++ ${second}\n@@ -1,2 +1,2 @@\n same\n-one\n+two\n`

test.each([
  ['want.txt', 'got.txt', '', false],
  ['stdout', 'want', '> cmp stdout want\n', true],
  ['a.txt', 'b.txt', '> cmp a.txt b.txt\n', true],
  ['golden.txt', 'b.txt', '> cmp golden.txt b.txt\n', false],
  ['/build/Output/a.ll.tmp', '/src/a.ll.expected', '', true],
  ['-', 'testdata/a.golden', '', true],
  ['a.t', 'a.t.err', '', false],
])('a diff from %s to %s goes from expected to actual', (first, second, lead, isReversed) => {
  const found = explained(unified(first, second, lead))
  expect(changes(found)).toEqual(isReversed ? ['-two', '+one'] : ['-one', '+two'])
  expect(found.diffs[0].path).toBe(isReversed ? second : first)
})

test('a diff whose sides say nothing names them', () => {
  expect(explained(unified('left.txt', 'right.txt')).diffs[0].note).toBe('− left.txt, + right.txt')
})

test.each([
  'E   ValueError: bad list\nE   - tea\nE   - milk',
  'the keys are\n- Expected\n- Other',
  'differs (-a +b):\n- one\n+ two',
])('%j is no diff', (text) => {
  expect(explained(text).diffs).toBeUndefined()
})

test("pytest's and pytest-regressions' diffs of YAML keep the list items", async () => {
  const source = (price) =>
    `def test_file(data_regression): data_regression.check({"items": ["tea"], "price": ${price}})\n` +
    `def test_text(): assert "- tea\\nprice: ${price}\\n" == "- tea\\nprice: 1\\n"\n`
  const dir = folder({ 'test_a.py': source(1) })
  const env = { PATH: pathWith(pytest('pytest-regressions')) }
  await exec('pytest', [], { cwd: dir, env })
  const found = await report(
    write(dir, { 'test_a.py': source(999) }),
    ['run', '--run=pytest --junitxml=r.xml', '--results=r.xml'],
    { env },
  )
  expect(found.tests.map(changes)).toEqual([
    ['-price: 1', '+price: 999'],
    ['-price: 1', '+price: 999'],
  ])
})

test('every diff of a Jest test shows, and a failure without one leads', () => {
  const mismatch = (value) =>
    `Error: expect(received).toMatchSnapshot()\n\n- Snapshot  - 1\n+ Received  + 1\n\n  {\n-   old\n+   ${value}\n  }\n`
  const failureMessages = [mismatch('one'), mismatch('two'), 'TypeError: later']
  const [found] = readText(
    JSON.stringify({
      testResults: [{ name: 'a.js', assertionResults: [{ title: 'a', status: 'failed', failureMessages }] }],
    }),
  ).tests
  expect([found.message, ...changes(found)]).toEqual(['TypeError: later', '-  old', '+  one', '-  old', '+  two'])
})

const PATCH = 'Please apply:\n\n@@ -1,2 +1,2 @@\n salt\n-rice\n+figs\n'

test.each([
  `Error: expect(received).toMatch(expected)\n\nExpected substring: "Regards"\nReceived string:    "${PATCH}"`,
  `Error: expect(received).toThrow(expected)\n\nReceived message: "say \\"hi\\"\n- Expected\n+ Received\n\n- a\n+ b\n"`,
  `AssertionError: expected 'Please…' to match 'Regards'\n\n- Expected:\n"Regards"\n\n+ Received:\n"${PATCH}"`,
  `Error: expect(received).toContain(expected)\n\nReceived array: ["a", "${PATCH}", "${PATCH}"]`,
  `AssertionError: the mail is no number\n\n+ Received:\n{\n  "m": "${PATCH}",\n}`,
  `Expecting actual:\n  "${PATCH}"\nto contain:\n  "Regards"`,
])('a patch in a stated value is no diff: %j', (text) => {
  expect(explained(text)).toMatchObject({ output: text })
  expect(explained(text).diffs).toBeUndefined()
})

test('two values that hold a patch are compared, and a diff after a value is still found', () => {
  expect(changes(explained(`expected: <${PATCH}Ann> but was: <${PATCH}Bob>`))).toEqual(['-Ann', '+Bob'])
  expect(changes(explained(`Received: "${PATCH}"\n${unified('want', 'got')}`))).toEqual(['-one', '+two'])
})

test('whatever a quoted value holds, it gives no diff', () => {
  const lines = fc.constantFrom(
    '@@ -1 +1 @@',
    '-a',
    '+b',
    '- Expected',
    '+ Received',
    '',
    '\\"',
    'x (-want +got):',
    '- c',
  )
  fc.assert(
    fc.property(fc.array(lines, { minLength: 1 }), (value) => {
      expect(explained(`Received string: "mail\n${value.join('\n')}"`).diffs).toBeUndefined()
    }),
  )
})

test("pytest's diff is read under every --tb, and its own frames are left out", async () => {
  const dir = folder({
    'test_a.py': 'def test_text(): assert "a\\nnew\\n" == "a\\nold\\n"\ndef test_dict(): assert {"a": 2} == {"a": 1}\n',
  })
  const styles = ['native', 'line', 'no']
  const command = styles.map((style) => `pytest --tb=${style} --junitxml=${style}.xml`).join('; ')
  await exec('sh', ['-c', command], { cwd: dir, env: { PATH: pathWith(pytest('pytest-regressions')) } })
  for (const style of styles) {
    const { tests } = await report(dir, ['report', `${style}.xml`])
    expect(tests.map(changes), style).toEqual([
      ['-old', '+new'],
      ["-{'a': 1}", "+{'a': 2}"],
    ])
    expect(JSON.stringify(tests)).not.toContain('pluggy')
  }
})
