import { framesIn } from '../../checkout/frames.js'
import type { Finding } from '../../model/findings.js'
import type { Status } from '../../model/types.js'
import { count } from '../../text/words.js'
import { addWarnings, shortfall } from '../remarks.js'
import { childAt, elementHandler, textAt, type XmlElement } from '../xml/elements.js'
import type { Dialect } from '../xml/reader.js'
import { dotnetTest, explainDotnet, secondsOf } from './failure.js'

const STATUSES = new Map<unknown, Status>([
  ['Pass', 'passed'],
  ['Skip', 'skipped'],
  ['NotRun', 'skipped'],
])

/** xUnit.net's own XML. */
export const xunit: Dialect = {
  // Maven has a file whose root is assembly, too.
  isRoot: (tag, attributes) => tag === 'assemblies' || (tag === 'assembly' && attributes.total !== undefined),
  handler(findings, { name: source }) {
    const { tests, problems } = findings
    const warnings: string[] = []
    let shown: AssemblyCounts = { tests: 0, failed: 0, errors: 0 }

    const addTest = (element: XmlElement): void => {
      const test = testOf(element)
      tests.push(test)
      shown.tests++
      if (test.status === 'failed') shown.failed++
      for (const warning of childAt(element, 'warnings')?.children ?? [])
        warnings.push(`${test.name}: ${textAt(warning)}`)
    }

    const addError = (element: XmlElement): void => {
      const { name = '', type = element.tag } = element.attributes
      const text = `${textAt(element, 'failure', 'message')}\n${textAt(element, 'failure', 'stack-trace')}`
      shown.errors++
      problems.push({
        message: `${source} shows an error outside its tests (${`${type} ${name}`.trim()}).\n${text}`,
        testsRan: type.endsWith('cleanup') || undefined,
        clue: { places: [...framesIn(text)] },
      })
    }

    return elementHandler((element) => {
      // The first version of the format has a fixture's failure in its class.
      const isError = element.tag === 'error' || (element.tag === 'class' && childAt(element, 'failure'))
      if (element.tag === 'test') addTest(element)
      else if (isError) addError(element)
      else if (element.tag === 'assembly') {
        const fault = faultOf(element, shown)
        if (fault) problems.push({ message: `${source} ${fault}` })
        shown = { tests: 0, failed: 0, errors: 0 }
      }
      if (!element.parent) addWarnings(findings, source, warnings)
      return element.tag === 'test' || element.tag === 'collection'
    })
  },
}

/** What an assembly lists. */
interface AssemblyCounts {
  tests: number
  failed: number
  errors: number
}

function faultOf({ attributes }: XmlElement, shown: AssemblyCounts): string | undefined {
  const { name = 'an assembly', total, failed, errors } = attributes
  // The date is written when an assembly starts, and the counts when it ends.
  if (attributes['run-date'] !== undefined && total === undefined) return `shows that ${name} started, but never ended.`
  if (Number(total) > shown.tests) return shortfall(Number(total), shown.tests, ` in ${name}`)
  const hidden = (Number(failed) || 0) + (Number(errors) || 0) - shown.failed - shown.errors
  return hidden > 0 ? `declares ${count(hidden, 'failure')} in ${name} that no test shows.` : undefined
}

function testOf(element: XmlElement): Finding {
  const { name = '', type, result, time, 'source-file': file, 'source-line': line } = element.attributes
  // Quotes and backslashes in a name are escaped once more, as in C#.
  const test = dotnetTest(name.replace(/\\(["\\])/g, '$1'), type, STATUSES.get(result) ?? 'failed', secondsOf(time))
  if (test.status === 'skipped')
    test.message = textAt(element, 'reason', 'message') || textAt(element, 'reason') || undefined
  if (test.status !== 'failed') return test
  const written = textAt(element, 'failure', 'message')
  const message = written.includes('\n') ? written : written.replace(/(?:\\r)?\\n|\\(["\\])/g, (_, char = '\n') => char)
  const trace = textAt(element, 'failure', 'stack-trace')
  explainDotnet(test, message, trace, textAt(element, 'output'))
  if (file && framesIn(trace).next().done) Object.assign(test, { file, line: Number(line) })
  return test
}
