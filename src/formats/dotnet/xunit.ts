import { framesIn } from '../../checkout/frames.js'
import type { Finding } from '../../model/findings.js'
import type { Status } from '../../model/types.js'
import { count } from '../../text/words.js'
import { elementHandler, textAt, type XmlElement } from '../xml/elements.js'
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
  handler({ tests, problems }, { name: source }) {
    let shown = 0
    return elementHandler((element) => {
      const { name = '', type = '', failed, errors } = element.attributes
      if (element.tag === 'test') {
        tests.push(testOf(element))
        if (tests.at(-1)?.status === 'failed') shown++
      } else if (element.tag === 'error') {
        shown++
        const text = `${textAt(element, 'failure', 'message')}\n${textAt(element, 'failure', 'stack-trace')}`
        problems.push({
          message: `${source} shows an error outside its tests (${`${type} ${name}`.trim()}).\n${text}`,
          testsRan: type.endsWith('cleanup') || undefined,
          clue: { places: [...framesIn(text)] },
        })
      } else if (element.tag === 'assembly') {
        const hidden = (Number(failed) || 0) + (Number(errors) || 0) - shown
        if (hidden > 0)
          problems.push({ message: `${source} declares ${count(hidden, 'failure')} in ${name} that no test shows.` })
        shown = 0
      }
      return element.tag === 'test' || element.tag === 'collection'
    })
  },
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
