import { framesIn } from '../../checkout/frames.js'
import type { Finding } from '../../model/findings.js'
import type { Status } from '../../model/types.js'
import { elementHandler, textAt, type XmlElement } from '../xml/elements.js'
import type { Dialect } from '../xml/reader.js'
import { dotnetTest, explainDotnet, secondsOf } from './failure.js'

function statusOf({ attributes: { result, label, executed, success } }: XmlElement): Status {
  if (label === 'Invalid') return 'failed'
  if (/^(?:Passed|Success|Warning)$/.test(result ?? '')) return 'passed'
  if (/^(?:Skipped|Ignored|Inconclusive)$/.test(result ?? '')) return 'skipped'
  // Before 2.5 there were only these two.
  if (result === undefined)
    return /^false$/i.test(executed ?? '') ? 'skipped' : /^true$/i.test(success ?? '') ? 'passed' : 'failed'
  return 'failed'
}

/** NUnit 2 and 3. */
export const nunit: Dialect = {
  isRoot: (tag) => tag === 'test-run' || tag === 'test-results',
  handler(findings, { name: source }) {
    const { tests, problems } = findings
    const explained = new WeakSet<XmlElement>()
    const explain = (element: XmlElement): void => {
      for (let outer = element.parent; outer; outer = outer.parent) explained.add(outer)
    }
    const endSuite = (suite: XmlElement): void => {
      const { fullname, name = '', site, label, result, failed, failures, errors } = suite.attributes
      const message = textAt(suite, 'failure', 'message')
      const isFailed =
        (result !== undefined && statusOf(suite) === 'failed') ||
        [failed, failures, errors].some((amount) => Number(amount) > 0)
      const inTearDown = site === 'TearDown' || /^TearDown : /m.test(message)
      if (!isFailed || (explained.has(suite) && !inTearDown && label !== 'Cancelled')) return
      explain(suite)
      const text = [message || textAt(suite, 'reason', 'message') || label, textAt(suite, 'failure', 'stack-trace')]
        .filter(Boolean)
        .join('\n')
      problems.push({
        message: `${source} shows that ${fullname ?? (name || 'the run')} failed outside its tests.\n${text}`,
        testsRan: inTearDown || undefined,
        clue: { places: [...framesIn(text)] },
      })
    }
    return elementHandler((element) => {
      if (element.tag === 'test-case') {
        tests.push(testOf(element))
        if (tests.at(-1)?.status === 'failed') explain(element)
      } else if (element.tag === 'test-suite' || !element.parent) endSuite(element)
      return element.tag === 'test-case' || element.tag === 'test-suite'
    })
  },
}

function testOf(element: XmlElement): Finding {
  const { name = '', fullname = name, classname, duration, time, label, result } = element.attributes
  // Arguments may hold dots too.
  const owner =
    classname && fullname.startsWith(`${classname}.`)
      ? classname
      : /^([^(]*(?:\([^)]*\))?)\.[^.(]+(?:\(.*)?$/s.exec(fullname.slice(0, 4096))?.[1]
  const test = dotnetTest(fullname, owner ?? classname, statusOf(element), secondsOf(duration ?? time))
  const reason = textAt(element, 'reason', 'message')
  if (test.status === 'skipped') test.message = reason || result
  if (test.status !== 'failed') return test
  // A fixture's set-up fails each of its tests, and only the fixture has the trace.
  let traced: XmlElement | undefined = element
  while (traced && !textAt(traced, 'failure', 'stack-trace')) traced = traced.parent
  explainDotnet(
    test,
    textAt(element, 'failure', 'message') || reason || (label ?? result ?? ''),
    textAt(traced, 'failure', 'stack-trace'),
    textAt(element, 'output'),
  )
  const how = label ?? result
  if (/exceeded (?:Timeout|maximum time)/i.test(test.message ?? '')) test.kind = 'timeout'
  else if (how === 'Cancelled') test.kind = 'interrupted'
  else if (how === 'Error' || how === 'Invalid' || how === 'NotRunnable') test.kind = 'crash'
  return test
}
