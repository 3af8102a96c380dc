import { Parser } from 'htmlparser2'
import type { Findings } from '../../model/findings.js'
import { nestedName } from '../../model/results.js'
import { Excerpt } from '../../text/clip.js'
import { count } from '../../text/words.js'
import { foreignXml, reportForeign } from '../foreign.js'
import type { Reader, Source, StreamFormat } from '../format.js'
import { type Attributes, type Case, failuresShown, PART_TAGS, type Part, problemOf, testOf } from './case.js'
import { readPlainCases } from './plain-cases.js'

const SLICE = 16 * 1024
const MAX_DEPTH = 1000
/** The parser holds an attribute or a CDATA section whole. */
const MAX_TOKEN = 128 * 1024 * 1024
/** Wrappers inside a rerun or flaky element, which only separate its texts. */
const INNER_TAGS = new Set(['stackTrace', 'system-out', 'system-err'])

/** By the name that each of these tools gives its report or suite. */
const FAILURE_CODES: Record<string, number[]> = {
  pytest: [1],
  'jest tests': [1],
  'vitest tests': [1],
  'nextest-run': [100],
}

export const junit: StreamFormat = {
  recognises: (line) => /^\s*(?:<\?xml\s|<testsuites?(?:[\s>]|\/>|$))/.test(line),
  reader: (findings, source) => new JunitReader(findings, source),
}

interface OpenSuite {
  name: string
  file?: string
  declared: number
  /** The failures and errors that its cases, or problems already reported, account for. */
  shown: number
  output: string
}

/**
 * htmlparser2 in XML mode is nearly as fast as a strict parser, loses nothing to a bare `&` or `&#27;`, and
 * knows no entities but the five of XML. It closes whatever is left open, so that is checked here.
 */
class JunitReader implements Reader {
  private readonly parser = new Parser(
    {
      onopentag: (tag, attributes) => this.open(tag, attributes),
      onclosetag: (tag, implied) => this.close(tag, implied),
      ontext: (text) => this.text(text),
    },
    { xmlMode: true },
  )
  private readonly suites: OpenSuite[] = []
  private readonly cases: Case[] = []
  private part?: Omit<Part, 'text'> & { text: Excerpt; depth: number }
  private depth = 0
  private sinceEvent = 0
  /** How many characters the parser has had, and how many it had read at the end of the latest tag. */
  private fed = 0
  private tagEnd = -1
  private root?: string
  private foreignRoot?: string
  private stopped = false

  constructor(
    private readonly findings: Findings,
    private readonly source: Source,
  ) {}

  write(text: string): void {
    if (this.stopped) return
    for (let start = 0; start < text.length && !this.stopped; ) {
      if (this.betweenCases) start = readPlainCases(text, start, this.addPlain)
      // Up to the next case, and in slices, so that a limit stops the parser soon after it is passed.
      const slice = text.slice(start, start + SLICE)
      const next = slice.indexOf('<testcase ', slice.indexOf('<') + 1)
      const piece = next < 0 ? slice : slice.slice(0, slice.lastIndexOf('>', next) + 1 || next)
      this.sinceEvent += piece.length
      this.fed += piece.length
      this.parser.write(piece)
      start += piece.length
    }
    if (this.sinceEvent > MAX_TOKEN) this.stop('has an attribute or a section of more than 128 MiB')
  }

  /** Whether the parser stands right after a tag, directly within a suite. */
  private get betweenCases(): boolean {
    return this.tagEnd === this.fed && this.suites.length > 0 && this.cases.length === 0 && !this.part
  }

  private readonly addPlain = (attributes: Attributes): void => this.add(this.caseOf(attributes))

  private caseOf(attributes: Attributes): Case {
    const { name, file } = this.suites.at(-1) as OpenSuite
    return { attributes, parts: [], suiteName: name, suiteFile: file, fromNextest: this.root === 'nextest-run' }
  }

  end(): void {
    if (this.suites.length > 0) this.stop('ends before its closing tags, so it is cut short')
    else if (this.root === undefined && this.foreignRoot)
      reportForeign(foreignXml(this.foreignRoot), this.findings, this.source)
    else if (this.root === undefined) this.stop('has no testsuite element: it is cut short, or is not JUnit XML')
  }

