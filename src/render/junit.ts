import type { Element } from 'xml-js'
import js2xml from 'xml-js/lib/js2xml.js'
import { PROBLEM_MARK, TODO_PASSED_MARK } from '../model/exported.js'
import { countTests, groupBy } from '../model/results.js'
import type { Problem, Report, TestResult } from '../model/types.js'
import { firstLine } from '../text/clip.js'
import { visible } from '../text/visible.js'
import { failureText } from './failure-text.js'

type WrittenAttributes = Record<string, string | number | undefined>

/** xml-js escapes only quotes in an attribute, and takes `&amp;` in a text for an ampersand. */
function element(name: string, attributes: WrittenAttributes, content: Element[] | string = []): Element {
  const escaped = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : [[key, visible(String(value)).replace(/[&<>\t\n]/g, (char) => `&#${char.charCodeAt(0)};`)]],
  )
  const elements =
    typeof content !== 'string'
      ? content
      : content
        ? [{ type: 'text', text: visible(content).replaceAll('&', '&amp;') }]
        : []
  return { type: 'element', name, attributes: Object.fromEntries(escaped), elements }
}

const xml = (root: Element): string => js2xml({ elements: [root] })
const startTag = (name: string, attributes: WrittenAttributes): string =>
  `${xml(element(name, attributes)).slice(0, -2)}>`

/** JUnit XML, written one case at a time. */
export function* renderJunit({ name, counts, tests, problems }: Report): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n'
  yield `${startTag('testsuites', { name, tests: counts.total + problems.length, failures: counts.failed, errors: problems.length })}\n`
  for (const [suite, own] of groupBy(tests, (test) => test.suite)) {
    const { total, failed, skipped, todo } = countTests(own)
    yield `  ${startTag('testsuite', { name: suite ?? name, tests: total, failures: failed, errors: 0, skipped: skipped + todo })}\n`
    for (const test of own) yield `    ${xml(caseOf(test))}\n`
    yield '  </testsuite>\n'
  }
  if (problems.length > 0) {
    const attributes = { name: 'Problems with the run', tests: problems.length, failures: 0, errors: problems.length }
    yield `  ${xml(element('testsuite', attributes, problems.map(problemCase)))}\n`
  }
  yield '</testsuites>\n'
}

function caseOf(test: TestResult): Element {
  const { name, suite, file, line, durationMs, status, message } = test
  const time = durationMs === undefined ? undefined : (durationMs / 1000).toFixed(4)
  const tag = test.flaky
    ? 'flakyFailure'
    : status === 'failed'
      ? 'failure'
      : status === 'passed'
        ? undefined
        : 'skipped'
  const children = tag
    ? [element(tag, { message, type: status === 'todo' ? 'todo' : undefined }, failureText(test))]
    : []
  // GitLab shows such a picture only if it is named here: [[ATTACHMENT|shots/cart.png]]
  const attachments = tag && test.output?.match(/\[\[ATTACHMENT\|[^\]\n]+\]\]/g)
  if (attachments) children.push(element('system-out', {}, attachments.join('\n')))
  return element(
    'testcase',
    { name, classname: suite, file, line, time, status: test.todoPassed && TODO_PASSED_MARK },
    children,
  )
}

function problemCase({ message, file, line }: Problem): Element {
  return element('testcase', { name: firstLine(message), file, line }, [
    element('error', { type: PROBLEM_MARK }, message),
  ])
}
