import { basename } from 'node:path'
import { framesIn } from '../../checkout/frames.js'
import { valueDiff } from '../../diff/compare.js'
import { kindIn } from '../../formats/failure-kind.js'
import { explainFailure } from '../../formats/failure-text/explain.js'
import type { Findings, FoundProblem } from '../../model/findings.js'
import type { Diff, TestResult } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { firstLine } from '../../text/clip.js'
import { at, isObject, type JsonObject, numberOf, objectsIn, parseJson, textOf, textsIn } from '../../text/json.js'
import { count, some } from '../../text/words.js'
import type { Heard } from '../driver.js'
import { reportTextOf } from '../report.js'

/** What went wrong outside any test, by the event's type. */
const TROUBLES: Record<string, string> = {
  'hook-failed': 'A hook failed',
  'uncaught-exception': 'An error was not caught',
  'unhandled-rejection': 'A rejection was not handled',
  'process-exit': 'process.exit() was called',
  'worker-failed': 'The worker died',
  'missing-ava-import': 'AVA is not imported',
  'internal-error': 'AVA itself failed',
  'shared-worker-error': 'A shared worker failed',
  timeout: 'No test ended within the timeout',
}

const FRAME = /^\s+at /
const OWN_FRAME = /node_modules[\\/]ava[\\/]|at async Promise\.all|\(node:internal/

/** Reads the events that the listener wrote, one to a line. */
export function readEvents(run: Heard): Findings {
  const events = reportTextOf(run).split('\n').map(parseJson).filter(isObject)
  const findings: Findings = { tests: [], problems: [], failureCodes: [1] }
  const waiting = new Map<string, string>()
  for (const event of events) {
    const [type = '', name = '', file] = [event.type, event.title, event.testFile].map(textOf)
    const test = { name, suite: file, file, durationMs: numberOf(event.duration) }
    const key = `${file}\0${name}`
    if (type === 'selected-test' && !event.skip && !event.todo) waiting.set(key, name)
    else if (type === 'selected-test') findings.tests.push({ ...test, status: event.todo ? 'todo' : 'skipped' })
    // `test.failing` passes when it fails.
    else if (type === 'test-passed') findings.tests.push({ ...test, status: event.knownFailing ? 'todo' : 'passed' })
    else if (type === 'test-failed') findings.tests.push(failureOf({ ...test, status: 'failed' }, event))
    else if (TROUBLES[type]) findings.problems.push(problemOf(event, events))
    if (type === 'test-passed' || type === 'test-failed') waiting.delete(key)
  }
  const unfinished = [...waiting.values()]
  if (unfinished.length > 0)
    findings.problems.push({
      message: `AVA ended before ${count(unfinished.length, 'test')} did: ${some(unfinished)}.`,
    })
  const unheard = filesWithoutTests(events).map((file) => basename(file))
  const hasFailed = findings.tests.some(({ status }) => status === 'failed')
  if (hasFailed && unheard.length > 0) findings.stoppedEarly = [`AVA stopped before ${some(unheard)}. Remove failFast.`]
  return findings
}

/** The files that were to run, and never declared a test. */
function filesWithoutTests(events: JsonObject[]): string[] {
  const started = new Set(events.filter(({ type }) => type === 'declared-test').map(({ testFile }) => testFile))
  return events
    .flatMap(({ type, files }) => (type === 'plan' ? textsIn(files) : []))
    .filter((file) => !started.has(file))
}

function failureOf(test: TestResult, { err, logs }: JsonObject): TestResult {
  const field = (name: string): string => stripAnsi(textOf(at(err, name)) ?? '')
  const details = detailsOf(err)
  // Difference (- actual, + expected):
  const difference = details.find(({ label }) => label.startsWith('Difference'))
  const stack = field('stack').split('\n')
  const frames = stack.filter((line) => FRAME.test(line) && !OWN_FRAME.test(line))
  const assertion = field('assertion')
  // Without an assertion, the test threw, and the stack starts with that error.
  const thrown = assertion ? '' : stack.filter((line) => !FRAME.test(line)).join('\n')
  const others = details.filter((detail) => detail !== difference).map(({ label, text }) => `${label}\n${text}`)
  const output = [...(thrown && frames.length > 0 ? [thrown] : others), ...textsIn(logs), ...frames]
  explainFailure(test, firstLine(thrown) || field('message') || `${assertion} failed`, output.join('\n'))
  const diff = difference && diffOf(difference.text)
  const isSnapshot = assertion.includes('snapshot') && !at(err, 'improperUsage')
  const line = numberOf(at(err, 'source', 'line'))
  return { ...test, diffs: diff ? [diff] : test.diffs, line, kind: isSnapshot ? 'snapshot' : kindIn(test) }
}

/** The values that AVA prints under a failure. Before version 6 they had another name. */
function detailsOf(err: unknown): { label: string; text: string }[] {
  return objectsIn(at(err, 'formattedDetails') ?? at(err, 'values')).map(({ label, formatted }) => ({
    label: stripAnsi(textOf(label) ?? ''),
    text: stripAnsi(textOf(formatted) ?? ''),
  }))
}

/** AVA's signs are the reverse of everyone else's: `-` is the actual value. */
function diffOf(rows: string): Diff | undefined {
  const side = (leftOut: string): string =>
    rows
      .replaceAll('␊', '')
      .split('\n')
      .flatMap((row) => (row.startsWith(leftOut) ? [] : row.slice(2)))
      .join('\n')
  return valueDiff(side('-'), side('+'))
}

function problemOf(event: JsonObject, events: JsonObject[]): FoundProblem {
  const file = textOf(event.testFile)
  const stderr = events.filter(({ type, testFile }) => type === 'worker-stderr' && testFile === file)
  const details = detailsOf(event.err).map(({ label, text }) => `${label}\n${text}`)
  const stack = textOf(at(event.err, 'stack') ?? at(event.err, 'formattedError') ?? event.stack)
  const text = stripAnsi([...details, stack ?? stderr.map(({ chunk }) => chunk).join('')].join('\n'))
  const where = file ? ` in ${file.split(/[\\/]/).at(-1)}` : ''
  const title = event.title ? ` (${event.title})` : ''
  return {
    message: `${TROUBLES[String(event.type)]}${where}${title}.\n${text}`,
    file,
    clue: { places: [...framesIn(text)] },
  }
}
