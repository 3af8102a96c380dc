import type { Finding } from '../../model/findings.js'
import { detached, firstLine } from '../../text/clip.js'
import { childAt, elementHandler, textAt, type XmlElement } from '../xml/elements.js'
import type { Dialect } from '../xml/reader.js'
import { dotnetTest, explainDotnet, secondsOf } from './failure.js'
import { checkSummary, type TrxContents } from './trx-summary.js'

const RESULT = /^(?:\w*TestResult|TestResultAggregation)$/
/** Any other outcome is a failure. */
const OUTCOMES = new Map<unknown, Pick<Finding, 'status' | 'kind'>>([
  ...['Passed', 'PassedButRunAborted', 'Completed', 'Warning'].map((name) => [name, { status: 'passed' }] as const),
  ...['NotExecuted', 'Inconclusive'].map((name) => [name, { status: 'skipped' }] as const),
  ...['Aborted', 'InProgress', 'Pending', 'Disconnected'].map(
    (name) => [name, { status: 'failed', kind: 'interrupted' }] as const,
  ),
  ['Timeout', { status: 'failed', kind: 'timeout' }],
  ['Error', { status: 'failed', kind: 'crash' }],
])

/** What `dotnet test --logger trx` and `--report-trx` write. */
export const trx: Dialect = {
  isRoot: (tag) => tag === 'TestRun',
  handler(findings, { name }) {
    const { tests } = findings
    // The definitions, which have the classes, may come before the results or after them.
    const classes = new Map<string | undefined, string>()
    const read: { index: number; id?: string; failed?: XmlElement }[] = []
    const parents = new Map<XmlElement, { anyFailed: boolean }>()
    const listed: Omit<TrxContents, 'unrun'> = { results: 0, failures: [] }
    /** The names of the tests that the file defines or lists, by id, and the ids that have a result. */
    const announced = new Map<string, string>()
    const ended = new Set<string | undefined>()

    const addResult = (element: XmlElement): void => {
      const { testName = '', testId, outcome = '', duration = '', dataRowInfo } = element.attributes
      const own = OUTCOMES.get(outcome) ?? { status: 'failed' }
      const id = idOf(testId)
      ended.add(id)
      listed.results++
      if (own.status === 'failed') listed.failures.push({ name: testName, outcome })
      const rows = parents.get(element)
      const outer = element.parent?.tag === 'InnerResults' ? element.parent.parent : undefined
      if (outer) parents.set(outer, { anyFailed: parents.get(outer)?.anyFailed || own.status === 'failed' })
      parents.delete(element)
      // A data-driven test counts by its rows, unless it failed for a reason of its own.
      if (rows && (own.status !== 'failed' || rows.anyFailed)) return
      const seconds = duration.split(':').reduce((sum, part) => 60 * sum + secondsOf(part), 0)
      const row = dataRowInfo !== undefined && !testName.includes('(') ? ` (row ${dataRowInfo})` : ''
      const test = { ...dotnetTest(testName + row, undefined, own.status, seconds), ...own }
      if (own.status === 'skipped')
        test.message =
          textAt(element, 'Output', 'ErrorInfo', 'Message') ||
          firstLine(textAt(element, 'Output', 'StdOut')) ||
          undefined
      read.push({ index: tests.push(test) - 1, id, failed: own.status === 'failed' ? element : undefined })
    }

    const announce = (element: XmlElement): void => {
      const id = idOf(element.attributes.id ?? element.attributes.testId)
      if (!id) return
      const className = childAt(element, 'TestMethod')?.attributes.className
      if (className) classes.set(id, detached(className.replace(/, .*/, '')))
      if (ended.has(id)) return
      announced.set(id, detached(element.attributes.name ?? announced.get(id) ?? `the test ${id}`))
    }

    const finish = (run: XmlElement): void => {
      for (const { index, id, failed } of read) {
        const found = tests[index] as Finding
        const named = dotnetTest(found.name, classes.get(id), found.status, 0)
        const test = { ...found, name: named.name, suite: named.suite }
        const text = (...path: string[]): string => textAt(failed, 'Output', ...path)
        if (failed)
          explainDotnet(
            test,
            text('ErrorInfo', 'Message') || `${failed.attributes.outcome}`,
            text('ErrorInfo', 'StackTrace'),
            text('StdOut'),
            text('StdErr'),
          )
        tests[index] = test
      }
      // A result without an id may be that of any of them.
      const unrun = ended.has(undefined) ? [] : [...announced].flatMap(([id, title]) => (ended.has(id) ? [] : title))
      checkSummary(run, { ...listed, unrun }, findings, name)
    }

    return elementHandler((element) => {
      const isResult = RESULT.test(element.tag)
      const isAnnouncement = element.tag === 'TestEntry' || element.parent?.tag === 'TestDefinitions'
      if (isResult) addResult(element)
      else if (isAnnouncement) announce(element)
      else if (!element.parent) finish(element)
      return isResult || isAnnouncement
    })
  },
}

/** A GUID is the same in either case. */
const idOf = (guid: string | undefined): string | undefined => guid && detached(guid.toLowerCase())
