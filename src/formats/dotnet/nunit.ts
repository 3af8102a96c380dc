import { framesIn } from '../../checkout/frames.js'
import type { Finding, Findings } from '../../model/findings.js'
import { addNote } from '../../model/results.js'
import type { Status } from '../../model/types.js'
import { count, number } from '../../text/words.js'
import { addStop, addWarnings, shortfall } from '../remarks.js'
import { childAt, elementHandler, textAt, type XmlElement } from '../xml/elements.js'
import type { Dialect } from '../xml/reader.js'
import { dotnetTest, explainDotnet, secondsOf } from './failure.js'

function statusOf({ attributes: { result, label, executed, success } }: XmlElement): Status {
  if (label === 'Invalid') return 'failed'
  // Unity adds the label and the site to a run's result: `Skipped:Ignored`, `Failed(Child)`
  if (/^(?:Passed|Success|Warning)(?:$|[:(])/.test(result ?? '')) return 'passed'
  if (/^(?:Skipped|Ignored|Inconclusive)(?:$|[:(])/.test(result ?? '')) return 'skipped'
  // Before 2.5 there were only these two.
  if (result === undefined)
    return /^false$/i.test(executed ?? '') ? 'skipped' : /^true$/i.test(success ?? '') ? 'passed' : 'failed'
  return 'failed'
}

/** NUnit 2 and 3. Without the engine around it, the framework writes a suite as the root. */
export const nunit: Dialect = {
  isRoot: (tag, { result, type, fullname }) =>
    tag === 'test-run' || tag === 'test-results' || (tag === 'test-suite' && Boolean(result ?? type ?? fullname)),
  handler(findings, { name }) {
    const report = new NunitReport(findings, name)
    return elementHandler((element) => report.take(element))
  },
}

/** What has ended inside a suite, at any depth. */
interface Contents {
  cases: number
  failed: number
  /** Whether a problem has been reported, which the counts and results of the suites around it then repeat. */
  hasProblem: boolean
}

class NunitReport {
  private readonly contents = new WeakMap<XmlElement, Contents>()
  private readonly warnings: string[] = []
  private wasCancelled = false

  constructor(
    private readonly findings: Findings,
    private readonly source: string,
  ) {}

  /** Returns whether the element is no longer needed. */
  take(element: XmlElement): boolean {
    const isCase = element.tag === 'test-case'
    if (!isCase && element.tag !== 'test-suite' && element.parent) return false
    const own = isCase ? this.endCase(element) : this.endSuite(element)
    const warning = warningOf(element, own)
    if (warning) this.warnings.push(`${nameOf(element)}: ${warning}`)
    // NUnit 2 puts a `results` element between a suite and its children.
    let suite = element.parent
    while (suite?.parent && suite.tag !== 'test-suite') suite = suite.parent
    if (suite) {
      const outer = this.contentsOf(suite)
      outer.cases += own.cases
      outer.failed += own.failed
      outer.hasProblem ||= own.hasProblem
    } else this.endRun(element, own)
    return true
  }

  private contentsOf(suite: XmlElement): Contents {
    const contents = this.contents.get(suite) ?? { cases: 0, failed: 0, hasProblem: false }
    this.contents.set(suite, contents)
    return contents
  }

  private endCase(element: XmlElement): Contents {
    const test = testOf(element)
    this.findings.tests.push(test)
    return { cases: 1, failed: Number(test.status === 'failed'), hasProblem: false }
  }

  private endSuite(suite: XmlElement): Contents {
    const contents = this.contentsOf(suite)
    const { result, label = result, total, failed, failures, errors } = suite.attributes
    const isFailed = result !== undefined && statusOf(suite) === 'failed'
    // Every suite around a cancelled one is cancelled too.
    const isCancelled = label === 'Cancelled' && !this.wasCancelled
    const isUnexplained = contents.failed === 0 && !contents.hasProblem
    if (isFailed && (isCancelled || isUnexplained || hasOwnError(suite))) {
      this.wasCancelled ||= isCancelled
      this.reportError(suite)
      return { ...contents, hasProblem: true }
    }
    if (contents.hasProblem) return contents
    const where = suite.parent ? ` in ${nameOf(suite)}` : ''
    const hidden = [failed, failures, errors].reduce((sum, amount) => sum + (Number(amount) || 0), 0) - contents.failed
    if (Number(total) > contents.cases) this.problem(shortfall(Number(total), contents.cases, where))
    else if (hidden > 0) this.problem(`declares ${count(hidden, 'failure')}${where} that no test shows.`)
    else return contents
    return { ...contents, hasProblem: true }
  }

  private reportError(suite: XmlElement): void {
    const said = textAt(suite, 'failure', 'message') || textAt(suite, 'reason', 'message') || suite.attributes.label
    const text = [said, textAt(suite, 'failure', 'stack-trace')].filter(Boolean).join('\n')
    const { cases } = this.contentsOf(suite)
    const testsRan = isInTearDown(suite) && cases >= (Number(suite.attributes.total) || 0)
    this.findings.problems.push({
      message: `${this.source} shows that ${nameOf(suite)} failed outside its tests.\n${text}`,
      testsRan: testsRan || undefined,
      clue: { places: [...framesIn(text)] },
    })
  }

  private endRun(root: XmlElement, { cases, failed, hasProblem }: Contents): void {
    addWarnings(this.findings, this.source, this.warnings)
    // `testcasecount` counts the tests that a filter left out too, and only a `test-run` records its filter.
    const found = Number(root.attributes.testcasecount)
    const isUnfiltered = root.tag === 'test-run' && !childAt(root, 'filter')?.children.length
    if (hasProblem || !isUnfiltered || !(found > cases)) return
    const sentence = `${this.source} shows that only ${number(cases)} of ${count(found, 'test')} ran, and names no filter.`
    if (failed > 0) addStop(this.findings, `${sentence} Remove --stoponerror.`)
    else addNote(this.findings, sentence)
  }

  private problem(predicate: string): void {
    this.findings.problems.push({ message: `${this.source} ${predicate}` })
  }
}

const nameOf = ({ attributes }: XmlElement): string => attributes.fullname || attributes.name || 'the run'

/** NUnit 2 has no `site`. */
function isInTearDown(suite: XmlElement): boolean {
  return suite.attributes.site === 'TearDown' || /^TearDown : /m.test(textAt(suite, 'failure', 'message'))
}

/** Whether a failed suite shows more than the failures of its children, or of the suite around it. */
function hasOwnError(suite: XmlElement): boolean {
  const { site, result, label = result } = suite.attributes
  if (site === 'Parent') return false
  if (site === 'SetUp' || isInTearDown(suite) || textAt(suite, 'failure', 'stack-trace')) return true
  const isError = label === 'Error' || label === 'Invalid' || label === 'NotRunnable'
  return isError && site !== 'Child' && textAt(suite, 'failure', 'message') !== ''
}

/** That of `Assert.Warn`, or why an assembly has no tests. */
function warningOf(element: XmlElement, { cases }: Contents): string | undefined {
  const { result, site, type } = element.attributes
  const isOwnWarning = result === 'Warning' && site !== 'Child' && site !== 'Parent'
  const isEmptyAssembly = type === 'Assembly' && cases === 0 && statusOf(element) !== 'failed'
  if (!isOwnWarning && !isEmptyAssembly) return undefined
  return textAt(element, 'reason', 'message') || textAt(element, 'assertions', 'assertion', 'message')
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
