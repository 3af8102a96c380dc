import type { Finding } from '../../model/findings.js'
import { detached, firstLine } from '../../text/clip.js'
import { childAt, elementHandler, textAt, type XmlElement } from '../xml/elements.js'
import type { Dialect } from '../xml/reader.js'
import { dotnetTest, explainDotnet, secondsOf } from './failure.js'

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
/** xUnit.net's adapter logs each failed test as an error of the run. */
const ONLY_A_TEST = /\[FAIL\]$/

/** What `dotnet test --logger trx` writes. */
export const trx: Dialect = {
  isRoot: (tag) => tag === 'TestRun',
  handler({ tests, problems }, { name }) {
    // The definitions, which have the classes, may come before the results or after them.
    const classes = new Map<string | undefined, string>()
    const read: { index: number; id?: string; failed?: XmlElement }[] = []
    const parents = new Map<XmlElement, { anyFailed: boolean }>()

    const addResult = (element: XmlElement): void => {
      const { testName = '', testId, outcome, duration = '', dataRowInfo } = element.attributes
      const own = OUTCOMES.get(outcome) ?? { status: 'failed' }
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
      read.push({
        index: tests.push(test) - 1,
        id: testId && detached(testId),
        failed: own.status === 'failed' ? element : undefined,
      })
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
      const summary = childAt(run, 'ResultSummary')
      const errors = (childAt(summary, 'RunInfos')?.children ?? [])
        .filter(({ attributes }) => /^(?:Error|Failed|Aborted|Timeout)$/.test(attributes.outcome ?? ''))
        .map((info) => textAt(info, 'Text'))
        .filter((text) => !ONLY_A_TEST.test(text))
      const outcome = summary?.attributes.outcome ?? 'Completed'
      const anyFailed = read.some(({ failed }) => failed)
      const isUnexplained =
        /^(?:Failed|Error)$/.test(outcome) || Number(childAt(summary, 'Counters')?.attributes.failed) > 0
      // Adapters log errors in runs that pass, too.
      if (
        /Aborted|Timeout|InProgress|Disconnected/.test(outcome) ||
        (isUnexplained && !anyFailed) ||
        errors.some((text) => /abort|crash|exception|catastrophic/i.test(text))
      )
        problems.push({
          message: `${name} says that the run ended as "${outcome}" for a reason outside its tests.\n${errors.join('\n')}`,
        })
    }

    return elementHandler((element) => {
      const className = element.tag === 'UnitTest' ? childAt(element, 'TestMethod')?.attributes.className : undefined
      if (className) classes.set(detached(element.attributes.id ?? ''), detached(className.replace(/, .*/, '')))
      const isResult = RESULT.test(element.tag)
      if (isResult) addResult(element)
      else if (!element.parent) finish(element)
      return isResult || element.tag === 'UnitTest' || element.tag === 'TestEntry'
    })
  },
}
