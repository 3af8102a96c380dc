import { withoutFileHeaders } from '../diff/parse.js'
import type { Status, TestResult } from '../model/types.js'
import { at, isObject, type JsonObject, numberOf, objectsIn, textOf } from '../text/json.js'
import type { DocumentFormat, Source } from './format.js'

const SUMMARIES = new Map<unknown, [Status, string?]>([
  ['CaughtMutant', ['passed']],
  ['MissedMutant', ['failed', 'no test fails when the code is changed like this']],
  ['Timeout', ['failed', 'the tests timed out when the code was changed like this']],
  ['Unviable', ['skipped', 'the changed code does not compile']],
  ['Success', ['skipped', 'the changed code was checked but not tested']],
])

/** cargo-mutants' outcomes.json. Each mutant is a test, which passes when the real tests catch it. */
export const mutants: DocumentFormat = {
  matches: (document) => Array.isArray(document.outcomes),
  read(document, findings, source) {
    const { tests, problems } = findings
    findings.failureCodes = [2, 3]
    for (const outcome of objectsIn(document.outcomes)) {
      const mutant = at(outcome, 'scenario', 'Mutant')
      if (isObject(mutant)) tests.push(testOf(mutant, outcome, source))
      else if (outcome.summary !== 'Success')
        problems.push({ message: `${source.name}: the tests fail before any mutation, so no mutant was tried.` })
    }
    if (document.end_time === null)
      problems.push({ message: `${source.name} was written by a run that did not finish.` })
  },
}

function testOf(mutant: JsonObject, outcome: JsonObject, source: Source): TestResult {
  const [status, message] = SUMMARIES.get(outcome.summary) ?? ['failed', `the outcome is ${textOf(outcome.summary)}`]
  const file = textOf(mutant.file)
  const line = numberOf(at(mutant, 'span', 'start', 'line'))
  const name = textOf(mutant.name) ?? `${file}:${line}: replace with ${textOf(mutant.replacement)}`
  const test: TestResult = { name, suite: textOf(mutant.package), status, file, line, message }
  if (outcome.summary === 'Timeout') test.kind = 'timeout'
  const diff = status === 'failed' ? source.beside?.(textOf(outcome.diff_path) ?? '') : undefined
  const patch = diff && withoutFileHeaders(diff.replaceAll(' /* ~ changed by cargo-mutants ~ */', ''))
  return patch ? { ...test, diffs: [{ patch }] } : test
}
