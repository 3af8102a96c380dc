import { nonDeterministic } from '../../model/attempts.js'
import { PROBLEM_MARK, TODO_PASSED_MARK } from '../../model/exported.js'
import type { Clue, Finding } from '../../model/findings.js'
import { changedLines } from '../../model/id.js'
import { inMilliseconds } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { detached, firstLine, trimLines } from '../../text/clip.js'
import { numberOf } from '../../text/number.js'
import { kindIn } from '../failure-kind.js'
import { explainFailure } from '../failure-text/explain.js'
import { SCRIPT_FAILURE } from '../go.js'
import { explainRustFailure } from '../rust/failure.js'
import type { Attributes } from '../xml/scanner.js'
import { classClue } from './class-clue.js'

/** A child element of a testcase, such as failure or system-out. */
export interface CaseElement {
  tag: string
  attributes: Attributes
  text: string
}

export interface Case {
  attributes: Attributes
  parts: CaseElement[]
  /** The enclosing suites' names, joined. */
  suiteName: string
  suiteFile?: string
  fromNextest: boolean
  /** Playwright's annotations, which it writes as properties. Unset for any other writer. */
  marks?: string[]
}

const FAILURES = ['failure', 'error']
const FLAKES = ['flakyFailure', 'flakyError', 'flaky', 'rerun']
const RERUNS = ['rerunFailure', 'rerunError']
const STREAMS = ['system-out', 'system-err']
export const PART_TAGS = new Set([...FAILURES, ...FLAKES, ...RERUNS, ...STREAMS, 'skipped', 'warning'])

const FAILED_MARK = /^(?:fail|failed|failure|error)$/i
const SKIPPED_MARK = /^(?:disabled|notrun|skipped|skip|ignored|suppressed|pending)$/i
// CTest files these under "not run", and fails for them.
const COULD_NOT_RUN = /^(?:Unable to find executable|Required Files Missing)/

/** How many of its suite's declared failures and errors the case accounts for. */
export function failuresShown({ parts }: Case, test: Finding): number {
  const elements = parts.filter(({ tag }) => tag !== 'skipped' && tag !== 'warning' && !STREAMS.includes(tag)).length
  return Math.max(elements, test.status === 'failed' ? 1 : 0)
}

export function testOf(found: Case, previous?: Finding): Finding {
  const { attributes, parts } = found
  const test = passOf(attributes, found.suiteName, found.suiteFile, previous)
  const isPlain = isUnmarked(attributes) && parts.every(({ tag }) => STREAMS.includes(tag))
  if (!isPlain) applyOutcome(test, found, attributes.status ?? attributes.result)
  if (test.status === 'passed' && found.fromNextest) failIfCutShort(test, parts)
  if (test.status === 'passed' && found.marks?.includes('fail')) test.status = 'todo'
  return test
}

/** Whether the attributes leave a case a pass. GoogleTest writes `status="run" result="completed"`. */
export function isUnmarked({ status, result }: Attributes): boolean {
  const mark = status ?? result
  return mark === undefined || (mark === 'run' && result !== 'skipped')
}

/**
 * The case as a pass. Sharing the strings of the `previous` test saves a third of the memory on a large report.
 * The name is still part of the text that it was read from.
 */
export function passOf(attributes: Attributes, suiteName: string, suiteFile?: string, previous?: Finding): Finding {
  const { classname } = attributes
  const name = attributes.name?.trim() || classname || '(unnamed test)'
  const suite = namesClass(classname, name) ? shared(classname, previous?.suite) : enclosingSuite(suiteName)
  const durationMs = millisecondsOf(attributes.time)
  const file = shared(attributes.file ?? suiteFile, previous?.file)
  return file
    ? { name, suite, status: 'passed', durationMs, file, line: lineOf(attributes, suiteName) }
    : { name, suite, status: 'passed', durationMs }
}

const shared = (text: string | undefined, known: string | undefined): string | undefined =>
  text === known ? known : text && detached(text)

