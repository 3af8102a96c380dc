import { framesIn } from '../../checkout/frames.js'
import { kindIn } from '../../formats/failure-kind.js'
import { explainFailure } from '../../formats/failure-text/explain.js'
import { childAt, elementHandler, textAt, type XmlElement } from '../../formats/xml/elements.js'
import { XmlScanner } from '../../formats/xml/scanner.js'
import type { Findings, FoundProblem } from '../../model/findings.js'
import { failedAmong, groupBy, inMilliseconds, withRemarks } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import type { Heard } from '../driver.js'
import { reportTextOf } from '../report.js'
import { remarksOnThreshold } from './threshold.js'

// Its JUnit says which tests there are. Up to Bun 1.3 only its output says why one failed, or that a file did not load.

// (fail) cart > adds tax [0.33ms]
const RESULT = /^(?:\((?:pass|fail|skip|todo)\)|[✓✗»✎]) (.*?)(?: \[[\d.]+m?s\])?$/
// 12 | expect(total).toBe(3), and the line below that points into it
const SOURCE_EXCERPT = /^ *\d+ \|.*\n|^ *\^\n/gm
const UNHANDLED = /^# Unhandled error between tests\n-{10,}\n([\s\S]*?)^-{10,}$/gm
const LOAD_ERROR = '(unhandled error)'

export async function readBun(run: Heard): Promise<Findings> {
  const output = stripAnsi(run.output)
  const printed = printedFailures(output.replace(UNHANDLED, ''))
  const tests: TestResult[] = []
  const scanner = new XmlScanner(
    elementHandler((element) => {
      if (element.tag !== 'testcase') return false
      if (element.attributes.name !== LOAD_ERROR) tests.push(testOf(element, printed))
      return true
    }),
  )
  scanner.write(reportTextOf(run))
  const problems = [...output.matchAll(UNHANDLED)].map(([, text = '']): FoundProblem => {
    const cause = text.replace(SOURCE_EXCERPT, '')
    return { message: `Bun caught an error outside its tests.\n${cause}`, clue: { places: [...framesIn(cause)] } }
  })
  const threshold = failedAmong(tests).length > 0 ? remarksOnThreshold(run, output) : {}
  return { ...withRemarks({ tests, problems }, threshold), stoppedEarly: threshold.stoppedEarly, failureCodes: [1] }
}

/** What stands above each failed test's line, by the test's name and in their order. */
function printedFailures(output: string): Map<string, { text: string }[]> {
  const failures: { name: string; text: string }[] = []
  let above: string[] = []
  for (const line of output.split('\n')) {
    const name = RESULT.exec(line)?.[1]
    if (name !== undefined && /^(?:\(fail\)|✗)/.test(line)) failures.push({ name, text: above.join('\n') })
    if (name === undefined) above.push(line)
    else above = []
  }
  return groupBy(failures, ({ name }) => name)
}

function testOf(element: XmlElement, printed: Map<string, { text: string }[]>): TestResult {
  const { name: title = '', file, line, time } = element.attributes
  const titles = [title]
  // The outermost suite is the file.
  for (let suite = element.parent; suite?.parent?.tag === 'testsuite'; suite = suite.parent)
    titles.unshift(suite.attributes.name ?? '')
  const name = titles.join(' > ')
  const [failure, skipped] = [childAt(element, 'failure'), childAt(element, 'skipped')]
  const status = failure ? 'failed' : !skipped ? 'passed' : skipped.attributes.message === 'TODO' ? 'todo' : 'skipped'
  const durationMs = status === 'todo' ? undefined : inMilliseconds(Number(time) || 0)
  const test: TestResult = { name, suite: file, status, file, line: Number(line) || undefined, durationMs }
  if (!failure) return test
  const above = printed.get(name)?.shift()?.text ?? ''
  if (failure.attributes.type === 'TimeoutError') return { ...test, kind: 'timeout', message: 'the test timed out' }
  // The test's own output, and the heading of its file, come before the excerpt.
  const text = textAt(failure) || above.slice(Math.max(0, above.search(SOURCE_EXCERPT))).replace(SOURCE_EXCERPT, '')
  explainFailure(test, undefined, text.replace(/^(?:error|AssertionError): /, ''))
  return { ...test, kind: kindIn(test) }
}
