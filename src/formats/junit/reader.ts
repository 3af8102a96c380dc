import type { Finding, Findings } from '../../model/findings.js'
import { fullName } from '../../model/id.js'
import { addNote, nestedName } from '../../model/results.js'
import { detached, Excerpt } from '../../text/clip.js'
import { count, number, some } from '../../text/words.js'
import type { Source } from '../format.js'
import { NameDetacher } from '../name-detacher.js'
import { addStop, addWarnings, neverEnding, shortfall } from '../remarks.js'
import type { Dialect, ReportHandler } from '../xml/reader.js'
import type { Attributes, Shape } from '../xml/scanner.js'
import {
  type Case,
  type CaseElement,
  failuresShown,
  isUnmarked,
  PART_TAGS,
  passOf,
  problemOf,
  testOf,
  withSuiteOutput,
  withTeardownError,
} from './case.js'
import { attributesIn, type Columns, columnsOf } from './columns.js'
import {
  countsChecks,
  countsMoreThanCases,
  isTeardownError,
  neverEnded,
  standsForSuite,
  wasNeverReached,
} from './writers.js'

/** Wrappers inside a rerun or flaky element, which only separate its texts. */
const INNER_TAGS = new Set(['stackTrace', 'system-out', 'system-err'])

/** By the name that each of these tools gives its report or suite. */
const FAILURE_CODES: Record<string, number[]> = {
  pytest: [1],
  'jest tests': [1],
  'vitest tests': [1],
  'nextest-run': [100],
}

export const junit: Dialect = {
  isRoot: (tag) => tag === 'testsuite' || tag === 'testsuites',
  handler: (findings, source, stop) => new JunitHandler(findings, source, stop),
}

interface OpenSuite {
  name: string
  file?: string
  attributes: Attributes
  /** The failures and errors that its cases, or problems already reported, account for. */
  shown: number
  /** How many cases it has, and where its tests start. */
  listed: number
  first: number
  skipped: number
  /** The attempts that its cases hold besides the one that decides. */
  retries: number
  /** How many more tests the suites inside it announce than they list. That has been reported already. */
  missing: number
  /** What the suite as a whole printed. */
  stdout: string
  stderr: string
  /** Where its own failed tests are among all tests, by name. */
  failed: Map<string, number>
}

class JunitHandler implements ReportHandler {
  private readonly suites: OpenSuite[] = []
  private readonly cases: Case[] = []
  private part?: Omit<CaseElement, 'text'> & { text: Excerpt; depth: number }
  private depth = 0
  private root: Attributes = {}
  private fromNextest = false
  private columns?: Columns
  /** The tests that Playwright or lit never got to. */
  private readonly unrun: string[] = []
  private readonly unended: string[] = []
  private readonly warnings: string[] = []
  private readonly names = new NameDetacher()
  private hasFailure = false
  /** What to say of the first suite that lists fewer tests than it declares, and of the first with no excuse for that. */
  private shortSuite?: string
  private shortfall?: string
  private hasOddCounts = false

  constructor(
    private readonly findings: Findings,
    private readonly source: Source,
    private readonly stop: (reason: string) => void,
  ) {}

  get wantsText(): boolean {
    return this.part !== undefined
  }

  open(tag: string, attributes: Attributes): void {
    this.depth++
    if (this.part && tag === 'testcase') this.stop(`has a <${this.part.tag}> that is never closed`)
    // A writer that does not escape `<` makes part of a message look like a tag.
    else if (this.part)
      this.part.text.add(INNER_TAGS.has(tag) ? '\n' : `<${[tag, ...Object.keys(attributes)].join(' ')}>`)
    else if (tag === 'testcase') this.cases.push(this.caseOf(attributes))
    else if (tag === 'property') this.cases.at(-1)?.marks?.push(attributes.name ?? '')
    else if (tag === 'testsuite' || tag === 'testsuites') this.openSuite(tag, attributes)
    else if (PART_TAGS.has(tag)) this.part = { tag, attributes, text: new Excerpt(), depth: this.depth }
  }

  /** Most cases are plain passes, and need no more than this. */
  takesEmpty(shape: Shape, values: readonly string[]): boolean {
    if (shape.tag !== 'testcase' || this.part) return false
    if (this.columns?.shape !== shape) this.columns = columnsOf(shape)
    const attributes = attributesIn(values, this.columns)
    const suite = this.suites[this.suites.length - 1] as OpenSuite
    const isPlain = attributes.name && isUnmarked(attributes) && !this.fromNextest
    if (!isPlain || neverEnded(attributes, suite.attributes, this.root)) return false
    const { tests } = this.findings
    const test = passOf(attributes, suite.name, suite.file, tests[tests.length - 1])
    this.names.add(test)
    suite.listed++
    tests.push(test)
    return true
  }