  private open(tag: string, attributes: Attributes): void {
    this.sinceEvent = 0
    this.tagEnd = this.parser.endIndex + 1
    if (this.stopped) return
    if (++this.depth > MAX_DEPTH) this.stop(`nests elements more than ${MAX_DEPTH} deep`)
    const suite = this.suites.at(-1)
    if (this.part && tag === 'testcase') this.stop(`has a <${this.part.tag}> that is never closed`)
    // A writer that does not escape `<` makes part of a message look like a tag.
    else if (this.part)
      this.part.text.add(INNER_TAGS.has(tag) ? '\n' : `<${[tag, ...Object.keys(attributes)].join(' ')}>`)
    else if (tag === 'testsuite' || tag === 'testsuites') this.openSuite(tag, attributes)
    else if (!suite) this.foreignRoot ??= tag
    else if (tag === 'testcase') this.cases.push(this.caseOf(attributes))
    else if (PART_TAGS.has(tag)) this.part = { tag, attributes, text: new Excerpt(), depth: this.depth }
  }

  private openSuite(tag: string, { name = '', file, filepath, failures, errors }: Attributes): void {
    const outer = this.suites.at(-1)
    if (!outer) this.root = name
    if (Object.hasOwn(FAILURE_CODES, name)) this.findings.failureCodes = FAILURE_CODES[name]
    this.suites.push({
      name: nestedName(outer?.name, tag === 'testsuite' ? name : ''),
      file: file ?? filepath ?? outer?.file,
      declared: (Number(failures) || 0) + (Number(errors) || 0),
      shown: 0,
      output: '',
    })
  }

  private text(text: string): void {
    this.sinceEvent = 0
    this.part?.text.add(text)
    if (this.suites.length === 0) this.source.skipped?.(text)
  }

  private close(tag: string, implied: boolean): void {
    this.tagEnd = this.parser.endIndex + 1
    if (this.stopped) return
    const { part } = this
    if (part?.depth === this.depth--) this.closePart({ tag, attributes: part.attributes, text: part.text.text() })
    else if (part) part.text.add(implied || INNER_TAGS.has(tag) ? '' : `</${tag}>`)
    else if (tag === 'testcase') this.closeCase()
    else if (tag === 'testsuite' || tag === 'testsuites') this.closeSuite()
  }

  private closePart(part: Part): void {
    this.part = undefined
    const suite = this.suites.at(-1) as OpenSuite
    const found = this.cases.at(-1)
    if (found) found.parts.push(part)
    else if (part.tag === 'system-err') suite.output = part.text
    else if (part.tag === 'error' || part.tag === 'failure') {
      suite.shown++
      this.problem(
        `has a suite "${suite.name}" that failed outside its tests: ${part.attributes.message ?? ''}\n${part.text}`,
      )
    }
  }

  private closeCase(): void {
    const found = this.cases.pop()
    if (found) this.add(found)
  }

  private add(found: Case): void {
    const suite = this.suites.at(-1) as OpenSuite
    const test = testOf(found)
    if (found.parts.length > 0 || test.status === 'failed') suite.shown += failuresShown(found, test)
    const problem = problemOf(found)
    if (problem) {
      this.findings.problems.push(problem)
      return
    }
    // pytest writes a case with no name for the test that it was interrupted in.
    if (!found.attributes.name && Object.keys(found.attributes).join() === 'time' && test.status === 'passed') {
      this.problem('has a case with neither a name nor a result, so the run was interrupted.')
      return
    }
    if (found.parts[0]?.attributes.message === 'collection failure')
      this.problem(`shows that pytest could not collect ${test.name}, so its tests never ran.`)
    // nextest lists its setup scripts among the tests.
    if (test.status === 'passed' && suite.name.startsWith('@setup-script:')) return
    // Sharing one string for the suite saves a third of the memory on a large report.
    const previous = this.findings.tests.at(-1)?.suite
    if (test.suite === previous) test.suite = previous
    this.findings.tests.push(test)
  }

  private closeSuite(): void {
    const { name, declared, shown, output } = this.suites.pop() as OpenSuite
    if (declared > shown) {
      const where = name ? ` in the suite "${name}"` : ''
      this.problem(
        `declares ${count(declared - shown, 'failure or error', 'failures or errors')}${where} that no test case shows.\n${output}`,
      )
    }
    const outer = this.suites.at(-1)
    if (outer) outer.shown += Math.max(declared, shown)
  }

  private stop(reason: string): void {
    if (this.stopped) return
    // The case that was open may already show its failure.
    if (this.part) this.closePart({ ...this.part, text: this.part.text.text() })
    const last = this.cases.at(-1)
    if (last && testOf(last).status === 'failed') this.closeCase()
    this.problem(`${reason}.`)
    this.stopped = true
  }

  private problem(predicate: string): void {
    this.findings.problems.push({ message: `${this.source.name} ${predicate}` })
  }
}
