import { framesIn } from '../checkout/frames.js'
import { valueDiff } from '../diff/compare.js'
import type { FoundProblem } from '../model/findings.js'
import type { Status, TestResult } from '../model/types.js'
import { at, isObject, type JsonObject, numberOf, objectsIn, textOf } from '../text/json.js'
import { count } from '../text/words.js'
import { explainFailure } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { addStop, shortfall } from './remarks.js'

/** The end of a hook's title, with or without its suites before it: `shapes "before all" hook: open for "adds"` */
export const MOCHA_HOOK = /(?:^| )"(?:before|after) (?:all|each)" hook(?:$|: | (?:for|in) ")/

const idOf = ({ file, fullTitle }: JsonObject): string => `${file}\0${fullTitle}`

/** `mocha --reporter json`. */
export const mocha: DocumentFormat = {
  matches: (document) => isObject(document.stats) && Array.isArray(document.passes) && Array.isArray(document.failures),
  read(document, findings, { name }) {
    const { tests, problems } = findings
    const first = tests.length
    const failures = objectsIn(document.failures)
    const failed = new Set(failures.map(idOf))
    for (const found of objectsIn(document.passes)) {
      // A test that fails after it has passed is in both lists, and has its error in both.
      const failedLater = at(found, 'err', 'message') && failed.has(idOf(found))
      if (!failedLater) tests.push({ ...testOf(found, 'passed'), flaky: Number(found.currentRetry) > 0 || undefined })
      else if (at(found, 'err', 'uncaught') === true)
        addStop(
          findings,
          `${name} shows that Mocha gave up at an error that came after "${found.fullTitle}" had passed.`,
        )
    }
    for (const found of objectsIn(document.pending)) tests.push(testOf(found, 'skipped'))

    // Hooks and uncaught errors are among the failures, but not among the tests.
    const ended = new Set(failures.length > 0 ? objectsIn(document.tests).map(idOf) : [])
    const isTest = (found: JsonObject): boolean => (ended.size > 0 ? ended.has(idOf(found)) : isTitledAsTest(found))
    for (const found of failures) {
      if (isTest(found)) tests.push(failureOf(found))
      else problems.push(problemOf(found))
    }

    const declared = (key: string): number => numberOf(at(document, 'stats', key)) ?? 0
    const hidden = declared('failures') - failures.length
    const announced = Math.max(declared('tests'), objectsIn(document.tests).length)
    const listed = tests.length - first
    if (hidden > 0) problems.push({ message: `${name} declares ${count(hidden, 'failure')} that no test shows.` })
    else if (announced > listed) problems.push({ message: `${name} ${shortfall(announced, listed)}` })
  },
}

function isTitledAsTest(found: JsonObject): boolean {
  const title = textOf(found.title) ?? ''
  return !MOCHA_HOOK.test(title) && !title.startsWith('Uncaught error outside test suite')
}

function problemOf(found: JsonObject): FoundProblem {
  const { name, output, message } = failureOf(found)
  const text = output ?? message ?? ''
  const testsRan = textOf(found.title)?.startsWith('"after all" hook') || undefined
  return {
    message: `${name} failed${testsRan ? '' : ', so later tests may not have run'}.\n${text}`,
    testsRan,
    clue: { places: [...framesIn(text)] },
  }
}

function testOf({ fullTitle, title, file, duration }: JsonObject, status: Status): TestResult {
  return {
    name: textOf(fullTitle ?? title) ?? '(unnamed test)',
    suite: textOf(file),
    status,
    file: textOf(file),
    durationMs: numberOf(duration),
  }
}

function failureOf(found: JsonObject): TestResult {
  const test = testOf(found, 'failed')
  explainFailure(test, textOf(at(found, 'err', 'message')), textOf(at(found, 'err', 'stack')))
  const [expected, actual] = ['expected', 'actual'].map((key) => at(found, 'err', key))
  const spelled = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value, undefined, 2))
  const isCompared =
    expected !== undefined &&
    actual !== undefined &&
    at(found, 'err', 'showDiff') !== false &&
    at(found, 'err', 'operator') !== '=='
  const diff = isCompared ? valueDiff(spelled(expected), spelled(actual)) : undefined
  return diff ? { ...test, diffs: [diff] } : test
}