  private caseOf(attributes: Attributes): Case {
    const suite = this.suites[this.suites.length - 1] as OpenSuite
    const { name, file } = suite
    // It alone gives the root an id, and names both the suite and the class after a script.
    const fromPlaywright =
      this.root.id !== undefined &&
      suite.attributes.hostname !== undefined &&
      attributes.classname === name &&
      /\.[cm]?[jt]sx?$/.test(name)
    return {
      attributes,
      parts: [],
      suiteName: name,
      suiteFile: file,
      fromNextest: this.fromNextest,
      marks: fromPlaywright ? [] : undefined,
    }
  }

  private openSuite(tag: string, attributes: Attributes): void {
    const { name = '', file, filepath } = attributes
    const outer = this.suites.at(-1)
    if (!outer) {
      this.root = attributes
      this.fromNextest = name === 'nextest-run'
    }
    this.hasOddCounts ||= countsMoreThanCases(tag, attributes)
    if (Object.hasOwn(FAILURE_CODES, name)) this.findings.failureCodes = FAILURE_CODES[name]
    this.suites.push({
      name: detached(nestedName(outer?.name, tag === 'testsuite' ? name : '')),
      file: file ?? filepath ?? outer?.file,
      attributes,
      shown: 0,
      listed: 0,
      skipped: 0,
      retries: 0,
      first: this.findings.tests.length,
      missing: 0,
      stdout: '',
      stderr: '',
      failed: new Map(),
    })
  }

  text(text: string): void {
    this.part?.text.add(text)
  }

  close(tag: string, implied: boolean): void {
    const { part } = this
    if (part?.depth === this.depth--) this.closePart({ tag, attributes: part.attributes, text: part.text.text() })
    else if (part) part.text.add(implied || INNER_TAGS.has(tag) ? '' : `</${tag}>`)
    else if (tag === 'testcase') this.add(this.cases.pop() as Case)
    else if (tag === 'testsuite' || tag === 'testsuites') this.closeSuite(tag)
  }

  private closePart(part: CaseElement): void {
    this.part = undefined
    const suite = this.suites.at(-1) as OpenSuite
    const found = this.cases.at(-1)
    if (found) found.parts.push(part)
    else if (part.tag === 'system-out') suite.stdout = part.text
    else if (part.tag === 'system-err') suite.stderr = part.text
    else if (part.tag === 'warning') this.warnings.push(part.attributes.message ?? part.text.trim())
    else if (part.tag === 'error' || part.tag === 'failure') {
      suite.shown++
      this.problem(
        `has a suite "${suite.name}" that failed outside its tests: ${part.attributes.message ?? ''}\n${part.text}`,
      )
    }
  }

  private add(found: Case): void {
    const suite = this.suites[this.suites.length - 1] as OpenSuite
    const { tests } = this.findings
    const test = testOf(found, tests[tests.length - 1])
    this.names.add(test)
    suite.listed++
    if (found.parts.length > 0 || test.status !== 'passed') {
      const failures = failuresShown(found, test)
      suite.shown += failures
      suite.retries += test.status === 'failed' ? failures - 1 : failures
      this.hasFailure ||= test.status === 'failed'
      const problem = problemOf(found)
      if (problem) {
        this.findings.problems.push(problem)
        return
      }
      const earlier = isTeardownError(found) ? suite.failed.get(fullName(test)) : undefined
      if (earlier !== undefined) {
        tests[earlier] = withTeardownError(tests[earlier] as Finding, test)
        return
      }
      if (test.status === 'failed') suite.failed.set(fullName(test), tests.length)
      if (found.parts[0]?.attributes.message === 'collection failure')
        this.problem(`shows that pytest could not collect ${test.name}, so its tests never ran.`)
      else if (test.status === 'failed' && standsForSuite(found)) this.reportSuiteError(test)
      if (test.status === 'skipped' || test.status === 'todo') suite.skipped++
      if (test.status === 'skipped' && wasNeverReached(found, test)) this.unrun.push(test.name)
    }
    if (test.status === 'passed' && neverEnded(found.attributes, suite.attributes, this.root)) {
      this.unended.push(detached(test.name))
      return
    }
    // pytest writes a case with no name for the test that it was interrupted in.
    if (!found.attributes.name && Object.keys(found.attributes).join() === 'time' && test.status === 'passed')
      this.problem('has a case with neither a name nor a result, so the run was interrupted.')
    // nextest lists its setup scripts among the tests.
    else if (!(found.fromNextest && test.status === 'passed' && suite.name.startsWith('@setup-script:')))
      tests.push(test)
  }