function applyOutcome(test: Finding, found: Case, mark: string | undefined): void {
  const { attributes, parts } = found
  test.name = detached(test.name)
  if (mark === TODO_PASSED_MARK) test.todoPassed = true
  const tagged = (tags: string[]): CaseElement[] => parts.filter(({ tag }) => tags.includes(tag))
  const [skip] = tagged(['skipped'])
  const reason = skip && detached(skip.attributes.message || firstLine(skip.text))
  const failures = tagged(FAILURES).length > 0 ? tagged(FAILURES) : tagged(RERUNS)
  const flakes = tagged(FLAKES)
  const [warning] = tagged(['warning'])
  if (failures.length > 0 || FAILED_MARK.test(mark ?? '') || COULD_NOT_RUN.test(reason ?? '')) {
    // node writes a failing todo test with both elements, and so does Catch2.
    test.status = skip?.attributes.type === 'todo' || /!(?:may|should)fail/.test(reason ?? '') ? 'todo' : 'failed'
    test.message = reason
    explain(test, found, failures, tagged(STREAMS))
    // An error is what the test did not expect: an exception, or a fixture that broke.
    const isError = failures.some(({ tag }) => /error$/i.test(tag))
    const typed = kindIn({ ...test, message: failures[0]?.attributes.type, output: test.message })
    if (typed === 'timeout' || typed === 'crash') test.kind = typed
    else if (isError) test.kind ??= typed === 'snapshot' ? typed : 'crash'
  } else if (skip || SKIPPED_MARK.test(mark ?? '') || attributes.result === 'skipped') {
    test.status = /^(?:todo|pytest\.xfail)$/.test(skip?.attributes.type ?? '') ? 'todo' : 'skipped'
    if (reason && reason !== 'true') test.message = reason
    if (skip?.text && test.status === 'todo') explainFailure(test, test.message, skip.text)
  } else if (warning) {
    // PHPUnit puts this class in place of tests that it could not even set up.
    test.status = /WarningTestCase$/.test(attributes.classname ?? '') ? 'failed' : 'skipped'
    explainFailure(test, undefined, warning.text)
  } else if (flakes.length > 0) {
    test.flaky = true
    explain(test, found, flakes.slice(0, 1), [])
  }
}

/** nextest goes by the exit code alone. A test that ends its process with 0 leaves libtest's output without a summary. */
function failIfCutShort(test: Finding, parts: CaseElement[]): void {
  const printed = plain(parts.find(({ tag }) => tag === 'system-out')?.text ?? '')
  if (!/^running 1 test$/m.test(printed) || printed.includes('test result: ')) return
  test.status = 'failed'
  test.flaky = undefined
  test.kind = 'crash'
  test.message = 'the test binary ended while this test was running (it exited with code 0)'
  test.output = trimLines(printed.replace(LIBTEST_LINE, '')) || undefined
}

/** One result for a failed test and the error of its tear-down. A snapshot's tool only repeats the failure there. */
export function withTeardownError(test: Finding, teardown: Finding): Finding {
  const isRepeat = teardown.kind === 'snapshot'
  const added = isRepeat ? [firstLine(teardown.output ?? '')] : [teardown.message, teardown.output]
  const output = [test.output, ...added].filter(Boolean).join('\n\n')
  return { ...test, kind: isRepeat ? test.kind : teardown.kind, output }
}

/** Bazel gives a failed program only its exit code, and the suite its log. `isOwn` if no other test wrote in it. */
export function withSuiteOutput(test: Finding, streams: string[], isOwn: boolean): Finding {
  const output = trimLines(plain(streams.join('\n')))
  if (!output || test.output || test.diffs) return test
  const explained = { ...test, output }
  if (isOwn) explainFailure(explained, test.message, output)
  return explained
}

/** node calls every class "test", and jest-junit and CTest repeat the name. */
function namesClass(classname: string | undefined, name: string): boolean {
  if (!classname || classname === 'test') return false
  return classname.length < name.length || classname.trim() !== name
}

