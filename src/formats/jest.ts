import type { ComparedFiles, Finding } from '../model/findings.js'
import { suiteIn } from '../model/projects.js'
import type { Problem, Status, TestResult } from '../model/types.js'
import { stripAnsi } from '../text/ansi.js'
import { at, type JsonObject, numberOf, objectsIn, textOf, textsIn } from '../text/json.js'
import { explainFailure, explainFailures } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { neverEnding } from './remarks.js'
import { wroteSnapshots } from './wrote-snapshots.js'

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
  read(document, findings, { name }) {
    const { tests, problems } = findings
    findings.failureCodes = [1]
    let explained = false
    const failedGroups = new Set<string>()
    const unfinished: string[] = []
    for (const suite of objectsIn(document.testResults)) {
      const file = textOf(suite.name ?? suite.testFilePath)
      // Some reporters add a nameless case for a file that could not be loaded.
      const cases = objectsIn(suite.assertionResults ?? suite.testResults).filter(
        (found) => found.status !== 'error' || 'title' in found,
      )
      const hasEnded = (found: JsonObject): boolean => found.status !== 'pending' || !isVitests(document, found)
      const own = cases.filter(hasEnded).map((found) => testOf(found, file, textOf(suite.project)))
      for (const found of cases) if (!hasEnded(found)) unfinished.push(testOf(found, file).name)
      for (const test of own) tests.push(test)
      const anyFailed = own.some(({ status }) => status === 'failed')
      const error = anyFailed ? fileErrorIn(textOf(suite.message) ?? '', cases) : (textOf(suite.message) ?? '')
      if (suite.status === 'failed' && error !== undefined && !isLeftByFailures(error, own)) {
        const testsRan = own.length > 0 && own.every(({ status }) => status !== 'skipped')
        problems.push({
          code: 'outside-tests',
          message: `${file?.split(/[\\/]/).at(-1)} failed outside its tests.\n${error}`,
          file,
          testsRan: testsRan || undefined,
        })
      }
      if (suite.status === 'failed' || anyFailed) failedGroups.add(`${file}`)
      for (const titles of cases
        .filter(({ status }) => status === 'failed')
        .map((found) => textsIn(found.ancestorTitles)))
        for (const index of titles.keys()) failedGroups.add([file, ...titles.slice(0, index + 1)].join('\0'))
      explained ||= anyFailed || suite.status === 'failed'
    }
    problems.push(...missingProofs(document, unfinished, name))
    if (document.wasInterrupted === true) problems.push({ message: `${name} comes from a run that was interrupted.` })
    else if (document.success === false && !explained && unfinished.length === 0) {
      problems.push({
        code: 'unexplained',
        message: `${name} says that the run failed, though no test did. An unhandled error, an obsolete snapshot or a coverage threshold does that.`,
      })
    } else if (problems.length === 0 && (numberOf(document.numFailedTestSuites) ?? 0) > failedGroups.size) {
      // Vitest counts a describe block whose hook threw, and says no more of it.
      problems.push({
        message: `${name} counts a failed group of tests in which no test failed, as when a hook throws. Vitest's junit reporter shows the error.`,
      })
    }
  },
}

/** Jest's `pending` is a skipped test. Vitest's, which has `meta` or lacks Jest's counts, is one that never ended. */
function isVitests(document: JsonObject, found: JsonObject): boolean {
  const isJests = 'wasInterrupted' in document || 'numRuntimeErrorTestSuites' in document
  return 'meta' in found || ('numPendingTestSuites' in document && !isJests)
}

function missingProofs(document: JsonObject, unfinished: string[], source: string): Problem[] {
  const messages: string[] = []
  if (unfinished.length > 0) messages.push(`${source} ${neverEnding(unfinished)}`)
  // Vitest counts its groups as suites too.
  const announced = document.wasInterrupted === false ? (numberOf(document.numTotalTestSuites) ?? 0) : 0
  const ended = objectsIn(document.testResults).length
  if (ended < announced)
    messages.push(`${source} has ${ended} of the ${announced} test files that were to run. Remove bail.`)
  const written = ['added', 'updated'].reduce((sum, key) => sum + (numberOf(at(document, 'snapshot', key)) ?? 0), 0)
  return [...messages.map((message) => ({ message })), ...(written > 0 ? [wroteSnapshots(written)] : [])]
}

/** Jest's message repeats each failure under a bullet, while Vitest's has only what is the file's own. */
function fileErrorIn(message: string, cases: JsonObject[]): string | undefined {
  const plain = stripAnsi(message)
  if (/^ *● /m.test(plain))
    return plain.split(/^(?= *● )/m).find((section) => /^ *● Test suite failed to run/.test(section))
  const repeats = cases.some((found) =>
    textsIn(found.failureMessages).some((text) => text && plain.includes(stripAnsi(text))),
  )
  return plain.trim() && !repeats ? plain : undefined
}

/** Vitest stops a test at its first mismatch, and then calls the test's later snapshots obsolete. */
function isLeftByFailures(error: string, tests: TestResult[]): boolean {
  const failed = tests.filter(({ status }) => status === 'failed')
  const [heading = '', ...keys] = stripAnsi(error).trim().split('\n')
  return (
    heading.startsWith('Obsolete snapshots found') &&
    keys.every((key) => failed.some(({ name }) => key.startsWith(`· ${name} `)))
  )
}

function testOf(found: JsonObject, file: string | undefined, project?: string): Finding {
  const name = [...textsIn(found.ancestorTitles), textOf(found.title ?? found.fullName)].filter(Boolean).join(' > ')
  const status = STATUSES.get(found.status) ?? 'failed'
  const test: TestResult = {
    name,
    suite: file && suiteIn(file, project),
    status,
    file,
    line: numberOf(at(found, 'location', 'line')),
    durationMs: numberOf(found.duration),
  }
  const failures = textsIn(found.failureMessages)
  const earlier = [...failures, ...textsIn(found.retryReasons)]
  if (status === 'failed') return { ...explainFailures(test, failures), compared: comparedIn(found) }
  if (status === 'passed' && (earlier.length > 0 || Number(found.invocations) > 1)) {
    test.flaky = true
    explainFailure(test, undefined, earlier[0])
  }
  return test
}

/** goldgate's listener adds these for Vitest's screenshots. */
function comparedIn({ screenshots }: JsonObject): ComparedFiles[] | undefined {
  const compared = objectsIn(screenshots).map(({ snapshot, output }) => ({
    snapshot: textOf(snapshot) ?? '',
    output: textOf(output),
    isNew: snapshot === output,
  }))
  return compared.length > 0 ? compared : undefined
}
