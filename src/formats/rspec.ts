import { framesIn } from '../checkout/frames.js'
import { inMilliseconds } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { at, type JsonObject, numberOf, objectsIn, textOf, textsIn } from '../text/json.js'
import { commandLine } from '../text/shell.js'
import { count } from '../text/words.js'
import { explainFailure, withPlaceInTrace } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { shortfall } from './remarks.js'

const OF_RSPEC = /\/(?:rspec(?:-\w+)?-\d|lib\/rspec\/|bin\/rspec|bundler)/

/** `rspec --format json`. */
export const rspec: DocumentFormat = {
  matches: (document) => Array.isArray(document.examples) && at(document, 'summary', 'example_count') !== undefined,
  read(document, findings, { name }) {
    findings.failureCodes = [1]
    const own = objectsIn(document.examples).map(testOf)
    for (const test of own) findings.tests.push(test)
    const amount = (key: string): number => numberOf(at(document, 'summary', key)) ?? 0
    const text = textsIn(document.messages).join('\n')
    const hidden = amount('failure_count') - own.filter(({ status }) => status === 'failed').length
    const unended = own.find(({ kind }) => kind === 'interrupted')
    if (unended)
      findings.problems.push({
        message: `${name} shows that the run ended in "${unended.name}", so any later examples never ran.`,
      })
    if (amount('errors_outside_of_examples_count') > 0)
      findings.problems.push({
        message: `${name} shows an error outside its examples.\n${text}`,
        clue: { places: [...framesIn(text)] },
      })
    else if (hidden > 0)
      findings.problems.push({ message: `${name} declares ${count(hidden, 'failure')} that no example shows.` })
    else if (amount('example_count') > own.length)
      findings.problems.push({ message: `${name} ${shortfall(amount('example_count'), own.length)}` })
  },
}

function testOf(found: JsonObject): TestResult {
  const { status, file_path: path, run_time: seconds, exception, id } = found
  // For a shared example the path is the shared file's, and only the id has the spec's.
  const spec = textOf(id)?.replace(/\[[\d:]+\]$/, '') ?? textOf(path)
  const test: TestResult = {
    name: textOf(found.full_description)?.trim() || '(unnamed test)',
    suite: spec?.replace(/^\.\//, ''),
    status: status === 'passed' ? 'passed' : status === 'pending' ? (exception ? 'todo' : 'skipped') : 'failed',
    file: textOf(path),
    line: numberOf(found.line_number),
    durationMs: numberOf(seconds) && inMilliseconds(Number(seconds)),
    message: textOf(found.pending_message),
  }
  if (test.status === 'passed' || test.status === 'skipped') return test
  const type = textOf(at(exception, 'class')) ?? ''
  const said = textOf(at(exception, 'message')) ?? ''
  const trace = textsIn(at(exception, 'backtrace')).filter((frame) => !OF_RSPEC.test(frame))
  const isError = type !== '' && !type.startsWith('RSpec::')
  explainFailure(test, isError ? `${type}: ${said}` : said, trace.join('\n'))
  if (isError) test.kind = 'crash'
  // An example gets its status when it ends.
  else if (!status) test.kind = 'interrupted'
  if (test.status === 'failed' && id) test.reproduce = commandLine(['rspec', `${id}`])
  return withPlaceInTrace(test)
}
