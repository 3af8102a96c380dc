import { framesIn } from '../checkout/frames.js'
import { valueDiff } from '../diff/compare.js'
import type { Status, TestResult } from '../model/types.js'
import { at, isObject, type JsonObject, numberOf, objectsIn, textOf } from '../text/json.js'
import { count } from '../text/words.js'
import { explainFailure } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'

const HOOK = /^"(before|after) (all|each)" hook/

/** `mocha --reporter json`. */
export const mocha: DocumentFormat = {
  matches: (document) => isObject(document.stats) && Array.isArray(document.passes) && Array.isArray(document.failures),
  read(document, { tests, problems }, { name }) {
    const failures = objectsIn(document.failures)
    const idOf = ({ file, fullTitle }: JsonObject): string => `${file}\0${fullTitle}`
    // A test that fails after it has passed is in both lists, and has its error in both.
    for (const found of objectsIn(document.passes))
      if (!at(found, 'err', 'message') || failures.every((other) => idOf(other) !== idOf(found)))
        tests.push({ ...testOf(found, 'passed'), flaky: Number(found.currentRetry) > 0 || undefined })
    for (const found of objectsIn(document.pending)) tests.push(testOf(found, 'skipped'))
    for (const found of failures) {
      const test = failureOf(found)
      const title = textOf(found.title) ?? ''
      const hook = HOOK.exec(title)
      if (!hook && !title.startsWith('Uncaught error outside test suite')) tests.push(test)
      else {
        const testsRan = (hook?.[1] === 'after' && hook[2] === 'all') || undefined
        const text = test.output ?? test.message ?? ''
        problems.push({
          message: `${test.name} failed${testsRan ? '' : ', so later tests may not have run'}.\n${text}`,
          testsRan,
          clue: { places: [...framesIn(text)] },
        })
      }
    }
    const hidden = (numberOf(at(document, 'stats', 'failures')) ?? 0) - failures.length
    if (hidden > 0) problems.push({ message: `${name} declares ${count(hidden, 'failure')} that no test shows.` })
  },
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
