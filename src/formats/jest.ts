import type { Status, TestResult } from '../report/model.js'
import { explainFailure } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { at, type JsonObject, numberOf, objectsIn, textOf, textsIn } from './json.js'

const STATUSES = new Map<unknown, Status>([
  ['passed', 'passed'],
  ['todo', 'todo'],
  ['pending', 'skipped'],
  ['skipped', 'skipped'],
  ['disabled', 'skipped'],
])

/** `jest --json`, and Vitest's copy of it. */
export const jest: DocumentFormat = {
  matches: (document) => Array.isArray(document.testResults),
  read(document, { tests, problems }, { name }) {
    let explained = false
    for (const suite of objectsIn(document.testResults)) {
      const file = textOf(suite.name ?? suite.testFilePath)
      // Some reporters add a nameless case for a file that could not be loaded.
      const cases = objectsIn(suite.assertionResults ?? suite.testResults).filter(
        (found) => found.status !== 'error' || 'title' in found,
      )
      const own = cases.map((found) => testOf(found, file))
      for (const test of own) tests.push(test)
      const anyFailed = own.some(({ status }) => status === 'failed')
      if (suite.status === 'failed' && !anyFailed) {
        problems.push({
          message: `${file?.split(/[\\/]/).at(-1)} failed outside its tests.\n${textOf(suite.message) ?? ''}`,
          file,
        })
      }
      explained ||= anyFailed || suite.status === 'failed'
    }
    if (document.wasInterrupted === true) problems.push({ message: `${name} comes from a run that was interrupted.` })
    else if (document.success === false && !explained) {
      problems.push({
        message: `${name} says that the run failed, though no test did. An unhandled error, an obsolete snapshot or a coverage threshold does that.`,
      })
    }
  },
}

function testOf(found: JsonObject, file: string | undefined): TestResult {
  const name = [...textsIn(found.ancestorTitles), textOf(found.title ?? found.fullName)].filter(Boolean).join(' > ')
  const status = STATUSES.get(found.status) ?? 'failed'
  const test: TestResult = {
    name,
    suite: file,
    status,
    file,
    line: numberOf(at(found, 'location', 'line')),
    durationMs: numberOf(found.duration),
  }
  const failures = textsIn(found.failureMessages)
  const earlier = [...failures, ...textsIn(found.retryReasons)]
  if (status === 'failed') explainFailure(test, undefined, failures.join('\n\n'))
  else if (status === 'passed' && (earlier.length > 0 || Number(found.invocations) > 1)) {
    test.flaky = true
    explainFailure(test, undefined, earlier[0])
  }
  return test
}