function enclosingSuite(suiteName: string): string | undefined {
  return suiteName === '' || suiteName === '(empty)' ? undefined : suiteName
}

function lineOf({ line, file }: Attributes, suiteName: string): number | undefined {
  // pytest counts lines from 0.
  return line ? numberOf(line) + (suiteName === 'pytest' && file?.endsWith('.py') ? 1 : 0) : undefined
}

/** Seconds, in any locale's spelling: 2,431.5 and 2.431,5 and 0,012. */
function millisecondsOf(time: string | undefined): number | undefined {
  if (!time) return undefined
  let seconds = numberOf(time)
  if (Number.isNaN(seconds)) {
    const digits = time.slice(0, 40).replace(/[^\d.,]/g, '')
    const point = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','))
    const isDecimal = point >= 0 && digits.indexOf(digits[point] as string) === point
    const whole = (isDecimal ? digits.slice(0, point) : digits).replace(/[.,]/g, '')
    seconds = Number.parseFloat(isDecimal ? `${whole}.${digits.slice(point + 1)}` : whole)
  }
  return seconds >= 0 && Number.isFinite(seconds) ? inMilliseconds(seconds) : undefined
}

// libtest's own lines around the one test that nextest runs in each process.
const LIBTEST_LINE =
  /^(?:running 1 test|test \S+(?: - should panic)? \.\.\. (?:FAILED)?|FAILED|failures:(?:\n {4}\S+)?|---- \S+ stdout ----|test result: .*)$\n?/gm

function explain(test: Finding, found: Case, failures: CaseElement[], streams: CaseElement[]): void {
  const texts = (parts: CaseElement[]): string[] => parts.map(({ text }) => trimLines(plain(text))).filter(Boolean)
  if (found.fromNextest) {
    test.message = failures[0]?.attributes.type
    // The failure's own text is an excerpt of the streams.
    const text = texts(streams.length > 0 ? streams : failures).join('\n')
    const explainAs = (attempt: Finding, printed: string): Finding => {
      explainRustFailure(attempt, `${printed}\n`.replace(LIBTEST_LINE, ''))
      return attempt
    }
    explainAs(test, text)
    const reruns = texts(found.parts.filter(({ tag }) => RERUNS.includes(tag)))
    const steady =
      !test.flaky &&
      reruns.every((rerun) => changedLines(explainAs({ name: '', status: 'failed' }, rerun)) === changedLines(test))
    if (!steady) test.diffs = test.diffs?.map((diff) => (diff.path ? nonDeterministic(diff) : diff))
    return
  }
  const messages = new Set(failures.map(({ attributes }) => plain(attributes.message ?? '').trim()))
  explainFailure(
    test,
    [...messages].filter(Boolean).join('\n') || test.message,
    [...texts(failures), ...texts(streams)].join('\n\n'),
  )
  test.message ??= failures[0]?.attributes.type
  test.clue = clueOf(test, found.attributes.classname && detached(found.attributes.classname), found.suiteName)
}

function clueOf({ name, output = '' }: Finding, classname: string | undefined, suiteName: string): Clue {
  const [, file, line] = (output.includes('FAIL: ') && SCRIPT_FAILURE.exec(output)) || []
  const places = file ? [{ file, line: Number(line) }] : undefined
  return { places, guess: () => classClue(name, classname, suiteName) }
}

/** XML cannot hold ESC, so pytest, Surefire and CTest each spell it out. */
function plain(text: string): string {
  return stripAnsi(detached(text).replace(/(?:#x1B|&(?:amp)?#27;|\[NON-XML-CHAR-0x1B\])(?=\[)/g, '\x1b'))
}

export function problemOf({ attributes, parts }: Case): Problem | undefined {
  const part = parts[0]
  return part?.attributes.type === PROBLEM_MARK
    ? { message: part.text, file: attributes.file, line: Number(attributes.line) }
    : undefined
}
