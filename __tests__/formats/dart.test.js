import fc from 'fast-check'
import { expect, test } from 'vitest'
import { problemsOf, readText } from '../support/read.js'

// The events of package:test's JSON reporter.
const start = (id, name, groupIDs = [2]) => ({ test: { id, name, suiteID: 0, groupIDs }, type: 'testStart' })
const done = (testID, result = 'success', hidden = false) => ({ testID, result, hidden, type: 'testDone' })
const error = (testID, text) => ({ testID, error: text, stackTrace: '', isFailure: false, type: 'error' })
const group = (id, testCount, more) => ({
  group: { id, suiteID: 0, parentID: null, testCount, ...more },
  type: 'group',
})
const passes = (id, name) => [start(id, name), done(id)]
const fails = (id, name, groupIDs) => [start(id, name, groupIDs), error(id, 'kaputt'), done(id, 'error')]

function log(events, { files = 1, success = false } = {}) {
  const all = [
    { protocolVersion: '0.1.1', type: 'start' },
    { suite: { id: 0, path: 'test/a_test.dart' }, type: 'suite' },
    start(1, 'loading test/a_test.dart', []),
    { count: files, type: 'allSuites' },
    done(1, 'success', true),
    ...events,
    { success, type: 'done' },
  ]
  return all.map((event) => `${JSON.stringify({ ...event, time: 1 })}\n`).join('')
}

const results = ({ tests }) => tests.map(({ status, name }) => `${status} ${name}`)

test("a test counts whatever its name starts with, and the runner's own do not", () => {
  const name = fc.tuple(fc.constantFrom('loading ', 'compiling ', ''), fc.constantFrom('a spinner', 'test/a_test.dart'))
  const own = fc.record({ name: name.map((words) => words.join('')), status: fc.constantFrom('passed', 'failed') })
  fc.assert(
    fc.property(fc.array(own, { minLength: 1, maxLength: 5 }), (tests) => {
      const events = tests.flatMap(({ name, status }, index) =>
        (status === 'passed' ? passes : fails)(10 + index, name),
      )
      const hook = [start(3, '(setUpAll)'), done(3, 'success', true)]
      const success = tests.every(({ status }) => status === 'passed')
      const found = readText(log([group(2, tests.length), ...hook, ...events], { success }))
      expect([results(found), found.problems]).toEqual([results({ tests }), []])
    }),
  )
})

test.each([
  ['a file that does not load', fails(4, 'loading test/b_test.dart', []), 'b_test.dart failed', false],
  ['an error after a file has loaded', [error(1, 'kaputt')], 'a_test.dart failed', false],
  ['a failed setUpAll', fails(4, 'shapes (setUpAll)'), '(setUpAll) failed', false],
  ['a failed tearDownAll', fails(4, 'shapes (tearDownAll)'), '(tearDownAll) failed', true],
  ['an error of no test', [error(99, 'kaputt')], 'outside its tests', false],
  ['a test that never ends', [start(4, 'hangs')], 'while hangs had not', false],
  ['fewer tests than announced', [group(2, 3)], 'announces 3 tests in test/a_test.dart', false],
])('%s is a problem beside a failed test', (_, events, words, complete) => {
  const found = readText(log([...fails(3, 'known'), ...events]))
  expect(found).toMatchObject({ complete, problems: [{ message: expect.stringContaining(words) }] })
})

test('fewer files than announced are a problem', () => {
  expect(problemsOf(readText(log(fails(3, 'known'), { files: 2 })))).toContain('announces 2 test files')
})

test('one test may stand for a skipped group', () => {
  const skipped = group(3, 4, { parentID: 2, metadata: { skip: true } })
  const events = [group(2, 5), skipped, start(4, 'later', [2, 3]), { ...done(4), skipped: true }, ...passes(5, 'adds')]
  expect(readText(log(events, { success: true }))).toMatchObject({ conclusion: 'success', counts: { skipped: 1 } })
})

test("an error after a test's end fails that test, even after a retry", () => {
  const retry = { testID: 3, message: 'Retry: adds', type: 'print' }
  const events = [start(3, 'adds'), error(3, 'first'), retry, done(3)]
  expect(readText(log(events, { success: true })).tests).toMatchObject([{ status: 'passed', flaky: true }])
  expect(readText(log([...events, error(3, 'late')]))).toMatchObject({ problems: [], tests: [{ status: 'failed' }] })
})

test('an event after an unfinished line of output is read', () => {
  const found = readText(log(passes(3, 'adds'), { success: true }).replace('{"testID":3', 'working...$&'))
  expect([results(found), found.problems]).toEqual([['passed adds'], []])
})
