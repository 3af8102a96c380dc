import type { Findings } from '../../model/findings.js'
import { Excerpt } from '../../text/clip.js'
import { foreignXml, reportForeign } from '../foreign.js'
import type { Reader, Source, StreamFormat } from '../format.js'
import { type Attributes, type Shape, type XmlHandler, XmlScanner } from './scanner.js'

const SLICE = 256 * 1024
const MAX_DEPTH = 1000
const MAX_TAG = 128 * 1024 * 1024

/** One kind of XML report. */
export interface Dialect {
  /** Whether this element starts such a report. */
  isRoot(tag: string, attributes: Attributes): boolean
  /** Reads one report, from its root's start tag on. `stop` gives up on the file, with the end of a sentence about it. */
  handler(findings: Findings, source: Source, stop: (reason: string) => void): ReportHandler
}

export interface ReportHandler extends XmlHandler {
  /** The report will not be finished. */
  abandon?(): void
}

const OPENING =
  /^\s*(?:<\?xml\s|<(?:testsuites?|TestRun|test-(?:run|results|suite)|assemblies|assembly)(?:[\s>]|\/>|$))/
// Mocha's xunit reporter prints after the tests, which may have left a line unfinished.
const AFTER_OUTPUT = /<testsuite name="[^"]{0,200}" tests="\d+" failures="/

/** A format for each dialect. The declaration does not tell them apart, so unless one is asked for, each reads all. */
export function xmlFormats<Name extends string>(dialects: Record<Name, Dialect>): Record<Name, StreamFormat> {
  const formatOf = (own: Dialect): StreamFormat => ({
    recognises: (line) => OPENING.test(line) || AFTER_OUTPUT.test(line),
    reader: (findings, source) => new XmlReader(source.forced ? [own] : Object.values(dialects), findings, source),
  })
  return Object.fromEntries(Object.entries<Dialect>(dialects).map(([name, own]) => [name, formatOf(own)])) as Record<
    Name,
    StreamFormat
  >
}

/** Finds the reports in a stream, which may have other text and elements around them, and bounds each. */
class XmlReader implements Reader, XmlHandler {
  private readonly scanner = new XmlScanner(this)
  private report?: ReportHandler
  private depth = 0
  private reportDepth = 0
  private sawReport = false
  private foreignRoot?: string
  /** What stands outside any report, for telling a harmless file. */
  private readonly outside = new Excerpt(4096)
  private stopped = false

  constructor(
    private readonly dialects: Dialect[],
    private readonly findings: Findings,
    private readonly source: Source,
  ) {}

  get wantsText(): boolean {
    return this.report ? this.report.wantsText : !this.stopped
  }

  write(text: string): void {
    // In slices, so that a limit stops the scanner soon after it is passed.
    for (let start = 0; start < text.length && !this.stopped; start += SLICE)
      this.scanner.write(text.slice(start, start + SLICE))
    if (this.scanner.heldLength > MAX_TAG) this.stop('has a tag of more than 128 MiB')
  }

  end(): void {
    if (!this.stopped) this.scanner.end()
    const { foreignRoot, findings, source } = this
    if (this.report) this.stop('ends before its closing tags, so it is cut short')
    else if (this.sawReport) return
    else if (!foreignRoot)
      this.stop('has no testsuite element, nor another report: it is cut short, or is not JUnit XML')
    else reportForeign(foreignXml(foreignRoot, this.outside.text()), findings, source)
  }

  open(tag: string, attributes: Attributes): void {
    if (++this.depth > MAX_DEPTH) this.stop(`nests elements more than ${MAX_DEPTH} deep`)
    if (!this.report && !this.stopped) {
      const dialect = this.dialects.find((candidate) => candidate.isRoot(tag, attributes))
      this.report = dialect?.handler(this.findings, this.source, (reason) => this.stop(reason))
      this.reportDepth = this.depth
      this.sawReport ||= dialect !== undefined
      this.foreignRoot ??= tag
      this.outside.add(`<${tag} ${JSON.stringify(attributes)}>`)
    }
    this.report?.open(tag, attributes)
  }

  takesEmpty(shape: Shape, values: readonly string[]): boolean {
    return this.depth < MAX_DEPTH && this.report?.takesEmpty?.(shape, values) === true
  }

  close(tag: string, implied: boolean): void {
    this.report?.close(tag, implied)
    if (this.depth-- === this.reportDepth) this.report = undefined
  }

  text(text: string): void {
    if (this.report) this.report.text(text)
    else {
      this.outside.add(text)
      this.source.skipped?.(text)
    }
  }

  private stop(reason: string): void {
    if (this.stopped) return
    this.stopped = true
    this.report?.abandon?.()
    this.report = undefined
    this.findings.problems.push({ message: `${this.source.name} ${reason}.` })
  }
}
