import { valueDiff } from '../../diff/compare.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { trimLines } from '../../text/clip.js'
import { explainFailure } from '../failure-text/explain.js'

const BATS_PLACE = /in (?:test )?file ([^,\n]{1,300}), line (\d+)[,)]/
const PERL_PLACE = /^ {0,8}(?:Failed (?:\(TODO\) )?test )?at (.{1,1024}?) line (\d+)\.$/m
const PERL_FAILURE = /^ {0,8}Failed (?:\(TODO\) )?test(?: '(.*)'$)?/m

/** Uses the comments after a failed point, where bats and Test::More explain it. */
export function applyComments(test: TestResult, comments: string): void {
  const text = trimLines(comments.split(/^Looks like you /m)[0] ?? '')
  if (!text) return
  const place = BATS_PLACE.exec(text.slice(0, 4096)) ?? PERL_PLACE.exec(text)
  if (place && !test.file) Object.assign(test, { file: place[1], line: Number(place[2]) })
  const values = gotAndExpected(text)
  const diff = values && valueDiff(values.expected, values.got)
  if (diff) test.diffs ??= [diff]
  test.message ??= /^ {0,8}(`.*' failed.*)$/m.exec(text)?.[1]
  const rest = diff ? text.slice(0, values.start) : text
  const output = test.output ? `${test.output}\n${rest}` : rest
  if (test.diffs) test.output = output
  else explainFailure(test, test.message, output)
}

function gotAndExpected(text: string): { got: string; expected: string; start: number } | undefined {
  const got = /^ {0,12}(?:got: |\$got[^=\s]{0,200} = )/m.exec(text)
  const expected = /\n {0,12}(?:expected: |\$expected[^=\n]{0,200} = )/.exec(text)
  if (!got || !expected || expected.index < got.index) return undefined
  const unquoted = (value: string): string => (/^'[\s\S]*'$/.test(value) ? value.slice(1, -1) : value)
  return {
    got: unquoted(text.slice(got.index + got[0].length, expected.index)),
    expected: unquoted(text.slice(expected.index + expected[0].length)),
    start: got.index,
  }
}

/** Test::More explains failures on stderr. Two pipes keep no order, so the explanations are matched by name. */
export function applyPerlStderr(tests: TestResult[], stderr: string): void {
  if (!stderr.includes('Failed test')) return
  const comments = stderr
    .split('\n')
    .filter((line) => line.trimStart().startsWith('#'))
    .map(commentText)
    .join('\n')
  if (comments === '') return
  const failed = groupBy(
    tests.filter((test) => test.status === 'failed' && !test.output),
    (test) => (/^test \d+$/.test(test.name) ? '' : test.name),
  )
  for (const block of comments.split(/^(?= {0,8}Failed test\b)/m)) {
    const heading = PERL_FAILURE.exec(block)
    const test = heading && failed.get(heading[1] ?? '')?.shift()
    if (test) applyComments(test, block)
  }
}

export function commentText(line: string): string {
  const text = line.slice(line.indexOf('#') + 1)
  return text.startsWith(' ') ? text.slice(1) : text
}