  private reportSuiteError(test: Finding): void {
    // jest-junit writes two cases for one file that does not load.
    const previous = this.findings.tests.at(-1)
    if (previous?.status === 'failed' && fullName(previous) === fullName(test)) return
    this.problem(`shows an error outside its tests, written as the case "${test.name}".\n${test.message ?? ''}`)
  }

  private closeSuite(tag: string): void {
    const suite = this.suites.pop() as OpenSuite
    const { name, attributes, shown, listed, first, stderr } = suite
    const declared = (Number(attributes.failures) || 0) + (Number(attributes.errors) || 0)
    const announced = Number(attributes.tests) || 0
    const where = name ? ` in the suite "${name}"` : ''
    if (declared > shown)
      this.problem(
        `declares ${count(declared - shown, 'failure or error', 'failures or errors')}${where} that no test case shows.\n${stderr}`,
      )
    else if (announced > listed) this.reportMissing(suite, announced, where)
    this.explainLoneFailure(suite)
    const surplus = tag === 'testsuite' && attributes.tests !== undefined ? listed - Number(attributes.tests) : 0
    if (surplus > 0) this.mergeReruns(first, surplus, name === 'pytest' || this.root.name === 'pytest tests')
    const outer = this.suites.at(-1)
    if (outer) {
      outer.shown += Math.max(declared, shown)
      outer.listed += listed
      outer.missing += Math.max(announced - listed, suite.missing)
      outer.skipped += suite.skipped
      outer.retries += suite.retries
    } else this.endReport()
  }

  private explainLoneFailure({ failed, shown, listed, stdout, stderr }: OpenSuite): void {
    const { tests } = this.findings
    const [index] = failed.values()
    if (index === undefined || shown > 1) return
    tests[index] = withSuiteOutput(tests[index] as Finding, [stdout, stderr], listed === 1)
  }

  private reportMissing(suite: OpenSuite, announced: number, where: string): void {
    const { attributes, listed, missing, skipped, retries } = suite
    // Gradle counts each attempt at a test, also where it merges them into one case.
    if (countsChecks(attributes) || announced <= listed + missing + retries) return
    // Some writers count the skipped tests, and do not list them.
    const declaredSkips = (Number(attributes.skipped) || 0) + (Number(attributes.disabled) || 0)
    const isExplained = this.hasOddCounts || announced - listed <= declaredSkips - skipped
    this.shortSuite ??= `declares ${count(announced, 'test')}${where}, but lists ${number(listed)}.`
    if (!isExplained) this.shortfall ??= shortfall(announced, listed, where)
  }

  private endReport(): void {
    const { findings, source } = this
    this.names.flush()
    addWarnings(findings, source.name, this.warnings)
    // Some writers overcount. But a failure may have ended the run, and would explain its exit code.
    if (this.shortfall && this.hasFailure) addStop(findings, `${source.name} ${this.shortfall}`)
    else if (this.shortSuite) addNote(findings, `${source.name} ${this.shortSuite}`)
    if (this.unended.length > 0) this.problem(neverEnding(this.unended))
    if (this.unrun.length === 0) return
    const sentence = `shows that the run stopped before ${some(this.unrun)}, as at a limit on its time or its failures.`
    if (this.hasFailure) addStop(this.findings, `${this.source.name} ${sentence}`)
    else this.problem(sentence)
  }

  /** pytest-rerunfailures writes each failed attempt but the last as an empty case, and does not count those. */
  private mergeReruns(first: number, surplus: number, isPytest: boolean): void {
    const { tests } = this.findings
    const own = tests.slice(first)
    const last = new Map(own.map((test) => [fullName(test), test]))
    const earlier = new Set(own.filter((test) => test.status === 'passed' && last.get(fullName(test)) !== test))
    if (isPytest ? earlier.size === 0 : earlier.size !== surplus) return
    const retried = new Set([...earlier].map(fullName))
    tests.length = first
    for (const test of own)
      if (!earlier.has(test))
        tests.push(test.status === 'passed' && retried.has(fullName(test)) ? { ...test, flaky: true } : test)
  }

  /** The case that was open may already show its failure. */
  abandon(): void {
    if (this.part) this.closePart({ ...this.part, text: this.part.text.text() })
    const last = this.cases.at(-1)
    if (last && testOf(last).status === 'failed') this.add(last)
  }

  private problem(predicate: string): void {
    this.findings.problems.push({ message: `${this.source.name} ${predicate}` })
  }
}
