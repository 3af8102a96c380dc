import type { Finding, Findings, FoundProblem } from '../../model/findings.js'
import { suiteIn } from '../../model/projects.js'
import { at, isObject, type JsonObject, numberOf, objectsIn, textOf } from '../../text/json.js'
import { count, some } from '../../text/words.js'
import type { DocumentFormat } from '../format.js'
import { addStop, shortfall } from '../remarks.js'
import { wroteSnapshots } from '../wrote-snapshots.js'
import { comparedIn, errorText, withFailure } from './failure.js'

const OUTCOMES = ['expected', 'unexpected', 'flaky', 'skipped']
const STOPPED_AT_FAILURES = /^Testing stopped early after \d+ maximum allowed failures/

/** One test in one project, with the name and the place that the report gives further out. */
interface NamedTest {
  test: Finding
  found: JsonObject
}

/** What Playwright Test writes with `--reporter=json`. */
export const playwright: DocumentFormat = {
  matches: ({ config, suites }) => isObject(config) && 'rootDir' in config && Array.isArray(suites),
  read(document, findings, { name }) {
    findings.failureCodes = [1]
    const rootDir = textOf(at(document, 'config', 'rootDir')) ?? ''
    const entries = objectsIn(document.suites).flatMap((file) => entriesIn(file, rootDir))
    const tests = entries.map(testOf)
    for (const test of tests) findings.tests.push(test)
    const errors = objectsIn(document.errors)
    for (const error of errors) addError(error, findings)
    const hasFailed = errors.length > 0 || entries.some(({ found }) => found.status === 'unexpected')
    if (hasFailed) findings.explainsExit = true
    const unrun = unrunSentence(entries, name)
    if (unrun && hasFailed) addStop(findings, `${unrun} They come after a failure.`)
    else if (unrun) findings.problems.push({ message: unrun })

    const announced = OUTCOMES.reduce((sum, key) => sum + (numberOf(at(document, 'stats', key)) ?? 0), 0)
    if (announced > tests.length) findings.problems.push({ message: `${name} ${shortfall(announced, tests.length)}` })
    findings.problems.push(...updateProblems(document, tests, name))
    const [index, total] = ['current', 'total'].map((key) => numberOf(at(document, 'config', 'shard', key)))
    if (index && total) findings.shards = [...(findings.shards ?? []), { index, count: total }]
  },
}

/** A suite at the top is a file, whose title is no part of a test's name. */
function entriesIn(top: JsonObject, rootDir: string): NamedTest[] {
  const absolute = (file = ''): string => (/^(?:\/|\w:)/.test(file) ? file : `${rootDir}/${file}`)
  const file = absolute(textOf(top.file))
  const within = (suite: JsonObject, titles: string[]): NamedTest[] => [
    ...objectsIn(suite.specs).flatMap((spec) =>
      objectsIn(spec.tests).map((found): NamedTest => {
        const name = [...titles, textOf(spec.title)].filter(Boolean).join(' > ')
        // A helper in another file may declare the test.
        const line = absolute(textOf(spec.file)) === file ? numberOf(spec.line) : undefined
        return { test: { name, suite: suiteIn(file, textOf(found.projectName)), status: 'failed', file, line }, found }
      }),
    ),
    ...objectsIn(suite.suites).flatMap((inner) => within(inner, [...titles, textOf(inner.title) ?? ''])),
  ]
  return within(top, [])
}

function testOf({ test: named, found }: NamedTest): Finding {
  const attempts = objectsIn(found.results)
  const last = attempts.at(-1)
  const failures = attempts.filter(({ status }) => status !== 'passed' && status !== 'skipped')
  // The first failure stays on show, unless it did not get as far as a snapshot that a later one has.
  const failure = failures.find((own) => comparedIn(own).length > 0) ?? failures[0]
  const compared = comparedIn(failure ?? last ?? {})
  const test = { ...named, durationMs: numberOf(last?.duration), compared: compared.length > 0 ? compared : undefined }
  const failed = (): Finding => withFailure(test, failure ?? {})

  if (failure?.status === 'interrupted') return { ...test, kind: 'interrupted', message: 'was interrupted' }
  if (found.status === 'skipped') return { ...test, status: 'skipped' }
  if (found.expectedStatus === 'failed' && failure) return { ...failed(), status: 'todo' }
  const hasPassed = last?.status === 'passed'
  if (found.status === 'flaky' && hasPassed) return { ...failed(), status: 'passed', flaky: true }
  if (found.status === 'expected' && hasPassed) return { ...test, status: 'passed' }
  if (found.expectedStatus === 'failed' && hasPassed)
    return { ...test, message: 'is marked with test.fail, but passed' }
  return { ...failed(), kind: failure?.status === 'timedOut' ? 'timeout' : undefined }
}

function addError(error: JsonObject, findings: Findings): void {
  const text = errorText(error)
  if (STOPPED_AT_FAILURES.test(text)) {
    addStop(findings, 'Playwright stopped at a failure, so some tests did not run. Remove maxFailures.')
    return
  }
  const [file, line] = [textOf(at(error, 'location', 'file')), numberOf(at(error, 'location', 'line'))]
  findings.problems.push({
    code: 'outside-tests',
    message: `Playwright failed outside its tests.\n${text}`,
    file,
    line,
  })
}

/** It reports as skipped the tests that come after a failure in a serial group, or that depend on a failed project. */
function unrunSentence(entries: NamedTest[], source: string): string | undefined {
  const isUnrun = ({ found }: NamedTest): boolean => found.status === 'skipped' && found.expectedStatus !== 'skipped'
  const names = entries.filter(isUnrun).map(({ test }) => test.name)
  return names.length > 0 ? `${source} has ${count(names.length, 'test')} that did not run: ${some(names)}.` : undefined
}

/** Only goldgate's listener tells `hasNewBaselines`. The report itself has no sign of an inline snapshot that differed. */
function updateProblems(document: JsonObject, tests: Finding[], source: string): FoundProblem[] {
  const written = new Set(
    tests.flatMap(({ compared = [] }) => compared.flatMap((own) => (own.output ? [] : own.snapshot))),
  )
  if (written.size > 0) return [wroteSnapshots(written.size)]
  const isUpdate = ['all', 'changed'].includes(textOf(at(document, 'config', 'updateSnapshots')) ?? '')
  if (!isUpdate || document.hasNewBaselines === false) return []
  const message = `${source} is of a run that updates snapshots, so its passes prove nothing. Remove --update-snapshots.`
  return [{ code: 'wrote-snapshots', message }]
}
