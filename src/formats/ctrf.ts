import { PROBLEM_MARK } from '../model/exported.js'
import type { FailureKind, Status, TestResult } from '../model/types.js'
import { at, type JsonObject, numberOf, objectsIn, textOf, textsIn } from '../text/json.js'
import { count } from '../text/words.js'
import { explainFailure } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { MOCHA_HOOK } from './mocha.js'
import { shortfall } from './remarks.js'

/** The Common Test Report Format. */
export const ctrf: DocumentFormat = {
  matches: (document) => Array.isArray(at(document, 'results', 'tests')),
  read(document, { tests, problems }, { name }) {
    const cases = objectsIn(at(document, 'results', 'tests'))
    for (const found of cases) {
      if (found.rawStatus !== PROBLEM_MARK) tests.push(testOf(found))
      else
        problems.push({
          message: textOf(found.message) ?? '',
          file: textOf(found.filePath),
          line: numberOf(found.line),
        })
    }
    for (const hook of cases.filter(isFailedHook))
      problems.push({ message: `${name} shows an error outside its tests: ${hook.name} failed.` })
    const declared = (key: string): number => numberOf(at(document, 'results', 'summary', key)) ?? 0
    const shown = cases.filter((found) => statusOf(found) === 'failed' || found.rawStatus === 'failed').length
    const hidden = declared('failed') - shown
    if (hidden > 0) problems.push({ message: `${name} declares ${count(hidden, 'failure')} that no test shows.` })
    else if (declared('tests') > cases.length)
      problems.push({ message: `${name} ${shortfall(declared('tests'), cases.length)}` })
  },
}

/** Mocha's reporter lists a hook that failed as a test. */
function isFailedHook({ status, rawStatus, name }: JsonObject): boolean {
  return status === 'failed' && rawStatus !== PROBLEM_MARK && MOCHA_HOOK.test(textOf(name) ?? '')
}

const KINDS: [FailureKind, RegExp][] = [
  ['timeout', /timed?.?out/i],
  ['interrupted', /interrupt/i],
  ['crash', /error|broken|abort|crash/i],
]

function statusOf({ status, rawStatus }: JsonObject): Status {
  // Playwright's test.fail().
  if (status === 'passed' && rawStatus === 'failed') return 'todo'
  if (status === 'passed' || status === 'failed') return status
  const raw = textOf(rawStatus) ?? ''
  if (/^(?:todo|xfail(?:ed)?)$/i.test(raw)) return 'todo'
  if (status === 'skipped' || status === 'pending') return 'skipped'
  return status === 'other' && !/error|fail|broken|timed?.?out|interrupt|abort|crash/i.test(raw) ? 'skipped' : 'failed'
}

function testOf(found: JsonObject): TestResult {
  const status = statusOf(found)
  const test: TestResult = {
    name: textOf(found.name) ?? '(unnamed test)',
    suite: textOf(found.suite) ?? (textsIn(found.suite).join(' > ') || undefined),
    status,
    file: textOf(found.filePath),
    line: numberOf(found.line),
    durationMs: numberOf(found.duration),
  }
  if (status === 'failed') test.kind = KINDS.find(([, words]) => words.test(textOf(found.rawStatus) ?? ''))?.[0]
  if (status === 'passed' && found.rawStatus === 'todo') test.todoPassed = true
  if (status === 'passed' && (found.flaky === true || Number(found.retries) > 0)) test.flaky = true
  if (status === 'skipped') test.message = textOf(found.message)
  else if (status !== 'passed' || test.flaky) {
    const attempt = (test.flaky && objectsIn(found.retryAttempts)[0]) || found
    const output = [textOf(attempt.trace) ?? '', ...textsIn(attempt.stdout), ...textsIn(attempt.stderr)].join('\n')
    explainFailure(test, textOf(attempt.message), output)
  }
  return test
}
